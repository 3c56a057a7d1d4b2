//! The estimator as the paper writes it, comparing every pair of rows: the oracle of the tests.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use super::Estimator;
use crate::coordinate::{Coordinate, GRID};
use crate::lagged::Windows;
use crate::neighbours::smallest::NETWORK;
use crate::options::Options;

fn distances<T: Coordinate>(estimator: &Estimator, columns: &[&[T]], row: usize) -> Vec<f64> {
    let others = (0..estimator.rows()).filter(|other| !estimator.windows.of(row).contains(other));
    others
        .map(|other| columns.iter().map(|c| c[other].gap(c[row]).to_f64()).fold(0.0, f64::max))
        .collect()
}

pub(crate) fn radius<T: Coordinate>(estimator: &Estimator, columns: &[&[T]], row: usize) -> T {
    T::from_f64(
        *distances(estimator, columns, row)
            .select_nth_unstable_by(estimator.k - 1, f64::total_cmp)
            .1,
    )
}

pub(crate) fn count<T: Coordinate>(
    estimator: &Estimator,
    columns: &[&[T]],
    row: usize,
    radius: T,
) -> usize {
    distances(estimator, columns, row)
        .iter()
        .filter(|&&distance| columns.is_empty() || distance < radius.to_f64())
        .count()
}

pub(crate) fn conditional<T: Coordinate>(
    estimator: &Estimator,
    x: &[&[T]],
    y: &[&[T]],
    z: &[&[T]],
) -> f64 {
    let bracket = |row: usize| {
        let radius = radius(estimator, &[x, y, z].concat(), row);
        let psi =
            |columns: &[&[T]]| estimator.digamma.of_others(count(estimator, columns, row, radius));
        psi(z) - psi(&[x, z].concat()) - psi(&[y, z].concat())
    };
    estimator.information((0..estimator.rows()).map(bracket).sum(), estimator.rows())
}

/// A seeded problem for the property tests.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub rows: usize,
    pub k: usize,
    pub theiler: usize,
    /// How many distinct values a column may have.
    pub levels: i32,
    pub seed: u64,
}

impl Case {
    /// Sizes straddle the vector widths, a leaf and a node. Few levels give ties.
    pub fn any() -> impl Strategy<Value = Self> {
        let k = prop_oneof![1..13usize, Just(10), 13..NETWORK + 25];
        let spare = prop_oneof![4 => 0..70usize, 1 => 470..530usize];
        let levels = prop_oneof![Just(2), Just(7), Just(100), Just(GRID), Just(GRID)];
        (k, prop_oneof![Just(0), 1..6usize], spare, levels, any::<u64>()).prop_map(
            |(k, theiler, spare, levels, seed)| Self {
                rows: k + 2 * theiler + 2 + spare,
                k,
                theiler,
                levels,
                seed,
            },
        )
    }

    pub fn estimator(&self) -> Estimator {
        let times: Vec<u32> = (0..self.rows as u32).collect();
        let trials = [0..self.rows / 3, self.rows / 3..self.rows];
        Estimator::new(Windows::new(&times, &trials, self.theiler), &Options::default().k(self.k))
    }

    /// Columns that reach both ends of the grid: uniform, skewed, or close to the one before.
    pub fn columns(&self, count: usize) -> Vec<Vec<i32>> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(self.seed);
        let mut values = vec![0.0f64; self.rows];
        let column = |_| {
            let kind = rng.random_range(0..3);
            for value in &mut values {
                let fresh: f64 = rng.random();
                *value = [fresh, fresh.powi(8), 0.95 * *value + 0.05 * fresh][kind];
            }
            let step = f64::from(GRID - 1) / f64::from(self.levels - 1);
            values
                .iter()
                .map(|value| ((value * f64::from(self.levels)).floor() * step) as i32)
                .collect()
        };
        (0..count).map(column).collect()
    }
}

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
