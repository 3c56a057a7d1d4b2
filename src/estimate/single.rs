//! One estimate at a time: radii from a joint space, then counts in its subspaces.

use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::Estimator;
use crate::error::Result;
use crate::neighbours::backend::dispatch;
use crate::neighbours::space::{Index, Scratch, Space};
use crate::neighbours::tree::{LEAF, Tree};
use crate::neighbours::vector::{Coordinate, load};

const CHUNK: usize = 128;

impl Estimator {
    /// Each row's distance to its k-th neighbour.
    pub fn radii<T: Coordinate>(&self, columns: &[&[T]]) -> Result<Vec<T>> {
        let tree = Tree::new(columns, &self.monitor)?;
        let mut found = vec![T::ZERO; self.rows()];
        let chunks = tree.order.par_chunks(CHUNK).zip(found.par_chunks_mut(CHUNK));
        chunks.try_for_each(|(rows, radii)| dispatch!(self.backend, simd => self.search(simd, &tree, columns, rows, radii)))?;
        let mut radii = vec![T::ZERO; self.rows()];
        for (&row, radius) in tree.order.iter().zip(found) {
            radii[row as usize] = radius;
        }
        Ok(radii)
    }

    /// Rows that are adjacent in the tree have similar radii, so each is a guess at the next. All
    /// distances below the guess are collected, and the k-th is picked from those few.
    #[inline(always)]
    fn search<S: Simd, T: Coordinate>(
        &self,
        simd: S,
        tree: &Tree<T>,
        columns: &[&[T]],
        rows: &[u32],
        radii: &mut [T],
    ) -> Result<()> {
        let width = T::Vector::<S>::LEN;
        let doubling = 2f64.powf(1.0 / columns.len() as f64);
        let (mut scratch, mut near) = (Scratch::new(), Vec::new());
        let mut distances = [T::ZERO; LEAF];
        let mut guess = T::ZERO;
        for (&row, radius) in rows.iter().zip(radii) {
            self.monitor.check()?;
            let window = self.windows.of(row as usize);
            scratch.move_to(columns, row as usize);
            let (mut outer, mut growth) = (guess.widened(doubling), doubling);
            if guess == T::ZERO {
                outer = nearest_among(columns, row, rows);
            }
            *radius = loop {
                scratch.leaves.clear();
                tree.find_leaves::<S, false>(
                    simd,
                    &scratch.point,
                    T::ZERO,
                    outer,
                    &mut scratch.leaves,
                );
                near.resize(near.len().max(scratch.leaves.len() * LEAF), T::ZERO);
                let mut count = 0;
                for &leaf in &scratch.leaves {
                    tree.leaf_distances(simd, leaf, &scratch.point, &window, &mut distances);
                    for slot in (0..LEAF).step_by(width) {
                        let distance = load(simd, &distances, slot);
                        let keep = distance.simd_lt(outer);
                        distance.compress(keep).store_slice(&mut near[count..][..width]);
                        count += keep.to_bitmask().count_ones() as usize;
                    }
                }
                if count >= self.k {
                    break *near[..count]
                        .select_nth_unstable_by_key(self.k - 1, |distance| {
                            distance.to_f64().to_bits()
                        })
                        .1;
                }
                (outer, growth) = (outer.widened(growth), growth * growth.sqrt());
            };
            guess = *radius;
        }
        Ok(())
    }

    /// The sum over the rows of psi(n), where n counts the points within each row's radius.
    pub fn digamma_sum<T: Coordinate>(&self, space: &Space<T>, radii: &[T]) -> Result<i64> {
        let order = match &space.index {
            Index::Point => return Ok(self.everyone),
            Index::Line(_) => None,
            Index::Tree(tree) => Some(&tree.order),
        };
        let sum_chunk = |chunk: usize| {
            dispatch!(self.backend, simd => {
                let (mut scratch, mut sum) = (Scratch::new(), 0);
                for position in chunk * CHUNK..radii.len().min((chunk + 1) * CHUNK) {
                    self.monitor.check()?;
                    let row = order.map_or(position, |order| order[position] as usize);
                    sum += self.digamma.of_others(space.count(simd, row, radii[row], &self.windows, &mut scratch));
                }
                Ok(sum)
            })
        };
        (0..radii.len().div_ceil(CHUNK)).into_par_iter().map(sum_chunk).sum()
    }

    /// As [`Self::digamma_sum`], for a space that is needed only once.
    pub fn digamma_sum_in<T: Coordinate>(&self, parts: &[&[&[T]]], radii: &[T]) -> Result<i64> {
        self.digamma_sum(&Space::new(parts.concat(), &self.monitor)?, radii)
    }

    /// I(X; Y | Z), or I(X; Y) if Z has no columns.
    pub fn conditional<T: Coordinate>(&self, x: &[&[T]], y: &[&[T]], z: &[&[T]]) -> Result<f64> {
        let radii = self.radii(&[x, y, z].concat())?;
        let sum = |parts: &[&[&[T]]]| self.digamma_sum_in(parts, &radii);
        let (given, (with_x, with_y)) =
            rayon::join(|| sum(&[z]), || rayon::join(|| sum(&[x, z]), || sum(&[y, z])));
        Ok(self.information(given? - with_x? - with_y?, self.rows()))
    }
}

/// A first guess at a radius: just over the least distance, other than zero, to one of `rows`.
fn nearest_among<T: Coordinate>(columns: &[&[T]], row: u32, rows: &[u32]) -> T {
    let distance = |&other: &u32| {
        columns.iter().map(|c| c[other as usize].gap(c[row as usize]).to_f64()).fold(0.0, f64::max)
    };
    let nearest = rows.iter().map(distance).filter(|&distance| distance > 0.0).reduce(f64::min);
    T::from_f64(nearest.unwrap_or(0.0)).next()
}

/// Columns as the slices that estimates take.
pub(crate) fn slices<T>(columns: &[Vec<T>]) -> Vec<&[T]> {
    columns.iter().map(Vec::as_slice).collect()
}
