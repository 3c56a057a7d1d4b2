//! The choice of instruction set, made at run time.

use std::sync::OnceLock;

use fearless_simd::Level;

#[cfg(target_arch = "x86_64")]
use super::avx512::Avx512;
use super::fearless::Fearless;

/// The instruction sets that the kernel is compiled for.
#[derive(Clone, Copy)]
pub(crate) enum Backend {
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(Fearless<fearless_simd::Avx2>),
    #[cfg(target_arch = "x86_64")]
    Sse42(Fearless<fearless_simd::Sse4_2>),
    #[cfg(target_arch = "aarch64")]
    Neon(Fearless<fearless_simd::Neon>),
    Portable(Fearless<fearless_simd::Fallback>),
}

impl Backend {
    /// Those that this processor runs, best first, by name.
    pub fn available() -> Vec<(&'static str, Self)> {
        let all = [
            #[cfg(target_arch = "x86_64")]
            ("avx512", Avx512::detect().map(Self::Avx512)),
            #[cfg(target_arch = "x86_64")]
            ("avx2", Level::new().as_avx2().map(Fearless).map(Self::Avx2)),
            #[cfg(target_arch = "x86_64")]
            ("sse4.2", Level::new().as_sse4_2().map(Fearless).map(Self::Sse42)),
            #[cfg(target_arch = "aarch64")]
            ("neon", Level::new().as_neon().map(Fearless).map(Self::Neon)),
            ("portable", Some(Self::Portable(Fearless(fearless_simd::Fallback::new())))),
        ];
        all.into_iter().filter_map(|(name, backend)| Some((name, backend?))).collect()
    }

    /// The best, or the one that `LAGWEAVE_SIMD` names if the processor runs it.
    pub fn chosen() -> (&'static str, Self) {
        static CHOSEN: OnceLock<(&str, Backend)> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let (found, wanted) =
                (Self::available(), std::env::var("LAGWEAVE_SIMD").unwrap_or_default());
            *found.iter().find(|(name, _)| *name == wanted).unwrap_or(&found[0])
        })
    }
}

/// Evaluate an expression with a backend's token, compiled for its instruction set. Only what is
/// inlined into the expression is: other functions must call `vectorize` themselves.
macro_rules! dispatch {
    (@compiled_for $simd:ident, $work:expr) => {
        $crate::simd::Simd::vectorize($simd, #[inline(always)] || $work)
    };
    ($backend:expr, $simd:ident => $work:expr) => {{
        use $crate::simd::Backend;
        match $backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512($simd) => dispatch!(@compiled_for $simd, $work),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2($simd) => dispatch!(@compiled_for $simd, $work),
            #[cfg(target_arch = "x86_64")]
            Backend::Sse42($simd) => dispatch!(@compiled_for $simd, $work),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon($simd) => dispatch!(@compiled_for $simd, $work),
            Backend::Portable($simd) => dispatch!(@compiled_for $simd, $work),
        }
    }};
}
pub(crate) use dispatch;
