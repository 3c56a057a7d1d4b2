//! Counting along one coordinate, by ranks.

use std::ops::Range;

use crate::coordinate::{Coordinate, load, sort_snapped, splat};
use crate::simd::{Simd, Vector};

const FAN: usize = 16;

/// Sorted values under a static search tree that is read one vector at a time.
pub(crate) struct Line<T> {
    /// The values, then every `FAN`-th of those, and so on. Each level ends in padding.
    levels: Vec<Vec<T>>,
}

impl<T: Coordinate> Line<T> {
    pub fn from_sorted(mut level: Vec<T>) -> Self {
        let mut levels = Vec::new();
        loop {
            let above: Vec<T> = level.iter().copied().skip(FAN - 1).step_by(FAN).collect();
            level.resize((above.len() + 1) * FAN, T::PADDING);
            levels.push(level);
            if above.is_empty() {
                return Self { levels };
            }
            level = above;
        }
    }

    pub fn new(values: &[T]) -> Self {
        let mut sorted = values.to_vec();
        T::sort(&mut sorted);
        Self::from_sorted(sorted)
    }

    /// The ranks of the values strictly within `radius` of `centre`.
    #[inline(always)]
    pub fn within<S: Simd>(&self, simd: S, centre: T, radius: T) -> Range<usize> {
        // Differences are compared, never `centre ± radius`, which rounds otherwise in f64.
        let (centre, radius) = (splat(simd, centre), splat(simd, radius));
        let (mut start, mut end) = (0, 0);
        for level in self.levels.iter().rev() {
            let (lower, upper) = (&level[start * FAN..][..FAN], &level[end * FAN..][..FAN]);
            let (mut reached, mut not_past) = (0, 0);
            for slot in (0..FAN).step_by(T::Vector::<S>::LEN) {
                reached |= (centre - load(simd, lower, slot)).bits_below(radius) << slot;
                not_past |= (load(simd, upper, slot) - centre).bits_below(radius) << slot;
            }
            start = (start + 1) * FAN - reached.count_ones() as usize;
            end = end * FAN + not_past.count_ones() as usize;
        }
        start..end.max(start)
    }
}

/// The rows of a snapped column in ascending order of value, and the values in that order.
pub(crate) fn sort_rows(column: &[i32]) -> (Vec<u32>, Vec<i32>) {
    let mut items: Vec<(u32, i32)> = (0..).zip(column.iter().copied()).collect();
    sort_snapped(&mut items, |item| item.1);
    (items.iter().map(|item| item.0).collect(), items.iter().map(|item| item.1).collect())
}
