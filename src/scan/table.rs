//! The layouts of a batch of lanes: their values by row, and their counts by chunk of rows.

use super::plane::values_at;
use super::tally::Counts;
use crate::coordinate::{load, splat};
use crate::neighbours::shells::Shells;
use crate::neighbours::tree::{LEAF, Tree};
use crate::parallel;
use crate::simd::MAX_WIDTH;
use crate::simd::{Integers, Simd, Vector};

/// A tree, and the offset in a [`Table`] of each of its positions.
pub(super) struct Lookup<'a> {
    tree: &'a Tree<i32>,
    pub offsets: Vec<i32>,
}

impl Lookup<'_> {
    pub fn shells(&self) -> Shells<'_> {
        Shells::new(self.tree, &self.offsets)
    }
}

/// The candidates' values, `[row][group]`, where a group is one vector of lanes. A neighbour's
/// values for all groups are adjacent, so the first group to read them fetches them for the rest.
pub(super) struct Table<S: Simd> {
    vectors: Vec<S::Ints>,
    pub groups: usize,
    /// Where each row is, if not in its own place.
    places: Option<Vec<u32>>,
}

impl<S: Simd> Table<S> {
    /// The rows are put in `order`, if one is given.
    pub fn new(simd: S, columns: &[Vec<i32>], order: Option<&[u32]>) -> Self {
        let Some(order) = order else { return Self::by_row(simd, columns) };
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&row, place)| places[row as usize] = place);
        let columns = parallel::map(columns, |column| values_at(column, order));
        Self { places: Some(places), ..Self::by_row(simd, &columns) }
    }

    /// Spare lanes repeat the last candidate, so that they never widen a list.
    fn by_row(simd: S, columns: &[Vec<i32>]) -> Self {
        const ROWS_AT_ONCE: usize = 512;
        let width = S::Ints::LEN;
        let groups = columns.len().div_ceil(width);
        let mut vectors = vec![splat(simd, 0); columns[0].len() * groups];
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
        Self { vectors, groups, places: None }
    }

    pub fn lookup<'a>(&self, tree: &'a Tree<i32>) -> Lookup<'a> {
        let place = |row: u32| self.places.as_ref().map_or(row, |places| places[row as usize]);
        let mut offsets: Vec<i32> =
            tree.order.iter().map(|&row| (place(row) * self.groups as u32) as i32).collect();
        offsets.resize(offsets.len().next_multiple_of(LEAF), 0);
        Lookup { tree, offsets }
    }

    /// One group's vectors, to be read at the offsets of rows.
    #[inline(always)]
    pub fn group(&self, group: usize) -> &[S::Ints] {
        &self.vectors[group..]
    }
}

/// Write each row of `lanes` to every `stride`-th vector of `out`.
#[inline(always)]
fn transpose<S: Simd>(simd: S, lanes: &[&[i32]; MAX_WIDTH], out: &mut [S::Ints], stride: usize) {
    let (width, rows) = (S::Ints::LEN, out.len().div_ceil(stride));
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
        out[row * stride] = S::Ints::from_fn(simd, |lane| lanes[lane][row]);
    }
}

/// What the lists gave for a chunk of rows, as vectors at `[group][row of the chunk]`. A count
/// that they did not make is empty.
pub(super) struct Chunk<S: Simd> {
    pub rows: usize,
    pub radius: Vec<S::Ints>,
    pub in_fz: Vec<S::Ints>,
    pub in_z: Vec<S::Ints>,
    pub in_cz: Vec<S::Ints>,
    pub in_f: Vec<S::Ints>,
}

impl<S: Simd> Chunk<S> {
    /// Gather one lane from all the chunks.
    pub fn lane(chunks: &[Self], lane: usize) -> Counts {
        let (group, slot) = (lane / S::Ints::LEN, lane % S::Ints::LEN);
        let gather = |field: fn(&Self) -> &[S::Ints]| {
            let present = || chunks.iter().filter(|chunk| !field(chunk).is_empty());
            let mut values = Vec::with_capacity(present().map(|chunk| chunk.rows).sum());
            for chunk in present() {
                values.extend(
                    field(chunk)[group * chunk.rows..][..chunk.rows]
                        .iter()
                        .map(|vector| vector.lanes()[slot]),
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
