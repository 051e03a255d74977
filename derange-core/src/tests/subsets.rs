use super::support::script::{Script, random_words};
use super::support::{Sampler, cases, permutations};
use crate::random::Draw;
use crate::{ErrorKind, Result, kpermutation, ksubset};
use itertools::Itertools;
use proptest::prelude::*;
use std::collections::HashMap;

fn narrow(values: Result<Vec<u64>>) -> Result<Vec<u32>> {
    Ok(values?.into_iter().map(|value| value as u32).collect())
}

#[test]
fn sequences_and_sets_are_uniform() {
    for (n, k) in (0..=6).flat_map(|n| (0..=n).map(move |k| (n, k))) {
        let sequences: Vec<_> =
            permutations(n, |_| true).iter().map(|all| all[..k].to_vec()).dedup().collect();
        let sets: Vec<_> = (0..n as u32).combinations(k).collect();
        let both: [(Sampler, _); 2] = [
            (sampler!(|rng, n| narrow(kpermutation(rng, n as u64, k))), sequences),
            (sampler!(|rng, n| narrow(ksubset(rng, n as u64, k))), sets),
        ];
        for (sampler, outcomes) in both {
            assert!(
                sampler.is_exactly_uniform(n, &outcomes) && sampler.looks_uniform(n, &outcomes)
            );
        }
    }
}

#[test]
fn more_than_all_is_refused() {
    assert_eq!(ksubset(&mut Script::new([]), 3, 4).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

proptest! {
    #![proptest_config(cases(600))]

    /// Small words crowd the positions together, which forces collisions and full buckets.
    #[test]
    fn every_array_and_sort_gives_the_plain_result(seed: u64, bits in 0..64u32, k in 0..400usize, shift in 0..3u32) {
        let n = (random_words(!seed).next().unwrap() >> bits).max(k as u64);
        let words = random_words(seed).map(move |word| word >> (shift * 5));
        let (mut rng, mut moved) = (Script::new(words.clone()), HashMap::new());
        let mut second = None;
        let step = |i: u64| {
            let offset = second.take().unwrap_or_else(|| {
                if n > 1 << 29 || i + 1 == k as u64 {
                    return rng.below(n - i).unwrap();
                }
                let both = rng.below((n - i) * (n - i - 1)).unwrap();
                second = Some(both % (n - i - 1));
                both / (n - i - 1)
            });
            let displaced = *moved.get(&i).unwrap_or(&i);
            moved.insert(i + offset, displaced).unwrap_or(i + offset)
        };
        let mut expected: Vec<u64> = (0..k as u64).map(step).collect();
        prop_assert_eq!(&kpermutation(&mut Script::new(words.clone()), n, k).unwrap(), &expected);
        expected.sort_unstable();
        prop_assert_eq!(ksubset(&mut Script::new(words), n, k).unwrap(), expected);
    }
}
