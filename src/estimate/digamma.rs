//! The digamma function of counts, in fixed point.
//!
//! Sums of integers do not depend on their order, so neither threads nor vector widths can
//! change an estimate by a single bit.

/// The fixed-point unit. A sum over `MAX_SAMPLES` rows of three such values fits an `i64`.
pub(crate) const ONE: f64 = (1u64 << 27) as f64;

pub(crate) struct Digamma(Vec<u32>);

impl Digamma {
    /// A table for counts of up to `rows`.
    pub fn new(rows: usize) -> Self {
        // psi(n + 1) is the n-th harmonic number less Euler's constant, which every estimate cancels.
        let mut harmonic = 0.0;
        let next = |count: usize| {
            let value = (harmonic * ONE + 0.5) as u32;
            harmonic += 1.0 / (count + 1) as f64;
            value
        };
        Self((0..=rows).map(next).collect())
    }

    /// psi(others + 1), up to that constant.
    #[inline(always)]
    pub fn of_others(&self, others: usize) -> i64 {
        i64::from(self.0[others])
    }
}
