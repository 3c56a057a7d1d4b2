//! The layouts of a batch of lanes: their values by row, and their counts by chunk of rows.

use fearless_simd::prelude::*;

use super::tally::Counts;
use crate::coordinate::{Ints, MAX_WIDTH, load};
use crate::parallel;

/// The candidates' values, `[row][group]`, where a group is one vector of lanes. A neighbour's
/// values for all groups are adjacent, so the first group to read them fetches them for the rest.
pub(super) struct Table<S: Simd> {
    vectors: Vec<Ints<S>>,
    pub groups: usize,
}

impl<S: Simd> Table<S> {
    /// Spare lanes repeat the last candidate, so that they never widen a list.
    pub fn new(simd: S, columns: &[Vec<i32>]) -> Self {
        const ROWS_AT_ONCE: usize = 512;
        let width = Ints::<S>::LEN;
        let groups = columns.len().div_ceil(width);
        let mut vectors = vec![Ints::<S>::splat(simd, 0); columns[0].len() * groups];
        parallel::map(vectors.chunks_mut(ROWS_AT_ONCE * groups).enumerate(), |(block, vectors)| {
            simd.vectorize(
                #[inline(always)]
                || {
                    for (group, columns) in columns.chunks(width).enumerate() {
                        let lanes = std::array::from_fn(|lane| {
                            &columns[lane.min(columns.len() - 1)][block * ROWS_AT_ONCE..]
                        });
                        transpose(simd, &lanes, &mut vectors[group..], groups);
                    }
                },
            )
        });
        Self { vectors, groups }
    }

    /// One group's vectors. That of a row is at the row times `groups`.
    #[inline(always)]
    pub fn group(&self, group: usize) -> &[Ints<S>] {
        &self.vectors[group..]
    }
}

/// Write each row of `lanes` to every `stride`-th vector of `out`.
#[inline(always)]
fn transpose<S: Simd>(simd: S, lanes: &[&[i32]; MAX_WIDTH], out: &mut [Ints<S>], stride: usize) {
    let (width, rows) = (Ints::<S>::LEN, out.len().div_ceil(stride));
    let whole = rows - rows % width;
    for first in (0..whole).step_by(width) {
        let mut square = [out[0]; MAX_WIDTH];
        for lane in 0..width {
            square[lane] = load(simd, lanes[lane], first);
        }
        for _ in 0..width.ilog2() {
            let before = square;
            for pair in 0..width / 2 {
                (square[2 * pair], square[2 * pair + 1]) =
                    before[pair].interleave(before[pair + width / 2]);
            }
        }
        for row in 0..width {
            out[(first + row) * stride] = square[row];
        }
    }
    for row in whole..rows {
        out[row * stride] = Ints::<S>::from_fn(simd, |lane| lanes[lane][row]);
    }
}

/// What the lists gave for a chunk of rows, as vectors at `[group][row of the chunk]`. A count
/// that they did not make is empty.
pub(super) struct Chunk<S: Simd> {
    pub rows: usize,
    pub radius: Vec<Ints<S>>,
    pub in_fz: Vec<Ints<S>>,
    pub in_z: Vec<Ints<S>>,
    pub in_cz: Vec<Ints<S>>,
    pub in_f: Vec<Ints<S>>,
}

impl<S: Simd> Chunk<S> {
    /// Gather one lane from all the chunks.
    pub fn lane(chunks: &[Self], lane: usize) -> Counts {
        let (group, slot) = (lane / Ints::<S>::LEN, lane % Ints::<S>::LEN);
        let gather = |field: fn(&Self) -> &[Ints<S>]| {
            let present = || chunks.iter().filter(|chunk| !field(chunk).is_empty());
            let mut values = Vec::with_capacity(present().map(|chunk| chunk.rows).sum());
            for chunk in present() {
                values.extend(
                    field(chunk)[group * chunk.rows..][..chunk.rows]
                        .iter()
                        .map(|vector| vector[slot]),
                );
            }
            values
        };
        Counts {
            radius: gather(|chunk| &chunk.radius),
            in_fz: gather(|chunk| &chunk.in_fz),
            in_z: gather(|chunk| &chunk.in_z),
            in_cz: gather(|chunk| &chunk.in_cz),
            in_f: gather(|chunk| &chunk.in_f),
        }
    }
}
