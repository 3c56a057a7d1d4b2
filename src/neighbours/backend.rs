//! The choice of instruction set, made at run time.

use std::sync::OnceLock;

use fearless_simd::Level;

/// The instruction sets that the kernel is compiled for. A token proves that the processor runs it.
#[derive(Clone, Copy)]
pub(crate) enum Backend {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Sse42(fearless_simd::Sse4_2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Portable(fearless_simd::Fallback),
}

impl Backend {
    /// Those that this processor runs, best first, by name.
    pub fn available() -> Vec<(&'static str, Self)> {
        let (best, mut found) = (Level::new(), Vec::new());
        #[cfg(target_arch = "x86_64")]
        {
            found.extend(best.as_avx512().map(|token| ("avx512", Self::Avx512(token))));
            found.extend(best.as_avx2().map(|token| ("avx2", Self::Avx2(token))));
            found.extend(best.as_sse4_2().map(|token| ("sse4.2", Self::Sse42(token))));
        }
        #[cfg(target_arch = "aarch64")]
        found.extend(best.as_neon().map(|token| ("neon", Self::Neon(token))));
        found.push(("portable", Self::Portable(fearless_simd::Fallback::new())));
        found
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
    ($backend:expr, $simd:ident => $work:expr) => {{
        use $crate::neighbours::backend::Backend;
        match $backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Backend::Sse42($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            Backend::Portable($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
        }
    }};
}
pub(crate) use dispatch;
