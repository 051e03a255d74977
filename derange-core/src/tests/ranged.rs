//! Words from a source with any range.

use super::support::script::random_words;
use super::support::walk::{Walker, law};
use super::support::{derangements, ratio, statistics};
use crate::random::ranged::join_digits;
use crate::random::{Draw, Failed};
use crate::{ErrorKind, Generator, Ranged, derangement};
use rand::{RngExt, TryRng};
use std::cell::Cell;
use std::ops::RangeInclusive;

const RAND_MAX: u64 = (1 << 31) - 1;

const RANGES: [RangeInclusive<u64>; 11] = [
    0..=1,
    1..=3,
    1..=6,
    0..=32767,
    0..=RAND_MAX,
    1..=RAND_MAX - 1,
    0..=RAND_MAX + 1,
    0..=1 << 63,
    1..=u64::MAX,
    0..=u64::MAX,
    u64::MAX - 1..=u64::MAX,
];

fn uniform(range: RangeInclusive<u64>, seed: u64) -> impl FnMut() -> u64 {
    let mut rng = Generator::new(seed, 0);
    move || rng.random_range(range.clone())
}

/// The cause of the first failure within that many words.
fn failure(source: &mut Ranged<impl FnMut() -> u64>, words: usize) -> Option<String> {
    (0..words).find_map(|_| source.try_next_u64().err()).map(|error| error.to_string())
}

/// Whether the numbers of `bits` bits are equally likely, and take more than `least` between them.
fn is_exact(
    bits: u32,
    least: (u64, u64),
    join: impl Fn(&mut Walker) -> Result<Option<u64>, Failed>,
) -> bool {
    let law = law(join);
    (0..1 << bits).all(|word| law.get(&Some(word)) == law.get(&Some(0)))
        && law.keys().flatten().count() == 1 << bits
        && law[&Some(0)] > ratio(least.0, least.1 << bits)
}

#[test]
fn short_words_are_exact_after_every_round() {
    for (base, bits, rounds) in itertools::iproduct!(2..=17, 1..=5, 1..=3) {
        let join = |rng: &mut Walker| join_digits(base.into(), bits, rounds, || rng.below(base));
        assert!(is_exact(bits, ((1 << rounds) - 1, 1 << rounds), join), "{base} {bits} {rounds}");
    }
}

#[test]
fn biased_words_are_rejected() {
    let two_dice = |rng: &mut Walker| Ok(6 * rng.below(6)? + rng.below(6)?);
    assert!(is_exact(4, (1, 2), |rng| two_dice(rng).map(|x| (x < 32).then_some(x / 2))));
    assert!(!is_exact(4, (1, 2), |rng| two_dice(rng).map(|x| Some(x % 16))));
    assert!(!is_exact(4, (1, 2), |rng| two_dice(rng).map(|x| Some(x * 16 / 36))));
    assert!(!is_exact(4, (1, 2), |rng| two_dice(rng).map(|x| (x < 31).then_some(x / 2))));
}

/// Seeded output depends on these.
#[test]
fn whole_words_never_change() {
    // The watch may read ahead, so other values follow those of the word.
    let word = |range: RangeInclusive<u64>, values: &[u64]| {
        let (mut values, mut later) = (values.iter().copied(), uniform(range.clone(), 1));
        let next = || values.next().unwrap_or_else(&mut later);
        let word = Ranged::new(next, range).unwrap().try_next_u64();
        assert_eq!(values.next(), None);
        word.unwrap()
    };
    const MAX: u64 = u64::MAX;
    assert_eq!(word(0..=MAX, &[MAX]), MAX);
    assert_eq!(word(5..=(1 << 32) + 4, &[6, 7]), (1 << 32) + 2);
    assert_eq!(word(0..=RAND_MAX, &[1, 2, RAND_MAX]), (1 << 33) + (2 << 2) + 3);
    // (2^64 − 1)^2 is 1 more than a multiple of 2^64, so only the very last pair is rejected.
    assert_eq!(word(1..=MAX, &[MAX, MAX - 1]), MAX);
    assert_eq!(word(1..=MAX, &[MAX, MAX, 1, MAX]), 1);
    // 6^25 is between 2^64 and 2^65. A first 5 is rejected, and what is left starts a new round.
    assert_eq!(word(1..=6, &[[1; 24].as_slice(), &[4]].concat()), 3);
    assert_eq!(word(1..=6, &[[5].as_slice(), &[1; 25]].concat()), 1_013_562_559_153_831_936);
}

#[test]
fn uniform_sources_pass_and_few_values_are_wasted() {
    for range in RANGES {
        let (calls, size) = (Cell::new(0), u128::from(range.end() - range.start()) + 1);
        for seed in 0..300 {
            let mut next = uniform(range.clone(), seed);
            let counted = || (calls.update(|calls| calls + 1), next()).1;
            assert_eq!(failure(&mut Ranged::new(counted, range.clone()).unwrap(), 300), None);
        }
        let fewest = (1..).find(|&count| size.pow(count) >> 64 != 0).unwrap();
        assert!(calls.get() < 300 * 300 * (fewest + 1), "{range:?}");
    }
}

#[test]
fn derangements_from_any_range_look_uniform() {
    let outcomes = derangements(5);
    for range in RANGES {
        let mut source = Ranged::new(uniform(range.clone(), 1), range.clone()).unwrap();
        let mut counts = vec![0; outcomes.len()];
        for _ in 0..20_000 {
            counts
                [outcomes.binary_search(&derangement::<u32>(&mut source, 5).unwrap()).unwrap()] +=
                1;
        }
        assert!(statistics::fits(&counts, &vec![1.0; outcomes.len()]), "{range:?}");
    }
}

#[test]
fn a_range_needs_two_values() {
    for (least, most) in [(0, 0), (6, 6), (6, 1), (u64::MAX, 0)] {
        let error = Ranged::new(|| 0, least..=most).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_value_outside_the_range_fails_one_draw() {
    for wrong in [0, 7, u64::MAX] {
        let (mut first, mut die) = (Some(wrong), uniform(1..=6, 1));
        let mut source = Ranged::new(|| first.take().unwrap_or_else(&mut die), 1..=6).unwrap();
        assert_eq!(derangement::<u32>(&mut source, 9).unwrap_err().kind(), ErrorKind::Generator);
        let cause = source.take_failure().unwrap().to_string();
        assert!(cause.ends_with(&format!("gave {wrong}, which is outside its range of 1 to 6")));
        assert!(derangement::<u32>(&mut source, 9).is_ok() && source.take_failure().is_none());
    }
}

#[test]
fn a_constant_source_is_refused_for_good() {
    for range in RANGES {
        for value in [*range.start(), range.start().midpoint(*range.end()), *range.end()] {
            let (stuck, mut next) = (Cell::new(true), uniform(range.clone(), 1));
            let next = || if stuck.get() { value } else { next() };
            let mut source = Ranged::new(next, range.clone()).unwrap();
            assert!(failure(&mut source, 1).unwrap().contains("stuck"), "{range:?} {value}");
            stuck.set(false);
            assert!((0..300).all(|_| source.try_next_u64().is_err()));
        }
    }
}

#[test]
fn a_source_that_sticks_later_where_it_is_rejected_fails() {
    let mut values = random_words(1).map(|word| word % 3).take(1000);
    let mut source = Ranged::new(|| values.next().unwrap_or(2), 0..=2).unwrap();
    assert!(failure(&mut source, 30).unwrap().ends_with("at the top of its range of 0 to 2"));
}

#[test]
fn a_range_that_is_too_wide_fails_the_first_word() {
    let cases = [
        (0..=RAND_MAX, 0..=u64::MAX),
        (0..=RAND_MAX, 0..=u32::MAX.into()),
        (0..=RAND_MAX, 0..=5_000_000_000),
        (1..=6, 1..=12),
        (1..=6, 0..=11),
        (7..=12, 0..=12),
    ];
    for ((values, stated), seed) in itertools::iproduct!(cases, 0..50) {
        let mut source = Ranged::new(uniform(values, seed), stated).unwrap();
        assert!(failure(&mut source, 1).unwrap().contains("first 140 values"));
    }
}

#[test]
fn values_that_were_read_ahead_are_used_in_order() {
    for (range, seed) in itertools::iproduct!(RANGES, 0..50) {
        let (least, size) = (*range.start(), u128::from(range.end() - range.start()) + 1);
        let mut source = Ranged::new(uniform(range.clone(), seed), range.clone()).unwrap();
        let mut same = uniform(range, seed);
        for _ in 0..20 {
            let unwatched = join_digits(size, 64, 256, || Ok::<_, Failed>(same() - least));
            assert_eq!(source.try_next_u64().ok(), unwatched.unwrap());
        }
    }
}

#[test]
fn any_stuck_bit_of_a_value_is_refused() {
    for (bit, set) in itertools::iproduct!(0..31, [0, 1]) {
        let mut next = uniform(0..=RAND_MAX, bit);
        let mut source = Ranged::new(|| next() & !(1 << bit) | set << bit, 0..=RAND_MAX).unwrap();
        assert!(failure(&mut source, 86).is_some(), "{bit}");
    }
}
