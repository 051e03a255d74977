//! Lazy derangements: that they are derangements, and how random they look.

use super::support::script::{Script, word_giving};
use super::support::statistics::{FALSE_ALARM, fits, p_value};
use super::support::{cycle_lengths, fixed_points, laws};
use crate::kernel::Simd;
use crate::lazy::{LARGEST_TABLE, ROUNDS};
use crate::{ErrorKind, Generator, Lazy, approx_lazy, derangement};

/// Just above the table's limit, and on both sides of odd and even powers of two.
const SIZES: [u64; 12] = [
    LARGEST_TABLE + 1,
    1 << 17,
    (1 << 17) + 1,
    (1 << 18) - 1,
    (1 << 18) + 1,
    (1 << 32) - 1,
    (1 << 32) + 1,
    1_000_000_000_000,
    (1 << 62) + 1,
    (1 << 63) - 1,
    (1 << 63) + 1,
    u64::MAX,
];

fn lazy(seed: u64, n: u64) -> Lazy {
    approx_lazy(&mut Generator::new(seed, 0), n).unwrap()
}

fn images(lazy: &Lazy, elements: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut elements = Vec::from_iter(elements);
    lazy.images(&mut elements).unwrap();
    elements
}

fn whole(lazy: &Lazy) -> Vec<u32> {
    images(lazy, 0..lazy.n()).into_iter().map(|image| image as u32).collect()
}

#[test]
fn whole_permutations_are_derangements_that_preimages_undo() {
    for n in [0, 2, 3, 1000, LARGEST_TABLE, 10_000_000].into_iter().chain(SIZES[..5].to_vec()) {
        let lazy = lazy(n, n);
        let mut all = images(&lazy, 0..n);
        assert!(all.iter().zip(0..).all(|(&image, i)| image != i), "{n}");
        lazy.preimages(&mut all).unwrap();
        assert!(all.into_iter().eq(0..n), "{n}");
    }
}

#[test]
fn a_table_is_the_exact_sampler_s_draw() {
    for n in [2, 77, LARGEST_TABLE] {
        assert_eq!(Ok(whole(&lazy(5, n))), derangement(&mut Generator::new(5, 0), n as usize));
    }
}

#[test]
fn every_level_and_length_agrees_with_single_elements() {
    for n in SIZES {
        let elements = Vec::from_iter((0..300).flat_map(|i| [i, n - 1 - i]));
        let one = lazy(1, n);
        let expected = Vec::from_iter(elements.iter().map(|&x| one.image(x).unwrap()));
        for (&x, &image) in elements.iter().zip(&expected) {
            assert!(image != x && one.preimage(image) == Ok(x));
        }
        for simd in [Simd::Portable, Simd::Avx2, Simd::Avx512] {
            let lazy = Lazy::draw(&mut Generator::new(1, 0), simd, n, ROUNDS).unwrap();
            for len in (0..70).chain([255, 256, 257, 600]) {
                assert_eq!(images(&lazy, elements[..len].to_vec()), expected[..len]);
            }
        }
    }
}

#[test]
fn the_ends_of_cycles_are_joined_at_the_greatest_size() {
    // With no rounds, the runs are the cycles. The first try fails, with a length of 1.
    let n = u64::MAX;
    let draws = [(0, n), (1, n), (n - 6, n - 2), (2, 3)];
    let mut rng = Script::new(draws.map(|(value, bound)| word_giving(value, bound)));
    let lazy = Lazy::draw(&mut rng, Simd::HIGHEST, n, 0).unwrap();
    let elements = [0, 1, 2, n - 4, n - 3, n - 2, n - 1];
    let mut found = images(&lazy, elements);
    assert_eq!(found, [1, 0, 3, 2, n - 2, n - 1, n - 3]);
    lazy.preimages(&mut found).unwrap();
    assert_eq!(found, elements);
}

#[test]
fn bad_input_changes_nothing() {
    assert_eq!(
        approx_lazy(&mut Generator::new(1, 0), 1).unwrap_err().kind(),
        ErrorKind::Impossible
    );
    for n in [0, 10, 1 << 40, u64::MAX] {
        let (lazy, given) = (lazy(1, n), [0, 1, 2, n, 3]);
        for map in [Lazy::images, Lazy::preimages] {
            let mut elements = given;
            assert_eq!(map(&lazy, &mut elements).unwrap_err().kind(), ErrorKind::InvalidArgument);
            assert_eq!(elements, given);
        }
    }
}

#[test]
fn a_stuck_generator_is_reported() {
    // These words give lengths of 1 for ever, and lengths of 2.
    for word in [1, 3] {
        let failure = approx_lazy(&mut Script::new(std::iter::repeat(word)), 1 << 63).unwrap_err();
        assert_eq!(failure.kind(), ErrorKind::Generator);
    }
}

#[test]
fn cycles_and_parity_follow_their_laws() {
    let n = LARGEST_TABLE + 1;
    let law = laws::cycles(n as usize);
    let (mut cycles, mut parity) = (vec![0; law.len()], [0; 2]);
    for seed in 0..600 {
        let images = whole(&lazy(seed, n));
        assert_eq!(fixed_points(&images), 0);
        let count = cycle_lengths(&images).len();
        cycles[count] += 1;
        parity[count % 2] += 1;
    }
    assert!(fits(&cycles, &law) && fits(&parity, &[1.0; 2]));
}

/// How many numbers below `n` have each value in the `bits` bits from `shift` up.
fn digit_weights(n: u64, shift: u32, bits: u32) -> Vec<f64> {
    let (n, run, period) = (u128::from(n), 1u128 << shift, 1u128 << (shift + bits));
    let weight = |digit| n / period * run + (n % period).saturating_sub(digit * run).min(run);
    (0..1 << bits).map(|digit| weight(digit) as f64).collect()
}

/// The p-values of tests that pairs are independent and uniform below `n`: the joint counts of
/// each hexadecimal digit, the counts of each 12 bits of the difference, and how many are close.
fn independence(n: u64, pairs: &[(u64, u64)]) -> Vec<f64> {
    let test = |weights: Vec<f64>, cell: &dyn Fn(u64, u64) -> u64| {
        let mut counts = vec![0; weights.len()];
        pairs.iter().for_each(|&(u, v)| counts[cell(u, v) as usize] += 1);
        p_value(&counts, &weights)
    };
    let width = (n - 1).ilog2() + 1;
    let joint = (0..=width - 4).rev().step_by(4).chain([0]).map(|shift| {
        let one = digit_weights(n, shift, 4);
        let weights = one.iter().flat_map(|a| one.iter().map(move |b| a * b)).collect();
        test(weights, &|u, v| (u >> shift & 15) << 4 | v >> shift & 15)
    });
    let differences = (0..=width - 12).rev().step_by(6).chain([0]).map(|shift| {
        let difference = |u: u64, v: u64| if v >= u { v - u } else { n - (u - v) };
        test(digit_weights(n, shift, 12), &|u, v| difference(u, v) >> shift & 4095)
    });
    // A narrow network keeps a small difference with probability about 1/n for each four rounds.
    let mut close = vec![1.0; 8];
    close[0] = n as f64 - 7.0;
    let is_enough = pairs.len() as u64 / 2 >= n;
    let close = is_enough.then(|| test(close, &|u, v| if u ^ v < 8 { u ^ v } else { 0 }));
    // Where chance should give no such pair, each one is evidence by itself.
    let near = pairs.iter().filter(|&&(u, v)| (1..8).contains(&(u ^ v))).count() as i32;
    let expected = 7.0 * pairs.len() as f64 / n as f64;
    let close = close.unwrap_or_else(|| poisson_tail(expected, near));
    joint.chain(differences).chain([close]).collect()
}

/// Chernoff's bound on the chance that a Poisson count with that mean is at least `seen`.
fn poisson_tail(mean: f64, seen: i32) -> f64 {
    let count = f64::from(seen);
    if count <= mean { 1.0 } else { (count - mean + count * (mean / count).ln()).exp() }
}

const KINDS: [&str; 4] = ["element and image", "neighbours", "strided", "related seeds"];

/// For each of [`KINDS`], the least p-value at any size, times the number of tests. Each test has
/// up to `count` pairs, from as few seeds as can give that many.
fn least_p_values(rounds: usize, count: u64) -> [f64; 4] {
    let mut found = [const { Vec::new() }; 4];
    for n in SIZES {
        // The narrowest networks are the weakest, so they get most of the time.
        let count = if n < 1 << 20 { count } else { count / 16 };
        let each = count.min(n / 4);
        let draw = |seed, stream| {
            Lazy::draw(&mut Generator::new(seed, stream), Simd::HIGHEST, n, rounds).unwrap()
        };
        let mut test = |kind: usize, lists: &dyn Fn(u64) -> [Vec<u64>; 2]| {
            let seeds = (0..count / each).map(|i| (n % 1000 * 1000 + i) * 2);
            let pairs = seeds.map(lists).flat_map(|[u, v]| u.into_iter().zip(v));
            found[kind].extend(independence(n, &Vec::from_iter(pairs)));
        };
        test(0, &|seed| {
            // Distinct and uniform elements, from an unrelated draw of full quality.
            let elements = images(&lazy(!seed, n), 0..each);
            [images(&draw(seed, 0), elements.clone()), elements]
        });
        let half = (n - 1).ilog2() / 2;
        for stride in [1, 2, 1000, 1 << half, 2 << half, 1 << (n.ilog2() - 1)] {
            let firsts = (0..each).map(|i| i / stride * stride * 2 + i % stride);
            test(if stride == 1 { 1 } else { 2 }, &|seed| {
                [0, stride].map(|step| images(&draw(seed, 0), firsts.clone().map(|x| x + step)))
            });
        }
        for (other_seed, other_stream) in [(1, 0), (0, 1)] {
            test(3, &|seed| {
                [draw(seed, 0), draw(seed + other_seed, other_stream)].map(|d| images(&d, 0..each))
            });
        }
    }
    found.map(|all| all.iter().fold(1f64, |least, &p| least.min(p * all.len() as f64)))
}

#[test]
fn images_look_independent_with_half_the_rounds_but_not_with_too_few() {
    let passes = |rounds| least_p_values(rounds, 200_000).map(|p| p > FALSE_ALARM);
    assert_eq!([passes(ROUNDS), passes(ROUNDS / 2)], [[true; 4]; 2]);
    assert_eq!(passes(1), [false; 4]);
    assert!(passes(2).contains(&false));
}

#[test]
#[ignore = "takes about five minutes"]
fn soak_the_rounds() {
    println!("\n### Rounds of a lazy derangement\n");
    println!("| rounds | {} |\n|---|---|---|---|---|", KINDS.join(" | "));
    for rounds in (1..=6).chain([ROUNDS]) {
        let found = least_p_values(rounds, 1 << 24);
        println!(
            "| {rounds} | {} |",
            found
                .map(|p| match p {
                    0.0 => "0".into(),
                    ..1e-3 => format!("{p:.0e}"),
                    _ => format!("{p:.3}"),
                })
                .join(" | ")
        );
        assert!(rounds < ROUNDS / 2 || found.iter().all(|&p| p > FALSE_ALARM));
    }
}
