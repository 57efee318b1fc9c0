//! Lets the compiler use wider vectors than every CPU of its kind has.

/// Runs `work`, compiled for AVX2 if the CPU has that. This holds only for what is inlined into it.
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the CPU has AVX2, as was just checked.
        return unsafe { with_avx2(work) };
    }
    work()
}
