//! The two kinds of coordinate, and their SIMD vectors.

use std::ops::Sub;

use fearless_simd::prelude::*;

/// Snapped values lie in `0..GRID`, so every distance between them is an exact `i32`.
pub(crate) const GRID: i32 = 1 << 30;

/// No vector has more lanes than this.
pub(crate) const MAX_WIDTH: usize = 16;

/// A snapped value (`i32`) or an unsnapped one (`f64`).
pub(crate) trait Coordinate:
    Copy + PartialOrd + Sub<Output = Self> + Send + Sync + 'static
{
    type Vector<S: Simd>: SimdBase<S, Element = Self>;
    const ZERO: Self;
    /// Greater than any distance between real points.
    const FAR: Self;
    /// Fills unused slots: at least `FAR` from any real point.
    const PADDING: Self;

    fn from_f64(value: f64) -> Self;
    fn to_f64(self) -> f64;
    /// The next value up, or `FAR`.
    fn next(self) -> Self;
    fn sort(values: &mut [Self]);

    #[inline(always)]
    fn gap(self, other: Self) -> Self {
        if self > other { self - other } else { other - self }
    }

    /// About `factor` times this radius: always larger, and at most `FAR`.
    #[inline(always)]
    fn widened(self, factor: f64) -> Self {
        Self::from_f64(self.to_f64() * factor).next()
    }
}

impl Coordinate for i32 {
    type Vector<S: Simd> = S::i32s;
    const ZERO: Self = 0;
    const FAR: Self = GRID;
    const PADDING: Self = i32::MAX;

    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value as i32
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        f64::from(self)
    }
    #[inline(always)]
    fn next(self) -> Self {
        self.min(GRID - 1) + 1
    }
    fn sort(values: &mut [Self]) {
        values.sort_unstable();
    }
}

impl Coordinate for f64 {
    type Vector<S: Simd> = S::f64s;
    const ZERO: Self = 0.0;
    const FAR: Self = f64::INFINITY;
    const PADDING: Self = f64::INFINITY;

    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }
    #[inline(always)]
    fn next(self) -> Self {
        self.next_up()
    }
    fn sort(values: &mut [Self]) {
        // Integers in the same order sort several times as fast as floats.
        let flip = |bits: i64| bits ^ ((bits >> 63) as u64 >> 1) as i64;
        let mut keys: Vec<i64> = values.iter().map(|value| flip(value.to_bits() as i64)).collect();
        keys.sort_unstable();
        for (value, key) in values.iter_mut().zip(keys) {
            *value = f64::from_bits(flip(key) as u64);
        }
    }
}

/// A vector of snapped values.
pub(crate) type Ints<S> = <i32 as Coordinate>::Vector<S>;

/// The vector that starts at `values[at]`.
#[inline(always)]
pub(crate) fn load<S: Simd, T: Coordinate>(simd: S, values: &[T], at: usize) -> T::Vector<S> {
    T::Vector::<S>::from_slice(simd, &values[at..at + T::Vector::<S>::LEN])
}
