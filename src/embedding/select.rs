//! The selection loop, for the original series and their surrogates together.
//!
//! A surrogate shifts only its source. Until it chooses a component of that source, it has the
//! same F and Z as others, so runs that agree so far form one branch and share each scan.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::problem::{Lane, Problem};
use super::{Cycle, Stopped};
use crate::error::Result;
use crate::estimate::single::slices;
use crate::lagged::Component;
use crate::lagged::shifts::{self, Shift};
use crate::monitor::Work;
use crate::neighbours::space::Space;
use crate::options::{Criterion, Stop, reaches};
use crate::random::Stream;
use crate::scan::race::Sample;
use crate::scan::{Scan, Score};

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

/// What one run chose. Only the original keeps its cycles.
#[derive(Clone)]
pub(crate) struct Selection {
    pub components: Vec<Component>,
    pub cycles: Vec<Cycle>,
    pub stopped: Stopped,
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
        let sample = Sample::new(
            self.rows.len(),
            Stream::SampleOfRows { target: self.key },
            self.options.seed,
        );
        let mut selections =
            vec![
                Selection { components: Vec::new(), cycles: Vec::new(), stopped: Stopped::Fixed };
                runs.len()
            ];
        let mut branches = vec![Branch { chosen: Vec::new(), runs: (0..runs.len()).collect() }];

        while !branches.is_empty() {
            let _cycle_done = work.take(0.25);
            let judge = |branch: &Branch| self.cycle(branch, runs, &future, &sample);
            let outcomes: Vec<_> = branches.par_iter().map(judge).collect::<Result<_>>()?;
            let mut grown: BTreeMap<Vec<Lane>, Vec<usize>> = BTreeMap::new();
            for (branch, outcomes) in branches.iter().zip(outcomes) {
                for (&run, (cycle, rejection)) in branch.runs.iter().zip(outcomes) {
                    let (selection, winner) = (&mut selections[run], cycle.winner);
                    selection.components.extend(cycle.accepted.then_some(winner));
                    selection.cycles.extend(matches!(runs[run], Run::Original).then_some(cycle));
                    match rejection.or_else(|| self.limit_reached(selection.components.len())) {
                        Some(reason) => selection.stopped = reason,
                        None => grown
                            .entry([&branch.chosen[..], &[runs[run].lane(winner)]].concat())
                            .or_default()
                            .push(run),
                    }
                }
            }
            branches = grown.into_iter().map(|(chosen, runs)| Branch { chosen, runs }).collect();
        }
        Ok(selections)
    }

    /// Find each run's best candidate, and decide whether to keep it.
    fn cycle(
        &self,
        branch: &Branch,
        runs: &[Run],
        future: &Space<i32>,
        sample: &Sample,
    ) -> Result<Vec<(Cycle, Option<Stopped>)>> {
        let runs: Vec<Run> = branch.runs.iter().map(|&run| runs[run]).collect();
        let chosen: Vec<_> = branch.chosen.iter().map(|lane| self.column(lane)).collect();
        let is_left =
            |candidate: &Component| branch.chosen.iter().all(|lane| lane.component != *candidate);
        let remaining = self.candidates.iter().copied().filter(is_left).collect();
        let round = Round {
            problem: self,
            scan: Scan::new(&self.estimator, future, slices(&chosen))?,
            sample,
            remaining,
            cycle: chosen.len(),
        };

        let mut cycles = round.winners(&runs)?;
        if let Stop::Significance { alpha, .. } = self.stop {
            round.test(&runs, &mut cycles, alpha)?;
        }
        let decide = |cycle: Cycle| {
            let rejection = self.rejection(&cycle, chosen.is_empty());
            (Cycle { accepted: rejection.is_none(), ..cycle }, rejection)
        };
        Ok(cycles.into_iter().map(decide).collect())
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

/// The lane of highest rank. Among equals, the first candidate wins.
fn best<'a>(scored: impl Iterator<Item = (Lane<'a>, Score)>) -> Option<(Lane<'a>, Score)> {
    scored.max_by(|a, b| a.1.rank().total_cmp(&b.1.rank()).then(b.0.component.cmp(&a.0.component)))
}

impl Round<'_> {
    /// Each run's cycle, not yet tested or accepted.
    fn winners(&self, runs: &[Run]) -> Result<Vec<Cycle>> {
        let column = |lane: &Lane| self.problem.column(lane);
        let by_total = self.problem.options.criterion == Criterion::Mi;
        let unshifted = |&component: &Component| {
            runs.iter().map(|run| run.lane(component)).find(|lane| lane.shift.is_none())
        };
        let shared: Vec<Lane> = self.remaining.iter().filter_map(unshifted).collect();
        let (scores, best_total) = self.scan.score(&shared, &column, by_total)?;
        let scored = || shared.iter().copied().zip(scores.iter().copied());
        let mut leaders: Vec<_> = runs
            .iter()
            .map(|run| best(scored().filter(|(lane, _)| run.lane(lane.component) == *lane)))
            .collect();

        // A surrogate's own lanes matter only if they beat the best of those that it shares.
        let (mut owners, mut rivals) = (Vec::new(), Vec::new());
        for (index, (run, leader)) in runs.iter().zip(&leaders).enumerate() {
            let bar = leader.map_or(f64::NEG_INFINITY, |(_, score)| score.rank());
            rivals.extend(
                self.remaining
                    .iter()
                    .map(|&component| (run.lane(component), bar))
                    .filter(|(lane, _)| lane.shift.is_some()),
            );
            owners.resize(rivals.len(), index);
        }
        let rival_scores: Vec<Option<Score>> = if by_total {
            self.scan
                .score(&rivals, &|(lane, _)| column(lane), true)?
                .0
                .into_iter()
                .map(Some)
                .collect()
        } else {
            self.scan
                .race(&rivals, &column, self.sample)?
                .into_iter()
                .map(|gain| gain.map(|gain| Score { gain, total: None }))
                .collect()
        };
        for ((owner, (lane, _)), score) in owners.into_iter().zip(rivals).zip(rival_scores) {
            leaders[owner] =
                best(leaders[owner].into_iter().chain(score.map(|score| (lane, score))));
        }
        let leaders: Vec<(Lane, Score)> = leaders.into_iter().flatten().collect();

        // The original's total came with the scores. Only the ratio rule needs the others'.
        let mut totals: BTreeMap<Lane, f64> =
            best(scored()).map(|(lane, _)| (lane, best_total)).into_iter().collect();
        if matches!(self.problem.stop, Stop::Ratio(_)) && self.cycle > 0 && !by_total {
            let mut unknown: Vec<Lane> = leaders
                .iter()
                .map(|leader| leader.0)
                .filter(|lane| !totals.contains_key(lane))
                .collect();
            unknown.sort_unstable();
            unknown.dedup();
            let (scores, _) = self.scan.score(&unknown, &column, true)?;
            totals.extend(unknown.into_iter().zip(scores.into_iter().map(Score::rank)));
        }
        let cycle = |(run, (lane, score)): (&Run, (Lane, Score))| {
            let (candidates, scores) = match run {
                Run::Original => {
                    scored().map(|(lane, score)| (lane.component, score.rank())).unzip()
                }
                Run::Surrogate { .. } => Default::default(),
            };
            let total = score.total.or(totals.get(&lane).copied()).unwrap_or(f64::NAN);
            Cycle {
                candidates,
                scores,
                winner: lane.component,
                gain: score.gain,
                total,
                pvalue: None,
                accepted: false,
            }
        };
        Ok(runs.iter().zip(leaders).map(cycle).collect())
    }
}
