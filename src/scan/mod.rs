//! The batched candidate scan: one cycle's estimates of I(F; c | Z), with a candidate in each
//! vector lane.
//!
//! All candidates c share the future F and the chosen components Z. So a row's neighbours in
//! (F, Z), and in Z, are listed once, and every lane reads the same lists.

mod counts;
pub(crate) mod race;
mod radii;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::error::Result;
use crate::estimate::Estimator;
use crate::neighbours::backend::dispatch;
use crate::neighbours::space::Space;
use crate::neighbours::tree::Tree;
use crate::neighbours::vector::{Ints, MAX_WIDTH};
use counts::{Counter, Given};

/// Rows are scanned in chunks of this many, each by one thread.
const CHUNK: usize = 64;
/// A batch holds about this many values of candidates, to bound memory.
const BATCH_VALUES: usize = 1 << 22;
/// Beyond this many lanes, a row's working set leaves the cache.
const BATCH_LANES: usize = 256;

/// Makes the values of one lane, row by row. Only a batch of lanes exists at a time.
pub(crate) type Column<'a, L> = &'a (dyn Fn(&L) -> Vec<i32> + Sync);

pub(crate) struct Scan<'a> {
    estimator: &'a Estimator,
    future: &'a Space<'a, i32>,
    /// Z, then F.
    joint_columns: Vec<&'a [i32]>,
    joint: Tree<i32>,
    given: Given<'a>,
}

/// For each row of a chunk and each lane, the radius and the other rows strictly within it.
#[derive(Default)]
struct Counts {
    /// The entries of one row: the lanes, rounded up to whole vectors.
    stride: usize,
    radius: Vec<i32>,
    in_fz: Vec<i32>,
    in_z: Vec<i32>,
    in_cz: Vec<i32>,
    /// Empty unless totals are wanted.
    in_f: Vec<i32>,
}

/// One lane's sums over some rows.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// Of psi(n_z) - psi(n_fz) - psi(n_cz), and of its square.
    gain: i64,
    squares: i128,
    /// Of psi(n_cz), and of psi(n_f) where that is counted.
    cz: i64,
    f: i64,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.gain += other.gain;
        self.squares += other.squares;
        self.cz += other.cz;
        self.f += other.f;
    }
}

/// A lane's exact estimates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    /// I(F; c | Z).
    pub gain: f64,
    /// I(F; c, Z), where it was wanted.
    pub total: Option<f64>,
}

impl Score {
    /// What ranks the lane: the total where totals were wanted, else the gain.
    pub fn rank(self) -> f64 {
        self.total.unwrap_or(self.gain)
    }
}

impl<'a> Scan<'a> {
    pub fn new(
        estimator: &'a Estimator,
        future: &'a Space<'a, i32>,
        chosen: Vec<&'a [i32]>,
    ) -> Result<Self> {
        let joint_columns = [&chosen[..], &future.columns].concat();
        let monitor = &estimator.monitor;
        let (joint, given) =
            rayon::join(|| Tree::new(&joint_columns, monitor), || Given::new(chosen, monitor));
        Ok(Self { estimator, future, joint: joint?, given: given?, joint_columns })
    }

    /// Every lane's exact score, with totals if `totals` is set. Also the total of the first lane
    /// of highest rank, which is all that the ratio rule needs.
    pub fn score<L: Sync>(
        &self,
        lanes: &[L],
        column: Column<L>,
        totals: bool,
    ) -> Result<(Vec<Score>, f64)> {
        let (estimator, rows) = (self.estimator, self.estimator.rows());
        let positions: Vec<u32> = (0..rows as u32).collect();
        let mut scores: Vec<Score> = Vec::with_capacity(lanes.len());
        let (mut best, mut best_tally, mut best_radii) =
            (f64::NEG_INFINITY, Tally::default(), vec![0; rows]);
        for batch in self.batches(lanes) {
            let columns: Vec<_> = batch.par_iter().map(column).collect();
            let summarise =
                |counts: Counts| (self.tally(&counts, batch.len()), counts.stride, counts.radius);
            let chunks = self.scan(&columns, &positions, totals, &summarise)?;
            let mut leader = None;
            for (lane, tally) in
                add_up(chunks.iter().map(|chunk| &chunk.0), batch.len()).into_iter().enumerate()
            {
                let score = self.exact(tally, totals);
                if score.rank() > best {
                    (best, best_tally, leader) = (score.rank(), tally, Some(lane));
                }
                scores.push(score);
            }
            if let Some(lane) = leader {
                let radii = chunks
                    .iter()
                    .flat_map(|(_, stride, radii)| radii.iter().skip(lane).step_by(*stride));
                self.joint
                    .order
                    .iter()
                    .zip(radii)
                    .for_each(|(&row, &radius)| best_radii[row as usize] = radius);
            }
        }
        if totals || self.given.is_empty() || lanes.is_empty() {
            return Ok((scores, best));
        }
        best_tally.f = estimator.digamma_sum(self.future, &best_radii)?;
        Ok((scores, self.exact(best_tally, true).rank()))
    }

    fn exact(&self, tally: Tally, totals: bool) -> Score {
        let information = |bracket| self.estimator.information(bracket, self.estimator.rows());
        Score {
            gain: information(tally.gain),
            total: totals.then(|| information(self.estimator.everyone - tally.f - tally.cz)),
        }
    }

    /// Batches of equal size, in whole vectors.
    fn batches<'l, L>(&self, lanes: &'l [L]) -> std::slice::Chunks<'l, L> {
        let most = (BATCH_VALUES / self.estimator.rows()).clamp(MAX_WIDTH / 2, BATCH_LANES);
        let size = lanes.len().div_ceil(lanes.len().div_ceil(most).max(1));
        lanes.chunks(size.max(1).next_multiple_of(MAX_WIDTH.min(most) & !7))
    }

    fn tally(&self, counts: &Counts, lanes: usize) -> Vec<Tally> {
        let psi = |count: i32| self.estimator.digamma.of_others(count as usize);
        let mut tallies = vec![Tally::default(); lanes];
        for (lane, tally) in tallies.iter_mut().enumerate() {
            for at in (lane..counts.radius.len()).step_by(counts.stride) {
                let cz = psi(counts.in_cz[at]);
                let gain = psi(counts.in_z[at]) - psi(counts.in_fz[at]) - cz;
                let f = counts.in_f.get(at).map_or(0, |&count| psi(count));
                *tally += Tally { gain, squares: i128::from(gain) * i128::from(gain), cz, f };
            }
        }
        tallies
    }

    /// Count for every lane at the given positions of the joint tree, and summarise each chunk.
    fn scan<T: Send>(
        &self,
        columns: &[Vec<i32>],
        positions: &[u32],
        totals: bool,
        summarise: &(dyn Fn(Counts) -> T + Sync),
    ) -> Result<Vec<T>> {
        dispatch!(self.estimator.backend, simd => {
            let (values, counter) = rayon::join(
                || interleave(simd, columns, &self.joint.order),
                || Counter::new(simd, self, columns, positions.len()),
            );
            let scan_chunk = |positions: &[u32]| Ok(summarise(self.scan_chunk(simd, &values, &counter, positions, totals)?));
            positions.par_chunks(CHUNK.min(positions.len().div_ceil(4))).map(scan_chunk).collect()
        })
    }

    fn scan_chunk<S: Simd>(
        &self,
        simd: S,
        values: &Groups<S>,
        counter: &Counter<S>,
        positions: &[u32],
        totals: bool,
    ) -> Result<Counts> {
        let stride = values.len() * Ints::<S>::LEN;
        let zeros = || vec![0; stride * positions.len()];
        let in_f = if totals { zeros() } else { Vec::new() };
        let mut counts =
            Counts { stride, radius: zeros(), in_fz: zeros(), in_z: zeros(), in_cz: zeros(), in_f };
        radii::find(simd, self, values, positions, &mut counts)?;
        counter.count(simd, self, values, positions, &mut counts)?;
        Ok(counts)
    }
}

/// For each group of lanes, one vector of candidates' values at each position of a tree.
type Groups<S> = Vec<Vec<Ints<S>>>;

/// Spare lanes repeat the last candidate, so that they never widen a list.
fn interleave<S: Simd>(simd: S, columns: &[Vec<i32>], order: &[u32]) -> Groups<S> {
    let group = |columns: &[Vec<i32>]| {
        let lanes: [&[i32]; MAX_WIDTH] =
            std::array::from_fn(|lane| &columns[lane.min(columns.len() - 1)][..]);
        simd.vectorize(
            #[inline(always)]
            || {
                let mut group = Vec::with_capacity(order.len());
                for &row in order {
                    group.push(Ints::<S>::from_fn(simd, |lane| lanes[lane][row as usize]));
                }
                group
            },
        )
    };
    columns.par_chunks(Ints::<S>::LEN).map(group).collect()
}

fn add_up<'t>(chunks: impl Iterator<Item = &'t Vec<Tally>>, lanes: usize) -> Vec<Tally> {
    let mut sums = vec![Tally::default(); lanes];
    for chunk in chunks {
        sums.iter_mut().zip(chunk).for_each(|(sum, &tally)| *sum += tally);
    }
    sums
}
