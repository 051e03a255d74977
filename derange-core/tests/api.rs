//! The Rust API of 1.0, as a program written against it. A break keeps this from compiling.
//! Add to it; never change a line.

#![allow(clippy::type_complexity, reason = "signatures are spelt out")]

use derange_core::order::{CycleRanker, Derangements, Search};
use derange_core::*;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

type Images = Result<Vec<u32>>;

fn samplers<R: Source, I: Index>() {
    let _: [fn(&mut R, usize) -> Result<Vec<I>>; 3] =
        [derangement::<I>, cyclic::<I>, permutation::<I>];
    let _: [fn(&mut R, Algorithm, usize) -> Images; 2] = [derangement_with, standard_derangement];
    let _: [fn(&mut R, u64, usize) -> Result<Vec<u64>>; 2] = [kpermutation, ksubset];
    let _: [fn(&mut R, usize, usize) -> Images; 2] = [with_min_length, with_fixed_points];
    let _: [fn(&mut R, &[u32]) -> Images; 2] = [with_cycle_type, grouped];
    let _: fn(&mut R, usize, usize, usize) -> Images = with_cycles;
    let _: fn(&mut R, u64) -> Result<u64> = below;
    let _: fn(&mut R, usize) -> Result<Weighted> = approx_sis;
    let _: fn(&mut R, usize, u64) -> Images = approx_transpositions;
    let _: fn(u64, u64, usize, usize, &mut [u32]) -> Result<()> = batch;
    let _: fn(Weighted) -> (Vec<u32>, f64) = |drawn| (drawn.permutation, drawn.weight);
}

fn slices<R: Source, T, S: Send, K: Ord>() {
    let _: [fn(&mut [T], &mut R) -> Result<()>; 3] =
        [Derange::derange, Derange::derange_cyclic, Derange::permute];
    let _: fn(&mut [S], &mut R, usize) -> Result<()> = Derange::derange_parallel;
    let _ = |items: &mut [T], rng: &mut R, key: &mut dyn FnMut(&<[T] as Derange>::Item) -> K| {
        let _: Result<()> = items.derange_by_key::<K>(rng, key);
    };
}

fn rules<R: Source>() {
    let _: fn(usize) -> Result<Rules> = Rules::new;
    let _: fn(&Rules) -> usize = Rules::n;
    let _: fn(&mut Rules, usize, usize) -> Result<()> = Rules::forbid;
    let _: fn(&mut Rules, &[u32]) -> Result<()> = Rules::set_groups;
    let _: fn(&mut Rules, Shape) = Rules::set_shape;
    let _: fn(&mut Rules, u64) = Rules::set_budget;
    let _: fn(&Rules, &mut R, usize) -> Images = Rules::k_each;
    let _: fn(&Rules, &mut R, usize, u64) -> Images = Rules::approx_k_each;
}

fn counts_orders_and_notations<R: Source>() {
    let _: fn(usize) -> Result<BigUint> = count::subfactorial;
    let _: fn(usize, usize) -> Result<BigUint> = count::with_fixed_points;
    let _: fn(usize, usize, usize) -> Result<BigUint> = count::with_cycles;
    let _: [fn(&[u32]) -> Result<BigUint>; 3] =
        [count::with_cycle_type, count::grouped, order::rank];
    let _: fn(usize, &num_bigint::BigUint) -> Images = order::unrank;
    let _: fn(&mut [u32]) -> Result<bool> = order::next_derangement;
    let _: fn(usize) -> Result<Derangements> = Derangements::new;
    let _: fn(usize, &BigUint) -> Result<Derangements> = Derangements::from_rank;
    let _: fn(&mut Derangements) -> Option<&[u32]> = Derangements::advance;
    let _: fn(usize, usize, usize) -> Result<CycleRanker> = CycleRanker::new;
    let _: fn(&mut CycleRanker, Search) = CycleRanker::set_search;
    let _: fn(&mut CycleRanker) -> Result<BigUint> = CycleRanker::count;
    let _: fn(&mut CycleRanker, &mut R) -> Images = CycleRanker::sample;
    let _: fn(&mut CycleRanker, &BigUint) -> Images = CycleRanker::unrank;
    let _: fn(&mut CycleRanker, &[u32]) -> Result<BigUint> = CycleRanker::rank;
    let _: [fn(&[u32]) -> Result<()>; 2] =
        [notation::check_permutation, notation::check_derangement];
    let _: [fn(&[u32]) -> Images; 2] = [notation::to_standard, notation::from_standard];
    let _: fn(&[u32]) -> Result<(Vec<u32>, Vec<u32>)> = notation::to_cycles;
    let _: fn(&[u32], &[u32]) -> Images = notation::from_cycles;
}

fn any_generator<R: rand::TryRng>() {
    let _ = [samplers::<R, u32>, samplers::<R, u64>, samplers::<R, usize>];
    let _ = [slices::<R, *const u8, String, ()>, rules::<R>, counts_orders_and_notations::<R>];
}

macro_rules! implement {
    ($($type:ty),+: $($bounds:tt)+) => {{
        fn check<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

fn traits() {
    implement!(Algorithm, Shape, Search: Copy + Default + Eq + Hash);
    implement!(ErrorKind: Copy + Eq + Hash);
    implement!(Error: Clone + Eq + std::error::Error);
    implement!(Weighted: Clone + PartialEq);
    implement!(Rules, CycleRanker: Clone);
    implement!(Derangements: Clone + std::iter::FusedIterator<Item = Vec<u32>>);
    implement!(Generator: Clone + rand::Rng + rand::SeedableRng<Seed = [u8; 16]>);
}

#[test]
fn names_and_values_are_those_of_1_0() {
    let _ = [any_generator::<Generator>, traits];
    let _: fn(u64, u64) -> Generator = Generator::new;
    let _: fn(&[u8]) -> Result<Generator> = Generator::restore;
    let _: fn(&Generator) -> Vec<u8> = |rng| rng.save().as_ref().to_vec();
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: Result<(), u8> = std::result::Result::Ok(());

    macro_rules! numbered {
        ($type:ident: $($variant:ident)+) => {
            assert!([$($type::$variant as usize),+].into_iter().enumerate().all(|(i, value)| i == value))
        };
    }
    numbered!(Algorithm: Default MikawaTanaka MikawaTanakaDirect Mpp Rejection MikawaTanakaPrinted);
    numbered!(Shape: Any NoMutualPairs SingleCycle);
    numbered!(Search: Binary Linear);
    numbered!(ErrorKind: InvalidArgument Impossible Limit OutOfMemory Generator GaveUp AttemptFailed Internal);
    assert_eq!((Algorithm::Default, Shape::Any, Search::Binary), Default::default());

    // A limit may rise, but never fall.
    use limits::*;
    let now: [usize; 10] = [
        MAX_N,
        MAX_COUNT_N,
        MAX_PRINTED_N,
        MAX_STIRLING_N,
        MAX_RANK_N,
        MAX_CYCLE_RANK_N,
        MAX_RULES_N,
        MAX_FORBIDDEN,
        MAX_K_EACH,
        MAX_GROUPED_COUNT_N,
    ];
    let released = [
        u32::MAX as usize,
        1_000_000,
        100_000,
        10_000,
        100_000,
        2_000,
        10_000_000,
        100_000_000,
        1_000,
        2_000,
    ];
    assert!(now.iter().zip(released).all(|(&now, released)| now >= released));
    const { assert!(MAX_ATTEMPTS >= 1u64 << 40) };
}

// What 1.1 adds.

fn plans<R: Source>() {
    let _: fn(usize, usize) -> Result<Rules> = Rules::new_two_sided;
    let _: fn(&Rules) -> usize = Rules::targets;
    let _: [fn(&mut Rules, usize, usize) -> Result<()>; 2] = [Rules::allow, Rules::require];
    let _: fn(&mut Rules, usize, usize, i32) -> Result<()> = Rules::set_cost;
    let _: [fn(&mut Rules, &[u32]) -> Result<()>; 3] =
        [Rules::set_blocks, Rules::set_target_groups, Rules::set_target_blocks];
    let _: fn(&Rules, usize) -> Result<Plan> = Rules::plan;
    let _: fn(&Rules, usize) -> Result<Option<Conflict>> = Rules::conflict;
    let _: [fn(&Plan) -> usize; 2] = [Plan::n, Plan::k];
    let _: fn(&Plan, &mut R) -> Images = Plan::draw;
    let _: fn(&Plan, &mut R) -> Result<Drawn> = Plan::approx_draw;
    let _: fn(Drawn) -> (Vec<u32>, bool) = |drawn| (drawn.images, drawn.exact);
    let _: fn(Conflict) -> (ConflictKind, [Vec<u32>; 2]) = |it| (it.kind, [it.from, it.to]);
    implement!(Plan: Sized);
    implement!(Drawn: Clone + Eq);
    implement!(Conflict: Clone + Eq + Display);
    implement!(ConflictKind: Copy + Eq + Hash);
}

#[test]
fn plans_have_the_names_and_values_of_1_1() {
    let _ = plans::<Generator>;
    use ConflictKind::{Required, TooFewPlaces, TooFewTakers};
    let kinds = [TooFewPlaces, TooFewTakers, Required, ConflictKind::Shape];
    assert_eq!((kinds.map(|kind| kind as usize), Shape::Pairs as usize), ([0, 1, 2, 3], 3));
    const { assert!(limits::MAX_PLAN_MATCHES >= 10_000_000 && limits::MAX_PLAN_PAIRS >= 20_000_000) };
    const { assert!(limits::MAX_PLAN_BYTES >= 1_000_000_000) };
}

#[test]
fn lazy_derangements_have_the_names_of_1_1() {
    let _: fn(&mut Generator, u64) -> Result<Lazy> = approx_lazy;
    let _: fn(&Lazy) -> u64 = Lazy::n;
    let _: [fn(&Lazy, u64) -> Result<u64>; 2] = [Lazy::image, Lazy::preimage];
    let _: [fn(&Lazy, &mut [u64]) -> Result<()>; 2] = [Lazy::images, Lazy::preimages];
    implement!(Lazy: Clone);
    assert_eq!(approx_lazy(&mut Generator::new(1, 0), 2).and_then(|lazy| lazy.image(0)), Ok(1));
}

// What 1.2 adds.

fn shared_plans<R: Source>() {
    let _: fn(&mut Rules, fn() -> bool) = Rules::set_interrupt;
    let _: fn(&Plan) -> Result<bool> = Plan::can_draw;
    let _: fn(&mut Rules, bool) = Rules::set_may_stay;
    let _: fn(&mut Rules, Option<&[u32]>) -> Result<()> = Rules::set_capacities;
    let _: fn(&mut R, &[u32]) -> Result<(Vec<u32>, usize)> = grouped_fewest;
}

#[test]
fn plans_have_the_names_and_values_of_1_2() {
    let _ = shared_plans::<Generator>;
    type Die = Ranged<fn() -> u64>;
    let _: fn(fn() -> u64, std::ops::RangeInclusive<u64>) -> Result<Die> = Ranged::new;
    let _: fn(&mut Die) -> Option<Error> = Ranged::take_failure;
    let _: fn(&mut Die, u64) -> Result<u64> = below;
    assert_eq!(ErrorKind::Interrupted as usize, 8);
}

// What 2.0 adds.

type Bound<'a> = Option<&'a [u32]>;

#[test]
fn orders_and_loads_have_the_names_of_2_0() {
    let _: fn(&mut Rules, Bound<'_>, Bound<'_>) -> Result<()> = Rules::set_loads;
    let order: Images = grouped_order(&mut Generator::new(1, 0), &[7, 1, 7]);
    assert_eq!(order.unwrap()[1], 1);
}
