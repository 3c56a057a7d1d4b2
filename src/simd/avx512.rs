//! AVX-512, from Skylake on. `fearless_simd` asks for Ice Lake's extensions, which the kernel does
//! not use, and which the Skylake and Cascade Lake processors of many clusters lack.
//!
//! This is the crate's only `unsafe`. An intrinsic is sound where the processor has it. A vector
//! can only be made from an [`Avx512`], and that only by detecting the features.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::{Add, Sub};

use super::{Integers, Simd, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

/// One list, so that what is detected is what is compiled for.
macro_rules! features {
    ($($feature:tt)*) => {
        impl Avx512 {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }
        }

        #[inline]
        $(#[target_feature(enable = $feature)])*
        fn with_features<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
    };
}
features!("avx512f" "avx512bw" "avx512dq" "avx512vl" "bmi1" "bmi2" "lzcnt" "popcnt");

/// Methods that call intrinsics on registers.
macro_rules! intrinsics {
    ($(fn $name:ident $arguments:tt -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $arguments -> $output {
            // SAFETY: each has a vector or an `Avx512` among its arguments.
            unsafe { $body }
        }
    )*};
}

impl Simd for Avx512 {
    type Ints = Ints;
    type Floats = Floats;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` shows that the features were detected.
        unsafe { with_features(work) }
    }
}

/// A vector type, from its register and the intrinsic for each operation.
macro_rules! vector {
    (
        $name:ident($register:ty) = [$element:ty; $len:literal], $mask:ty:
        $splat:ident $add:ident $sub:ident $min:ident $max:ident $abs:ident $largest:ident
        $below:ident $blend:ident $compress:ident
    ) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub(crate) struct $name($register);

        const _: () = assert!(size_of::<$name>() == size_of::<[$element; $len]>());

        impl Add for $name {
            type Output = Self;
            intrinsics! { fn add(self, other: Self) -> Self { Self($add(self.0, other.0)) } }
        }

        impl Sub for $name {
            type Output = Self;
            intrinsics! { fn sub(self, other: Self) -> Self { Self($sub(self.0, other.0)) } }
        }

        impl Vector<Avx512> for $name {
            type Element = $element;
            type Mask = $mask;
            const LEN: usize = $len;

            #[inline(always)]
            fn load(_: Avx512, values: &[$element]) -> Self {
                // SAFETY: the slice is as large as a vector, and any bits make one.
                unsafe { values[..$len].as_ptr().cast::<Self>().read_unaligned() }
            }
            #[inline(always)]
            fn store(self, slots: &mut [$element]) {
                // SAFETY: as for `load`.
                unsafe { slots[..$len].as_mut_ptr().cast::<Self>().write_unaligned(self) }
            }
            #[inline(always)]
            fn bits_below(self, other: Self) -> u32 {
                self.below(other).into()
            }
            intrinsics! {
                fn splat(_: Avx512, value: $element) -> Self { Self($splat(value)) }
                fn min(self, other: Self) -> Self { Self($min(self.0, other.0)) }
                fn max(self, other: Self) -> Self { Self($max(self.0, other.0)) }
                fn gap(self, other: Self) -> Self { Self($abs($sub(self.0, other.0))) }
                fn largest(self) -> $element { $largest(self.0) }
                fn below(self, other: Self) -> $mask { $below(self.0, other.0) }
                fn select(mask: $mask, yes: Self, no: Self) -> Self { Self($blend(mask, no.0, yes.0)) }
                // Merging, since zeroing waits on the old register on some AMD processors.
                fn compress(self, mask: $mask) -> Self { Self($compress(self.0, mask, self.0)) }
            }
        }
    };
}

vector! {
    Ints(__m512i) = [i32; 16], __mmask16:
    _mm512_set1_epi32 _mm512_add_epi32 _mm512_sub_epi32 _mm512_min_epi32 _mm512_max_epi32
    _mm512_abs_epi32 _mm512_reduce_max_epi32 _mm512_cmplt_epi32_mask _mm512_mask_blend_epi32
    _mm512_mask_compress_epi32
}

vector! {
    Floats(__m512d) = [f64; 8], __mmask8:
    _mm512_set1_pd _mm512_add_pd _mm512_sub_pd _mm512_min_pd _mm512_max_pd
    _mm512_abs_pd _mm512_reduce_max_pd _mm512_cmplt_pd_mask _mm512_mask_blend_pd
    _mm512_mask_compress_pd
}

impl Integers<Avx512> for Ints {
    intrinsics! {
        fn plus_one_where(self, mask: __mmask16) -> Self {
            Self(_mm512_mask_sub_epi32(self.0, mask, self.0, _mm512_set1_epi32(-1)))
        }
        fn sum(self) -> i32 { _mm512_reduce_add_epi32(self.0) }
        // Intel has one port for minima and maxima. The maximum is also the exclusive or of both
        // values and their minimum, which another port can find meanwhile.
        fn ordered(self, other: Self) -> (Self, Self) {
            let low = _mm512_min_epi32(self.0, other.0);
            (Self(low), Self(_mm512_ternarylogic_epi32::<0x96>(self.0, other.0, low)))
        }
        fn interleave(self, other: Self) -> (Self, Self) {
            let low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            let high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
            (
                Self(_mm512_permutex2var_epi32(self.0, low, other.0)),
                Self(_mm512_permutex2var_epi32(self.0, high, other.0)),
            )
        }
    }
}
