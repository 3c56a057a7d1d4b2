//! The selection loop, for the original series and their surrogates together.
//!
//! A surrogate shifts only its source. Until it chooses a component of that source, it has the
//! same F and Z as others, so runs that agree so far form one branch and share each scan.

use std::collections::BTreeMap;

use super::problem::{Lane, Problem};
use super::{Cycle, Stopped};
use crate::error::Result;
use crate::estimate::single::slices;
use crate::lagged::Component;
use crate::lagged::shifts::{self, Shift};
use crate::monitor::Work;
use crate::neighbours::space::Space;
use crate::options::{Stop, reaches};
use crate::parallel;
use crate::random::Stream;
use crate::scan::Scan;
use crate::scan::race::Sample;

/// One run of the whole selection.
#[derive(Clone, Copy)]
pub(crate) enum Run<'a> {
    Original,
    Surrogate { source: usize, shift: &'a Shift },
}

impl<'a> Run<'a> {
    pub fn lane(self, component: Component) -> Lane<'a> {
        match self {
            Self::Surrogate { source, shift } if source == component.variable => {
                Lane { component, shift: Some(shift) }
            }
            _ => Lane { component, shift: None },
        }
    }
}

/// What one run chose. Only the original keeps its candidates' scores and why it stopped.
#[derive(Clone)]
pub(crate) struct Selection {
    pub components: Vec<Component>,
    pub cycles: Vec<Cycle>,
    pub stopped: Stopped,
}

impl Selection {
    pub fn of(components: Vec<Component>) -> Self {
        Self { components, cycles: Vec::new(), stopped: Stopped::Imposed }
    }
}

/// The runs, by index, that have chosen the same lanes.
struct Branch<'a> {
    chosen: Vec<Lane<'a>>,
    runs: Vec<usize>,
}

/// What the runs of a branch share in one cycle.
pub(super) struct Round<'a> {
    pub problem: &'a Problem<'a>,
    pub scan: Scan<'a>,
    pub sample: &'a Sample,
    pub remaining: Vec<Component>,
    /// How many components are chosen already.
    pub cycle: usize,
}

impl Problem<'_> {
    /// Run the selection for each of `runs`.
    pub fn select(&self, runs: &[Run], mut work: Work) -> Result<Vec<Selection>> {
        shifts::check(&self.rows, self.draws(), "the significance rule's draws")?;
        let future = Space::new(slices(&self.future_columns), &self.options.monitor)?;
        let sample = Sample::new(Stream::SampleOfRows { target: self.key }, self.options.seed);
        let mut selections = vec![Selection::of(Vec::new()); runs.len()];
        let mut branches = vec![Branch { chosen: Vec::new(), runs: (0..runs.len()).collect() }];

        while !branches.is_empty() {
            let _cycle_done = work.take(0.25);
            let cycles =
                parallel::try_map(&branches, |branch| self.cycle(branch, runs, &future, &sample))?;
            let mut grown: BTreeMap<Vec<Lane>, Vec<usize>> = BTreeMap::new();
            for (branch, cycles) in branches.iter().zip(cycles) {
                for (&run, cycle) in branch.runs.iter().zip(cycles) {
                    if let Some(winner) =
                        cycle.and_then(|cycle| self.advance(&mut selections[run], cycle))
                    {
                        let chosen = [&branch.chosen[..], &[runs[run].lane(winner)]].concat();
                        grown.entry(chosen).or_default().push(run);
                    }
                }
            }
            branches = grown.into_iter().map(|(chosen, runs)| Branch { chosen, runs }).collect();
        }
        Ok(selections)
    }

    /// Find each run's best candidate, and test it if the stopping rule asks for that.
    fn cycle(
        &self,
        branch: &Branch,
        runs: &[Run],
        future: &Space<i32>,
        sample: &Sample,
    ) -> Result<Vec<Option<Cycle>>> {
        let runs: Vec<Run> = branch.runs.iter().map(|&run| runs[run]).collect();
        let chosen: Vec<_> = branch.chosen.iter().map(|lane| self.column(lane)).collect();
        let is_left =
            |candidate: &Component| branch.chosen.iter().all(|lane| lane.component != *candidate);
        let remaining = self.candidates.iter().copied().filter(is_left).collect();
        let scan = Scan::new(&self.estimator, future, &slices(&chosen))?;
        let round = Round { problem: self, scan, sample, remaining, cycle: chosen.len() };

        let mut cycles = round.winners(&runs)?;
        if let Stop::Significance { alpha, .. } = self.stop {
            round.test_winners(&runs, &mut cycles, alpha)?;
        }
        Ok(cycles)
    }

    /// Accept or reject a cycle's winner, and return it if the selection goes on.
    fn advance(&self, selection: &mut Selection, cycle: Cycle) -> Option<Component> {
        let (winner, rejection) =
            (cycle.winner, self.rejection(&cycle, selection.components.is_empty()));
        selection.cycles.push(Cycle { accepted: rejection.is_none(), ..cycle });
        selection.components.extend(rejection.is_none().then_some(winner));
        let end = rejection.or_else(|| self.limit_reached(selection.components.len()));
        selection.stopped = end.unwrap_or(selection.stopped);
        end.is_none().then_some(winner)
    }

    fn rejection(&self, cycle: &Cycle, first: bool) -> Option<Stopped> {
        let Cycle { gain, total, pvalue, .. } = *cycle;
        match self.stop {
            Stop::Fixed(_) => None,
            Stop::Ratio(_) if first => None,
            Stop::Ratio(_) if gain <= 0.0 || total <= 0.0 => Some(Stopped::NoInformation),
            Stop::Ratio(threshold) => {
                ((total - gain) / total > threshold).then_some(Stopped::Ratio)
            }
            Stop::Significance { alpha, .. } => match pvalue {
                Some(pvalue) => (!reaches(pvalue, alpha)).then_some(Stopped::NotSignificant),
                None => Some(Stopped::NoInformation),
            },
        }
    }

    fn limit_reached(&self, components: usize) -> Option<Stopped> {
        match self.stop {
            Stop::Fixed(cycles) if components == cycles => Some(Stopped::Fixed),
            _ if components == self.candidates.len() => Some(Stopped::NoCandidates),
            Stop::Fixed(_) => None,
            _ => (components == self.options.max_components).then_some(Stopped::MaxComponents),
        }
    }
}
