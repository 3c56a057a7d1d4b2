//! AVX2, SSE4.2, NEON and plain code, from `fearless_simd`.

use fearless_simd::{Select, SimdBase, SimdInt, SimdMask};

use super::{Integers, Simd, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Fearless<S>(pub S);

impl<S: fearless_simd::Simd> Simd for Fearless<S> {
    type Ints = S::i32s;
    type Floats = S::f64s;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }
}

impl<S: fearless_simd::Simd, V: SimdBase<S>> Vector<Fearless<S>> for V {
    type Element = V::Element;
    type Mask = V::Mask;
    const LEN: usize = V::LEN;

    #[inline(always)]
    fn splat(simd: Fearless<S>, value: V::Element) -> Self {
        V::splat(simd.0, value)
    }
    #[inline(always)]
    fn load(simd: Fearless<S>, values: &[V::Element]) -> Self {
        V::from_slice(simd.0, &values[..V::LEN])
    }
    #[inline(always)]
    fn store(self, slots: &mut [V::Element]) {
        self.store_slice(&mut slots[..V::LEN]);
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        SimdBase::min(self, other)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        SimdBase::max(self, other)
    }
    #[inline(always)]
    fn gap(self, other: Self) -> Self {
        (self - other).abs()
    }
    #[inline(always)]
    fn largest(self) -> V::Element {
        self.reduce_max()
    }
    #[inline(always)]
    fn below(self, other: Self) -> V::Mask {
        self.simd_lt(other)
    }
    #[inline(always)]
    fn bits_below(self, other: Self) -> u32 {
        self.simd_lt(other).to_bitmask() as u32
    }
    #[inline(always)]
    fn select(mask: V::Mask, yes: Self, no: Self) -> Self {
        mask.select(yes, no)
    }
    #[inline(always)]
    fn compress(self, mask: V::Mask) -> Self {
        SimdBase::compress(self, mask)
    }
}

impl<S, V> Integers<Fearless<S>> for V
where
    S: fearless_simd::Simd,
    V: SimdInt<S, Element = i32, Mask: SimdMask<S, Ints = V>>,
{
    #[inline(always)]
    fn plus_one_where(self, mask: <V as SimdBase<S>>::Mask) -> Self {
        self - mask.to_vector()
    }
    #[inline(always)]
    fn sum(self) -> i32 {
        self.reduce_sum()
    }
    #[inline(always)]
    fn ordered(self, other: Self) -> (Self, Self) {
        (SimdBase::min(self, other), SimdBase::max(self, other))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        SimdBase::interleave(self, other)
    }
}
