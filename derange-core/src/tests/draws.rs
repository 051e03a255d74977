//! The draws that the walker takes on trust.

use super::support::script::{Script, random_words};
use super::support::statistics::fits;
use crate::random::{Draw, Failed, multiply};
use crate::{ErrorKind, Generator, below};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::iter::repeat;

#[test]
fn every_value_below_a_bound_has_the_same_number_of_words() {
    // With a bound this large, each value has few enough words to list.
    for bound in [u64::MAX, (1 << 63) + 1, 3 << 61, u64::MAX / 7 + 12345, 1 << 60] {
        for value in random_words(bound).take(300).map(|word| word % bound).chain([0, bound - 1]) {
            let first = (u128::from(value) << 64).div_ceil(bound.into()) as u64;
            let words = (first..=u64::MAX).take_while(|&word| multiply(word, bound).0 == value);
            let accepted = words.filter(|&word| Script::new([word]).below(bound) == Ok(value));
            assert_eq!(accepted.count() as u128, (1 << 64) / u128::from(bound));
        }
    }
}

#[test]
fn a_modulo_draw_is_rejected_where_ours_passes() {
    let bound = 3 << 62;
    let thirds = |draw: &dyn Fn(&mut Generator) -> u64| {
        let (mut counts, mut rng) = ([0; 3], Generator::new(1, 0));
        (0..3000).for_each(|_| counts[(draw(&mut rng) >> 62) as usize] += 1);
        fits(&counts, &[1.0; 3])
    };
    assert!(thirds(&|rng| below(rng, bound).unwrap()));
    assert!(!thirds(&|rng| rng.word().unwrap() % bound));
}

#[test]
fn a_rejected_word_is_replaced_and_a_stuck_generator_is_reported() {
    let mut script = Script::new([0, 0, u64::MAX]);
    assert_eq!((script.below(3), script.used), (Ok(2), 3));
    assert_eq!(below(&mut Script::new(repeat(0)), 3).unwrap_err().kind(), ErrorKind::Generator);
    assert_eq!(below(&mut Script::new([]), 0).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_coin_reads_on_until_it_is_sure() {
    const THIRD: u64 = 0x5555_5555 << 32;
    let flip = |words: &[u64]| {
        let mut script = Script::new(words.to_vec());
        (script.chance(1, 3), script.used)
    };
    assert_eq!(flip(&[THIRD - 1]), (Ok(true), 1));
    assert_eq!(flip(&[THIRD + (1 << 32)]), (Ok(false), 1));
    assert_eq!(flip(&[THIRD, THIRD, THIRD - 1]), (Ok(true), 3));
    assert_eq!(flip(&[THIRD, THIRD, THIRD + (1 << 32)]), (Ok(false), 3));
    assert_eq!(flip(&[THIRD; 1000]).0, Err(Failed));
    assert_eq!(Script::new([0]).chance(0, 5), Ok(false));
    assert_eq!(Script::new([u64::MAX]).chance(5, 5), Ok(true));
}

#[test]
fn big_draws_are_uniform_in_their_high_and_low_digits() {
    let bound = BigUint::from(5u8) << 126;
    let (mut counts, mut rng) = ([0; 20], Generator::new(1, 0));
    for _ in 0..20_000 {
        let value = rng.below_big(&bound).unwrap();
        counts[((&value >> 126u8) * 4u8 + value % 4u8).to_usize().unwrap()] += 1;
    }
    assert!(fits(&counts, &[1.0; 20]));
}

#[test]
fn a_retry_loop_notices_a_short_cycle() {
    let mut script = Script::new(random_words(1).take(1000).cycle());
    assert_eq!(script.until(u64::MAX, |rng| rng.word().map(|_| None::<()>)), Err(Failed));
    assert!(script.used < 1_000_000);
}
