//! Size limits. Past one, a call fails at once with [`ErrorKind::Limit`](crate::ErrorKind::Limit).

/// The most elements in a permutation of `u32` indices.
pub const MAX_N: usize = u32::MAX as usize;

/// The most elements for !n and the other counts that are products.
pub const MAX_COUNT_N: usize = 1_000_000;

/// The most elements for Mikawa and Tanaka's algorithm as printed, which takes O(n² log n) time.
pub const MAX_PRINTED_N: usize = 100_000;

/// The most moves that a Markov chain will attempt in one call: Mendonça's, or that for k each.
pub const MAX_ATTEMPTS: u64 = 1 << 40;

/// The most elements for counting permutations by their number of cycles.
pub const MAX_STIRLING_N: usize = 10_000;

/// The most elements for lexicographic ranks.
pub const MAX_RANK_N: usize = 100_000;

/// The most elements for ranks among the permutations with a given number of cycles.
pub const MAX_CYCLE_RANK_N: usize = 2_000;

/// The most elements for groups and rules.
pub const MAX_RULES_N: usize = 10_000_000;

/// The most different pairs that rules may forbid; and likewise allow, require, or give a cost.
pub const MAX_FORBIDDEN: usize = 100_000_000;

/// The most images for each element.
pub const MAX_K_EACH: usize = 1_000;

/// The most matches in one draw from a plan, which is n times k; and the most targets.
pub const MAX_PLAN_MATCHES: usize = 10_000_000;

/// The most pairs that the rules of a plan may name: forbidden, allowed, required or with a cost.
pub const MAX_PLAN_PAIRS: usize = 100_000_000;

/// The most bytes that a plan holds in the tables of its exact methods. A method that would pass
/// this is passed over, and nothing fails. The rest of a plan is in proportion to its rules.
pub const MAX_PLAN_BYTES: usize = 1_000_000_000;

/// The most elements for counting permutations under groups.
pub const MAX_GROUPED_COUNT_N: usize = 2_000;
