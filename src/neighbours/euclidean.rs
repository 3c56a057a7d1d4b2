//! Euclidean nearest neighbours, for forecasts.

use std::num::NonZero;
use std::ops::Range;

use kiddo::{ImmutableKdTree, SquaredEuclidean};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// For each row of `queries`, the nearest row of `points` outside its `window`, if there is one.
/// Both are given as columns, from one to `MAX_COMPONENTS` of them.
pub(crate) fn nearest(
    points: &[Vec<f64>],
    queries: &[Vec<f64>],
    window: &(dyn Fn(usize) -> Range<usize> + Sync),
    monitor: &Monitor,
) -> Result<Vec<Option<usize>>> {
    // kiddo fixes the dimension at compile time. The rare large ones are padded.
    let search = match points.len() {
        1 => search::<1>,
        2 => search::<2>,
        3 => search::<3>,
        4 => search::<4>,
        5 => search::<5>,
        6..=8 => search::<8>,
        9..=20 => search::<20>,
        _ => search::<{ crate::limits::MAX_COMPONENTS }>,
    };
    search(points, queries, window, monitor)
}

fn search<const DIMS: usize>(
    points: &[Vec<f64>],
    queries: &[Vec<f64>],
    window: &(dyn Fn(usize) -> Range<usize> + Sync),
    monitor: &Monitor,
) -> Result<Vec<Option<usize>>> {
    let point = |columns: &[Vec<f64>], row: usize| -> [f64; DIMS] {
        std::array::from_fn(|dim| columns.get(dim).map_or(0.0, |column| column[row]))
    };
    let entries: Vec<_> = (0..points[0].len()).map(|row| point(points, row)).collect();
    let tree = ImmutableKdTree::<f64, DIMS>::new_from_slice(&entries).map_err(|error| {
        Error::Data(format!("the points cannot be indexed for forecasts: {error}"))
    })?;
    let nearest_outside = |row: usize| {
        monitor.check()?;
        let (query, window) = (point(queries, row), window(row));
        // Few of a wide window's rows are usually near, so ask for more only when needed.
        let mut wanted = NonZero::<usize>::MIN.saturating_add(window.len().min(2));
        loop {
            let found = tree.query(&query).nearest_n::<SquaredEuclidean<f64>>(wanted).execute();
            let other =
                found.iter().map(|hit| hit.item as usize).find(|other| !window.contains(other));
            if other.is_some() || wanted.get() > window.len() {
                return Ok(other);
            }
            wanted = wanted.saturating_add(3 * wanted.get());
        }
    };
    (0..queries[0].len()).into_par_iter().with_min_len(64).map(nearest_outside).collect()
}
