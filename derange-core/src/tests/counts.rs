use super::support::{by_cycle_type, has_shape, shapes};
use crate::{BigUint, count};

#[test]
fn counts_match_brute_force() {
    for n in 0..=9 {
        let types = by_cycle_type(n);
        let total = |keep: &dyn Fn(&[u32]) -> bool| -> BigUint {
            types.iter().filter(|pair| keep(pair.0)).map(|pair| pair.1.len()).sum()
        };
        assert_eq!(count::subfactorial(n).unwrap(), total(&|lengths| !lengths.contains(&1)));
        for (m, r) in shapes(n) {
            assert_eq!(
                count::with_cycles(n, m, r).unwrap(),
                total(&|lengths| has_shape(lengths, m, r))
            );
        }
        for k in 0..n + 2 {
            let expected =
                total(&|lengths| lengths.iter().filter(|&&length| length == 1).count() == k);
            assert_eq!(count::with_fixed_points(n, k).unwrap(), expected);
        }
        for (lengths, members) in &types {
            let reversed: Vec<_> = lengths.iter().rev().copied().collect();
            assert_eq!(count::with_cycle_type(&reversed).unwrap(), members.len().into());
        }
    }
}

#[test]
fn the_published_values_come_out() {
    for (n, m, known) in [(6, 2, 130u32), (7, 2, 924), (8, 1, 5040), (8, 3, 2380), (8, 4, 105)] {
        assert_eq!(count::with_cycles(n, m, 2).unwrap(), known.into());
    }
    let all = count::subfactorial(64).unwrap();
    for (m, millionths) in (1..).zip([42473u32, 157677, 258772, 253301, 167635, 80400, 29200, 8274])
    {
        let share = (count::with_cycles(64, m, 2).unwrap() * 2_000_000u32 / &all + 1u8) / 2u8;
        assert_eq!(share, millionths.into());
    }
}

#[test]
fn a_shape_whose_size_overflows_counts_nothing() {
    assert_eq!(count::with_cycles(10, usize::MAX, usize::MAX).unwrap(), BigUint::ZERO);
    assert_eq!(count::with_cycles(0, 0, usize::MAX).unwrap(), BigUint::ONE);
}
