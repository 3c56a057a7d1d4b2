//! From a lane's counts to sums of digammas.

use crate::estimate::Estimator;
use crate::estimate::digamma::ONE;

/// For each of some rows: one lane's radius, and the other rows strictly within it.
pub(super) struct Counts {
    pub radius: Vec<i32>,
    pub in_fz: Vec<i32>,
    pub in_z: Vec<i32>,
    pub in_cz: Vec<i32>,
    /// Empty unless totals are wanted.
    pub in_f: Vec<i32>,
}

impl Counts {
    /// Of psi(n_z) - psi(n_fz) - psi(n_cz).
    pub fn gain(&self, estimator: &Estimator) -> Tally {
        let psi = |&count: &i32| estimator.digamma.of_others(count as usize);
        let counts = self.in_z.iter().zip(&self.in_fz).zip(&self.in_cz);
        Tally::of(counts.map(|((z, fz), cz)| psi(z) - psi(fz) - psi(cz)))
    }

    /// Of psi(N) - psi(n_f) - psi(n_cz), where `rows` are those counted.
    pub fn total(&self, estimator: &Estimator, rows: &[u32]) -> Tally {
        let psi = |count: usize| estimator.digamma.of_others(count);
        let counts = rows.iter().zip(&self.in_f).zip(&self.in_cz);
        Tally::of(counts.map(|((&row, &f), &cz)| {
            psi(estimator.windows.eligible(row as usize)) - psi(f as usize) - psi(cz as usize)
        }))
    }
}

/// Exact sums of an estimate's terms, and of their squares, over some rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub rows: usize,
    terms: i64,
    squares: i128,
}

impl Tally {
    fn of(terms: impl Iterator<Item = i64>) -> Self {
        terms.fold(Self::default(), |tally, term| {
            tally + Self { rows: 1, terms: term, squares: i128::from(term) * i128::from(term) }
        })
    }

    /// The estimate from these rows.
    pub fn mean(self, estimator: &Estimator) -> f64 {
        estimator.information(self.terms, self.rows)
    }

    pub fn variance(self) -> f64 {
        let deviations = self.squares as f64 - (self.terms as f64).powi(2) / self.rows as f64;
        deviations.max(0.0) / (self.rows - 1) as f64 / (ONE * ONE)
    }
}

impl std::ops::Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            rows: self.rows + other.rows,
            terms: self.terms + other.terms,
            squares: self.squares + other.squares,
        }
    }
}
