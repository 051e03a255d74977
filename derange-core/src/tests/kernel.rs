//! The tuned kernel equals the reference, word for word, on every path.

use super::support::script::{Script, random_words, word_giving};
use super::support::{derangements, fixed_points};
use crate::foreign::{self, Erased, Family, Simd};
use crate::kernel::reference;
use crate::random::Draw;
use crate::{Derange, ErrorKind, Generator, Source, derangement};
use itertools::Itertools;
use std::iter::repeat;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

const LEVELS: [Simd; 3] = [Simd::Portable, Simd::Avx2, Simd::Avx512];
const FAMILIES: [Family; 3] = [Family::Derangements, Family::Cycles, Family::Permutations];

/// The elements of `size` bytes that have these numbers.
fn elements(numbers: impl ExactSizeIterator<Item = u32>, size: usize) -> Vec<u8> {
    let mut bytes = vec![0; numbers.len() * size];
    for (element, number) in bytes.chunks_exact_mut(size).zip(numbers) {
        for (place, byte) in element.iter_mut().enumerate() {
            *byte = (number >> (8 * (place % 3))) as u8 ^ place as u8;
        }
    }
    bytes
}

/// Elements of one size, before and after the reference has moved them.
struct Moved {
    size: usize,
    before: Vec<u8>,
    after: Vec<u8>,
}

impl Moved {
    fn new(size: usize, expected: &[u32]) -> Self {
        let before = elements(0..expected.len() as u32, size);
        Self { size, before, after: elements(expected.iter().copied(), size) }
    }

    /// Whether the kernel moves them in the same way, at an odd address.
    fn agrees(&self, rng: &mut impl Source, simd: Simd, family: Family) -> bool {
        let mut bytes = vec![MaybeUninit::new(0)];
        bytes.extend(self.before.iter().copied().map(MaybeUninit::new));
        foreign::rearrange(rng, simd, family, &mut bytes[1..], self.size).unwrap();
        #[allow(unsafe_code)]
        // SAFETY: they were all initialised, and were only moved.
        let bytes = bytes[1..].iter().map(|byte| unsafe { byte.assume_init() });
        Vec::from_iter(bytes) == self.after
    }
}

#[test]
fn the_reference_is_exactly_uniform() {
    for n in 2..=9 {
        assert!(
            sampler!(|rng, n| reference::draw(rng, Family::Derangements, n))
                .is_exactly_uniform(n, &derangements(n))
        );
    }
}

#[test]
fn every_path_gives_the_reference_output_and_takes_the_same_words() {
    let edges =
        [1100, 1 << 14, 1 << 19, 1 << 20].into_iter().flat_map(|n| [n - 1, n, n + 1, n + 2]);
    for (n, family) in (2..560).chain(edges).chain([2_200_000]).cartesian_product(FAMILIES) {
        let mut plain = Generator::new(n as u64, 0);
        let expected = reference::draw(&mut plain, family, n).unwrap();
        let after = plain.word();
        let sizes: &[usize] = if n < 2000 {
            &[1, 2, 3, 4, 7, 8, 12, 16, 24, 31, 32, 100]
        } else if n > 1 << 21 {
            &[4]
        } else {
            &[8, 3]
        };
        let moved = sizes.iter().map(|&size| Moved::new(size, &expected)).collect_vec();
        for (simd, moved) in LEVELS.into_iter().cartesian_product(&moved) {
            let (mut ours, mut other) =
                (Generator::new(n as u64, 0), Script::new(random_words(n as u64)));
            foreign::limit_simd(&mut ours, simd);
            let (mut erased, mut last) = (ours.clone(), Script::new(random_words(n as u64)));
            let agreed = [
                moved.agrees(&mut ours, simd, family),
                moved.agrees(&mut other, simd, family),
                moved.agrees(&mut Erased::Own(&mut erased), simd, family),
                moved.agrees(&mut Erased::Other(&mut last), simd, family),
            ];
            assert_eq!(agreed, [true; 4], "{n} {family:?} {simd:?} {}", moved.size);
            assert_eq!([ours.word(), other.word(), erased.word(), last.word()], [after; 4]);
        }
    }
}

/// Only our own generator's words are peeked at, and its rare words cannot be scripted.
#[test]
fn long_runs_of_our_own_generator_give_the_reference_output() {
    let (mut ours, mut plain) = (Generator::new(3, 0), Generator::new(3, 0));
    for n in (17..600).rev().step_by(3).cycle().take(40_000) {
        let expected = reference::draw(&mut plain, Family::Derangements, n).unwrap();
        assert!(
            Moved::new(8, &expected).agrees(&mut ours, Simd::HIGHEST, Family::Derangements),
            "{n}"
        );
        assert!(n % 64 != 0 || ours.save().as_ref() == plain.save().as_ref());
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
    let sizes = (2..140)
        .chain([200, 256, 257, 400, 512, 513, 1500, 17_000])
        .cycle()
        .take(6000)
        .chain([530_000; 3]);
    for (seed, n) in (0..).zip(sizes) {
        let mut plain = Script::new(rare(seed));
        let expected = reference::draw(&mut plain, Family::Derangements, n).unwrap();
        assert_eq!(fixed_points(&expected), 0);
        for (simd, size) in LEVELS.into_iter().cartesian_product([4, 5]) {
            let mut script = Script::new(rare(seed));
            assert!(
                Moved::new(size, &expected).agrees(&mut script, simd, Family::Derangements),
                "{seed} {n} {simd:?}"
            );
            assert_eq!(script.used, plain.used);
        }
    }
}

#[test]
fn a_run_that_starts_just_above_the_last_512_steps_pairs_off() {
    // Of the first word's four steps, only the last draws itself. All six of each further word do.
    for (n, whole_words) in (513..=516).cartesian_product([0, 1, 4, 5, 74, 80]) {
        let words = [word_giving(0, 265), word_giving(n - 4, n * (n - 1) * (n - 2) * (n - 3))]
            .into_iter()
            .chain(vec![u64::MAX; whole_words])
            .chain(random_words(n));
        let expected =
            reference::draw(&mut Script::new(words.clone()), Family::Derangements, n as usize);
        for simd in LEVELS {
            let (script, expected) = (&mut Script::new(words.clone()), expected.as_ref().unwrap());
            assert!(
                Moved::new(8, expected).agrees(script, simd, Family::Derangements),
                "{n} {whole_words}"
            );
        }
    }
}

#[test]
fn the_last_way_of_the_table_stands_only_after_an_even_run() {
    // The long runs reach the bounds at which one path hands over to the next.
    let runs = (0..6).chain(50..66).chain([91, 92]);
    for (n, own) in [7, 8, 9, 10, 13, 20, 127, 140, 141, 143].into_iter().cartesian_product(runs) {
        let run = (7..7 + own).map(|bound| word_giving(bound - 1, bound));
        let words = [word_giving(264, 265)]
            .into_iter()
            .chain(run)
            .chain([word_giving(2, 7 + own)])
            .chain(random_words(own));
        let expected =
            reference::draw(&mut Script::new(words.clone()), Family::Derangements, n).unwrap();
        assert_eq!(fixed_points(&expected), 0);
        assert_eq!(derangement::<u32>(&mut Script::new(words), n).unwrap(), expected);
    }
}

#[test]
fn bounds_too_large_for_a_test_array_give_the_reference_indices() {
    for (top, simd) in
        [(1 << 29) + 3000, 1 << 29, usize::MAX / 2].into_iter().cartesian_product(LEVELS)
    {
        let drawn = crate::kernel::first_indices(&mut Generator::new(1, 0), simd, top, 20_000);
        assert_eq!(
            drawn,
            reference::indices(&mut Generator::new(1, 0), top, 1, drawn.len()).unwrap()
        );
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

#[test]
fn the_generator_and_batches_follow_the_reference() {
    for (simd, n) in
        LEVELS.into_iter().cartesian_product((2..=20).chain([63, 64, 127, 128, 129, 600]))
    {
        let mut rng = Generator::new(n as u64, 3);
        foreign::limit_simd(&mut rng, simd);
        assert!(reference::seeded_words(n as u64, 3).take(300).all(|word| rng.word() == Ok(word)));

        let mut rows = vec![0; 200 * n];
        crate::batch::fill(simd, 7, 5, n, &foreign::Standard(1), rows[..].as_mut().into()).unwrap();
        for (row, number) in rows.chunks(n).zip(5..) {
            let mut words = Script::new(reference::row_words(7, number, n));
            assert_eq!(row, reference::draw(&mut words, Family::Derangements, n).unwrap());
        }
    }
}
