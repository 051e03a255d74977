//! The tuned kernel equals a plain rendering of the algorithm, word for word, on every path.

use super::support::script::{Script, random_words, word_giving};
use super::support::{derangements, fixed_points};
use crate::foreign::{self, Family, Simd};
use crate::random::Draw;
use crate::{Derange, ErrorKind, Generator, Result, Source, derangement};
use itertools::Itertools;
use std::iter::repeat;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

const LEVELS: [Simd; 3] = [Simd::Portable, Simd::Avx2, Simd::Avx512];
const FAMILIES: [Family; 3] = [Family::Derangements, Family::Cycles, Family::Permutations];

/// For each size up to six, the index sequences that derange it, in lexicographic order.
static ENDINGS: LazyLock<Vec<Vec<Vec<usize>>>> = LazyLock::new(|| {
    let deranges = |indices: &Vec<usize>| {
        let mut items: Vec<u32> = (0..=indices.len() as u32).collect();
        (1..items.len()).rev().zip(indices).for_each(|(i, &j)| items.swap(i, j));
        fixed_points(&items) == 0
    };
    (0..=6)
        .map(|n| {
            (2..=n).rev().map(|bound| 0..bound).multi_cartesian_product().filter(deranges).collect()
        })
        .collect()
});

/// Draws the indices for the bounds from `top` down to `floor + 1`.
fn plain_indices(
    rng: &mut impl Source,
    top: usize,
    floor: usize,
    most: usize,
) -> Result<Vec<usize>> {
    let mut indices = Vec::new();
    while top - indices.len() > floor && indices.len() < most {
        let bound = top - indices.len();
        let count = [(29, 1), (19, 2), (14, 3), (9, 4), (0, 6)]
            .iter()
            .find(|class| bound > 1 << class.0)
            .unwrap()
            .1;
        let bounds = (floor + 1..=bound).rev().take(count);
        let mut place: u64 = bounds.clone().map(|bound| bound as u64).product();
        let number = rng.below(place)?;
        for bound in bounds {
            place /= bound as u64;
            indices.push((number / place % bound as u64) as usize);
        }
    }
    Ok(indices)
}

fn plain(rng: &mut impl Source, family: Family, n: usize) -> Result<Vec<u32>> {
    let mut items: Vec<u32> = (0..n as u32).collect();
    if family != Family::Derangements {
        let indices = plain_indices(rng, n - usize::from(family == Family::Cycles), 1, n)?;
        (0..n).rev().zip(indices.into_iter().chain([0])).for_each(|(i, j)| items.swap(i, j));
        return Ok(items);
    }
    let endings = &ENDINGS[n.min(6)];
    let (way, early) = rng.until(256, |rng| -> Result<_> {
        let (way, mut early) = (rng.index(endings.len())?, Vec::new());
        let own = |early: &[usize]| (6..).zip(early).filter(|&(i, &j)| i == j).count();
        while way == 264 && own(&early) == early.len() && 6 + early.len() < n {
            early.push(rng.index(7 + early.len())?);
        }
        Ok((own(&early) % 2 == 0).then_some((way, early)))
    })?;
    let mut indices = plain_indices(rng, n, 6 + early.len(), n)?;
    indices.extend(early.iter().rev());
    let mut starts = Vec::new();
    for (i, &j) in (0..n).rev().zip(&indices) {
        if i == j && starts.last() != Some(&(i + 1)) {
            starts.push(i);
        }
    }
    if starts.last() == Some(&6) {
        indices.push(way % 6);
        indices.extend(&ENDINGS[5][way / 6]);
    } else {
        indices.extend(&endings[way]);
    }
    (0..n).rev().zip(&indices).for_each(|(i, &j)| items.swap(i, j));
    for &i in starts.iter().rev() {
        items.swap(i, i - 1);
        items.swap(indices[n - i], i - 1);
    }
    Ok(items)
}

/// Runs the kernel on elements of `size` bytes at an odd address, and compares it with `expected`.
fn agrees(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    size: usize,
    expected: &[u32],
) -> bool {
    let element = |i: u32| (0..size).map(move |byte| (i >> (8 * (byte % 3))) as u8 ^ byte as u8);
    let mut bytes: Vec<_> = [0]
        .into_iter()
        .chain((0..expected.len() as u32).flat_map(element))
        .map(MaybeUninit::new)
        .collect();
    foreign::rearrange(rng, simd, family, &mut bytes[1..], size).unwrap();
    #[allow(unsafe_code)]
    // SAFETY: they were all initialised, and were only moved.
    let bytes = bytes[1..].iter().map(|byte| unsafe { byte.assume_init() });
    bytes.eq(expected.iter().copied().flat_map(element))
}

#[test]
fn the_plain_rendering_is_exactly_uniform() {
    for n in 2..=9 {
        assert!(
            sampler!(|rng, n| plain(rng, Family::Derangements, n))
                .is_exactly_uniform(n, &derangements(n))
        );
    }
}

#[test]
fn every_path_gives_the_plain_output_and_takes_the_same_words() {
    let edges =
        [512, 1100, 1 << 14, 1 << 19, 1 << 20].into_iter().flat_map(|n| [n - 1, n, n + 1, n + 2]);
    for (n, family) in (2..300).chain(edges).chain([2_200_000]).cartesian_product(FAMILIES) {
        let mut reference = Generator::new(n as u64, 0);
        let expected = plain(&mut reference, family, n).unwrap();
        let after = reference.word();
        let sizes: &[usize] = if n < 2000 {
            &[1, 2, 3, 4, 7, 8, 12, 16, 24, 31, 32, 100]
        } else if n > 1 << 21 {
            &[4]
        } else {
            &[8, 3]
        };
        for (simd, &size) in LEVELS.into_iter().cartesian_product(sizes) {
            let (mut ours, mut other) =
                (Generator::new(n as u64, 0), Script::new(random_words(n as u64)));
            foreign::limit_simd(&mut ours, simd);
            assert!(
                agrees(&mut ours, simd, family, size, &expected),
                "{n} {family:?} {simd:?} {size}"
            );
            assert!(
                agrees(&mut other, simd, family, size, &expected),
                "{n} {family:?} {simd:?} {size}"
            );
            assert_eq!((ours.word(), other.word()), (after, after));
        }
    }
}

#[test]
fn rare_words_are_treated_alike_on_every_path() {
    // 0 is nearly always rejected; leading ones make the first steps of a word draw their own.
    let rare = |seed: u64| {
        random_words(seed).map(move |word| match word % (4 + seed % 40) {
            0 => 0,
            1 => word | !(u64::MAX >> ((word >> 8) % 60)),
            2 => u64::MAX,
            _ => word,
        })
    };
    let sizes = (2..140).chain([200, 513, 1500, 17_000]).cycle().take(6000).chain([530_000; 3]);
    for (seed, n) in (0..).zip(sizes) {
        let mut reference = Script::new(rare(seed));
        let expected = plain(&mut reference, Family::Derangements, n).unwrap();
        assert_eq!(fixed_points(&expected), 0);
        for (simd, size) in LEVELS.into_iter().cartesian_product([4, 5]) {
            let mut script = Script::new(rare(seed));
            assert!(
                agrees(&mut script, simd, Family::Derangements, size, &expected),
                "{seed} {n} {simd:?}"
            );
            assert_eq!(script.used, reference.used);
        }
    }
}

#[test]
fn the_last_way_of_the_table_stands_only_after_an_even_run() {
    for (n, own) in [7, 8, 9, 10, 13, 20, 127, 140].into_iter().cartesian_product(0..6) {
        let run = (7..7 + own).map(|bound| word_giving(bound - 1, bound));
        let words = [word_giving(264, 265)]
            .into_iter()
            .chain(run)
            .chain([word_giving(2, 7 + own)])
            .chain(random_words(own));
        let expected = plain(&mut Script::new(words.clone()), Family::Derangements, n).unwrap();
        assert_eq!(fixed_points(&expected), 0);
        assert_eq!(derangement::<u32>(&mut Script::new(words), n).unwrap(), expected);
    }
}

#[test]
fn bounds_too_large_for_a_test_array_give_the_plain_indices() {
    for (top, simd) in
        [(1 << 29) + 3000, 1 << 29, usize::MAX / 2].into_iter().cartesian_product(LEVELS)
    {
        let drawn = crate::kernel::first_indices(&mut Generator::new(1, 0), simd, top, 20_000);
        assert_eq!(drawn, plain_indices(&mut Generator::new(1, 0), top, 1, drawn.len()).unwrap());
    }
}

#[test]
fn slices_move_by_the_permutation_of_indices() {
    for n in [0, 2, 12, 100, 5000] {
        let images: Vec<usize> = derangement(&mut Generator::new(9, 0), n).unwrap();
        let mut strings: Vec<String> = (0..n).map(|i| i.to_string()).collect();
        strings.derange(&mut Generator::new(9, 0)).unwrap();
        assert!(strings.iter().zip(images).all(|(string, image)| *string == image.to_string()));
        assert_eq!(vec![(); n].derange(&mut Generator::new(9, 0)), Ok(()));
    }
    assert_eq!([1].derange(&mut Script::new([])).unwrap_err().kind(), ErrorKind::Impossible);
}

#[test]
fn no_element_is_lost_to_a_generator_that_fails_sticks_or_panics() {
    for n in [5, 12, 100, 3000] {
        let cut = |words| random_words(1).take(words);
        let scripts = [
            Script::new(cut(n / 8)),
            Script::new(cut(n / 8).chain(repeat(0))),
            Script::new(cut(n / 8).chain(std::iter::from_fn(|| panic!("the generator panics")))),
        ];
        for mut script in scripts {
            let mut boxes: Vec<_> = (0..n).map(Box::new).collect();
            let outcome = catch_unwind(AssertUnwindSafe(|| boxes.derange(&mut script)));
            assert!(
                outcome.is_err() || outcome.unwrap().unwrap_err().kind() == ErrorKind::Generator
            );
            assert!(boxes.into_iter().map(|item| *item).sorted().eq(0..n));
        }
    }
}
