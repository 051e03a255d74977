//! Size limits. Past one, a call fails at once with [`ErrorKind::Limit`](crate::ErrorKind::Limit).

/// The most elements in a permutation of `u32` indices.
pub const MAX_N: usize = u32::MAX as usize;
