//! Exact laws of a uniform derangement, as weights.

pub const CELLS: usize = 64;

/// Entry k is d(n, k)/n!, from d(n, k) = (n − 1)(d(n − 1, k) + d(n − 2, k − 1)).
pub fn cycles(n: usize) -> Vec<f64> {
    let (mut older, mut newer) = ([0.0; CELLS], [0.0; CELLS]);
    older[0] = 1.0;
    for m in 2..=n {
        let entry = |k: usize| {
            if k == 0 { 0.0 } else { ((m - 1) as f64 * newer[k] + older[k - 1]) / m as f64 }
        };
        (older, newer) = (newer, std::array::from_fn(entry));
    }
    newer.to_vec()
}

/// Entry j is q(n − 2j)/(2^j j!), where q(m) is the share of permutations of m with no cycle
/// shorter than 3.
pub fn two_cycles(n: usize) -> Vec<f64> {
    let mut q = vec![1.0, 0.0, 0.0];
    for m in 3..=n {
        q.push(((m - 1) as f64 * q[m - 1] + q[m - 3]) / m as f64);
    }
    let weight = |j: usize| (1..=j).fold(q[n - 2 * j], |weight, i| weight / (2 * i) as f64);
    (0..CELLS).map(|j| if 2 * j <= n { weight(j) } else { 0.0 }).collect()
}
