use super::support::{fixed_points, permutations};
use crate::notation::*;

#[test]
fn conversions_invert_each_other() {
    for permutation in (0..=7).flat_map(|n| permutations(n, |_| true)) {
        assert_eq!(from_standard(&to_standard(&permutation).unwrap()).unwrap(), permutation);
        let (elements, lengths) = to_cycles(&permutation).unwrap();
        assert_eq!(from_cycles(&elements, &lengths).unwrap(), permutation);
        assert_eq!(check_derangement(&permutation).is_ok(), fixed_points(&permutation) == 0);
    }
}

#[test]
fn faults_are_named() {
    let cause = |result: crate::Result<Vec<u32>>| result.unwrap_err().to_string();
    assert_eq!(cause(to_standard(&[1, 3, 0])), "entry 1 is 3, which is not below n = 3");
    assert_eq!(cause(from_standard(&[1, 0, 1])), "entry 2 repeats the value 1");
    assert_eq!(cause(from_cycles(&[0, 1], &[2, 0])), "cycle 1 has length 0");
    assert_eq!(cause(from_cycles(&[0, 1], &[3])), "the lengths add up to 3, not to n = 2");
    assert_eq!(check_derangement(&[1, 0, 2]).unwrap_err().to_string(), "entry 2 is a fixed point");
}

#[test]
fn large_permutations_convert_too() {
    let rng = &mut crate::Generator::new(1, 0);
    for cycles in [1, 20, 5000, 140_000] {
        let permutation = crate::with_cycles(rng, 150_001, cycles, 1).unwrap();
        assert_eq!(from_standard(&to_standard(&permutation).unwrap()).unwrap(), permutation);
        assert_eq!(to_cycles(&permutation).unwrap().1.len(), cycles);
    }
}
