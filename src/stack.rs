//! Room on the call stack, so that walks over terms can be written as plain recursion.

/// A walk over a term of at most this size needs no check: it fits in `RESERVE`.
pub const SHALLOW: u32 = 32;

const RESERVE: usize = 512 << 10;
const SEGMENT: usize = 16 << 20;

/// Runs `work`, on a new stack segment if this one is nearly full.
#[inline]
pub fn guard<T>(work: impl FnOnce() -> T) -> T {
    if is_low() { grow(work) } else { work() }
}

#[inline(always)]
pub fn is_low() -> bool {
    stacker::remaining_stack().is_none_or(|bytes| bytes < RESERVE)
}

/// Runs `work` on a new stack segment.
#[cold]
#[inline(never)]
pub fn grow<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, work)
}

/// Runs `work`, which cannot call `guard` itself, with at least `bytes` of stack.
pub fn reserve<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes + RESERVE, bytes + 2 * RESERVE, work)
}
