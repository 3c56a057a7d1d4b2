//! The one inexact step: lanes that only have to be known to lose are dropped early.
//!
//! A score is a mean over the rows, so a random sample of rows estimates it. A lane is dropped
//! once its sample mean is more than `STANDARD_ERRORS` standard errors, plus `SKEW_ALLOWANCE`
//! divided by the sample's size, below the bar. A lane that truly reaches the bar is thus dropped
//! with a chance of about 3e-6 at each look, by the normal approximation, and there are at most
//! `STAGES.len()` looks. A lane that is never dropped gets its exact score.

use std::sync::OnceLock;

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::{Column, Scan, Tally, add_up};
use crate::error::Result;
use crate::estimate::digamma::ONE;
use crate::random::Stream;

const STANDARD_ERRORS: f64 = 4.5;
/// In nats. It covers scores that come from a few rows, which a small sample may have missed.
const SKEW_ALLOWANCE: f64 = 2.0;
/// The share of the rows that has been seen at each look.
const STAGES: [f64; 7] = [1.0 / 128.0, 1.0 / 32.0, 1.0 / 16.0, 1.0 / 8.0, 0.25, 0.5, 0.75];
const SMALLEST_SAMPLE: usize = 32;

/// The stage at which each row joins the sample.
pub(crate) struct Sample {
    rows: usize,
    stream: Stream,
    seed: u64,
    /// Drawn on first use, since most embeddings race nothing.
    stages: OnceLock<Vec<u8>>,
}

impl Sample {
    pub fn new(rows: usize, stream: Stream, seed: u64) -> Self {
        Self { rows, stream, seed, stages: OnceLock::new() }
    }

    fn stages(&self) -> &[u8] {
        self.stages.get_or_init(|| {
            let mut stages = Vec::with_capacity(self.rows);
            for (stage, share) in STAGES.iter().chain([&1.0]).enumerate() {
                let size = (share * self.rows as f64) as usize;
                if size >= SMALLEST_SAMPLE.min(self.rows) {
                    stages.resize(size, stage as u8);
                }
            }
            stages.shuffle(&mut self.stream.rng(self.seed));
            stages
        })
    }
}

impl Scan<'_> {
    /// The exact gain of each lane, or `None` where it is surely below the bar paired with it.
    pub fn race<L: Sync>(
        &self,
        lanes: &[(L, f64)],
        column: Column<L>,
        sample: &Sample,
    ) -> Result<Vec<Option<f64>>> {
        if lanes.is_empty() {
            return Ok(Vec::new());
        }
        let (mut stages, stage_of) = (vec![Vec::new(); STAGES.len() + 1], sample.stages());
        for (position, &row) in self.joint.order.iter().enumerate() {
            stages[usize::from(stage_of[row as usize])].push(position as u32);
        }
        let mut running: Vec<(usize, Tally)> =
            (0..lanes.len()).map(|lane| (lane, Tally::default())).collect();
        let mut seen = 0;
        for positions in stages.iter().filter(|positions| !positions.is_empty()) {
            let mut sums = Vec::with_capacity(running.len());
            for batch in self.batches(&running) {
                let columns: Vec<_> =
                    batch.par_iter().map(|&(lane, _)| column(&lanes[lane].0)).collect();
                let chunks = self
                    .scan(&columns, positions, false, &|counts| self.tally(&counts, batch.len()))?;
                sums.extend(add_up(chunks.iter(), batch.len()));
            }
            running.iter_mut().zip(sums).for_each(|((_, tally), sum)| *tally += sum);
            seen += positions.len();
            running.retain(|&(lane, tally)| {
                seen == self.estimator.rows() || self.optimistic_gain(tally, seen) >= lanes[lane].1
            });
        }
        let mut gains = vec![None; lanes.len()];
        for (lane, tally) in running {
            gains[lane] = Some(self.exact(tally, false).gain);
        }
        Ok(gains)
    }

    fn optimistic_gain(&self, tally: Tally, seen: usize) -> f64 {
        let (size, rows) = (seen as f64, self.estimator.rows() as f64);
        let variance = (tally.squares as f64 - (tally.gain as f64).powi(2) / size).max(0.0)
            / (size - 1.0)
            / (ONE * ONE);
        let unseen = 1.0 - size / rows;
        self.estimator.information(tally.gain, seen)
            + STANDARD_ERRORS * (variance * unseen / size).sqrt()
            + SKEW_ALLOWANCE * unseen / size
    }
}
