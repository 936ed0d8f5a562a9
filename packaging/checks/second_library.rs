//! Another Rust static library, which allocates and unwinds with its own copy of Rust's runtime.

#[unsafe(no_mangle)]
pub extern "C" fn second_catches_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(vec![1, 2, 3]))).is_err()
}
