//! The shifted maximum test: a winner must beat the best of all remaining candidates, after these
//! are shifted in time together.

use std::collections::BTreeMap;

use super::Cycle;
use super::problem::Lane;
use super::select::{Round, Run};
use crate::error::Result;
use crate::lagged::shifts;
use crate::options::reaches;
use crate::random::Stream;

/// Fewer lanes than this at a time would spend more on listing neighbours than on using them.
const FEWEST_LANES: usize = 24;
const MOST_LANES: usize = 1 << 16;

impl Round<'_> {
    /// Set the p-value of each run's cycle, unless its gain is not even positive.
    pub fn test(&self, runs: &[Run], cycles: &mut [Cycle], alpha: f64) -> Result<()> {
        let (problem, draws) = (self.problem, self.problem.draws());
        let stream = Stream::NullDraws { target: problem.key, cycle: self.cycle };
        let shifts = shifts::draw(&problem.rows, draws, stream.rng(problem.options.seed));
        let column = |&(draw, lane): &(usize, Lane)| {
            let mut column = problem.column(&lane);
            shifts::apply(&mut column, &problem.rows, &shifts[draw]);
            column
        };
        let pvalue =
            |exceedances: usize, draws: usize| (exceedances + 1) as f64 / (draws + 1) as f64;

        // The runs that could still pass, with their exceedances so far. A winner by chance is
        // soon exceeded, so draws come in growing batches.
        let mut open: Vec<(usize, usize)> =
            (0..runs.len()).filter(|&run| cycles[run].gain > 0.0).map(|run| (run, 0)).collect();
        let (mut drawn, mut size) = (0, FEWEST_LANES.div_ceil(self.remaining.len()));
        while drawn < draws && !open.is_empty() {
            let batch = drawn..draws.min(drawn + size);
            let lanes_of = |run: usize, draw: usize| {
                self.remaining.iter().map(move |&component| (draw, runs[run].lane(component)))
            };
            let mut bars = BTreeMap::new();
            for &(run, _) in &open {
                for lane in batch.clone().flat_map(|draw| lanes_of(run, draw)) {
                    let bar = bars.entry(lane).or_insert(f64::INFINITY);
                    *bar = cycles[run].gain.min(*bar);
                }
            }
            let lanes: Vec<_> = bars.into_iter().collect();
            let gains = self.scan.race(&lanes, &column, self.sample)?;
            let gains: BTreeMap<_, f64> = lanes
                .iter()
                .zip(gains)
                .filter_map(|(&(lane, _), gain)| Some((lane, gain?)))
                .collect();

            open.retain_mut(|(run, exceedances)| {
                let cycle = &mut cycles[*run];
                batch.clone().all(|draw| {
                    let exceeds = |lane| gains.get(&lane).is_some_and(|&gain| gain >= cycle.gain);
                    *exceedances += usize::from(lanes_of(*run, draw).any(exceeds));
                    cycle.pvalue = Some(pvalue(*exceedances, draw + 1));
                    reaches(pvalue(*exceedances, draws), alpha)
                })
            });
            (drawn, size) = (batch.end, if lanes.len() < MOST_LANES { 3 * size } else { size });
        }
        Ok(())
    }
}
