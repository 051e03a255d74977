//! Each exact method on its own, including those that small cases would not choose.

use super::laws::assert_uniform;
use super::model::Case;
use super::random::{SHAPES, any_case, check, one_sided, two_sided, with_rules};
use crate::rules::Family;
use crate::{ErrorKind, Generator, Plan, Shape};
use proptest::prelude::*;

/// A fifth of the cases are of any kind, and the rest are of the family's own. A case counts only
/// if the family suits a piece of it.
fn check_family(family: Family, count: u32, own: impl Strategy<Value = Case>) {
    check(count, 15, prop_oneof![4 => own, 1 => any_case()], |case| {
        // Flows shuffles the copies of the targets, with more steps than can be walked.
        let too_long =
            matches!(family, Family::Flows | Family::LooseFlows) && case.targets.is_some();
        let Some(solutions) = case.solutions().filter(|_| !too_long) else { return false };
        match Plan::forced(&case.rules(), case.k, family) {
            Ok(None) => false,
            Ok(Some(_)) if solutions.is_empty() => panic!("a plan for impossible rules"),
            Ok(Some(plan)) => {
                assert_uniform(&plan, &solutions);
                solutions.len() > 1
            }
            Err(error) => {
                assert_eq!(
                    (error.kind(), solutions.first()),
                    (ErrorKind::Impossible, None),
                    "{error}"
                );
                false
            }
        }
    });
}

macro_rules! families {
    ($($name:ident: $family:ident, $count:literal, $own:expr;)*) => {$(
        #[test]
        fn $name() {
            check_family(Family::$family, $count, $own);
        }
    )*};
}

families! {
    shuffled_is_uniform: Shuffled, 100, one_sided(3..=7, 1..=1, &[Shape::Any]);
    bounded_is_uniform: Bounded, 100, one_sided(3..=8, 1..=1, &[Shape::Any]);
    labels_is_uniform: Labels, 200, one_sided(4..=7, 1..=1, &[Shape::Any, Shape::SingleCycle]);
    flows_is_uniform: Flows, 100, one_sided(3..=7, 1..=1, &[Shape::Any]);
    loose_flows_is_uniform: LooseFlows, 100, one_sided(3..=6, 1..=1, &[Shape::Any]);
    copies_is_uniform: Copies, 120, prop_oneof![one_sided(5..=6, 2..=2, &SHAPES[..1]), two_sided(2..=5, 1..=2)];
    curbed_copies_is_uniform: CurbedCopies, 120, (1..=2usize).prop_flat_map(|n| with_rules(Case { targets: Some(2 * n + 2), ..Case::new(n) }));
    complement_is_uniform: Complement, 120, one_sided(5..=6, 3..=3, &SHAPES[..1]);
    cyclic_is_uniform: Cyclic, 100, one_sided(3..=8, 1..=1, &[Shape::SingleCycle]);
    paired_is_uniform: Paired, 120, one_sided(3..=8, 1..=1, &[Shape::Pairs]);
    even_cycles_is_uniform: EvenCycles, 150, one_sided(3..=8, 1..=1, &[Shape::Pairs]);
    until_shaped_is_uniform: UntilShaped, 100, one_sided(4..=7, 1..=1, &SHAPES[1..3]);
    subsets_is_uniform: Subsets, 120, one_sided(3..=8, 1..=1, &SHAPES[..3]);
    frontier_is_uniform: Frontier, 400, any_case();
}

#[test]
fn one_loop_is_exact_when_a_group_has_half() {
    let looped = |sizes: &[usize]| Case { shape: Shape::SingleCycle, ..Case::grouped(sizes) };
    for sizes in [&[3, 3][..], &[1, 3, 2], &[2, 4, 1, 1]] {
        let case = looped(sizes);
        assert_uniform(&forced(&case, Family::Labels), &case.solutions().unwrap());
    }
    for sizes in [&[1500, 1500][..], &[700, 2000, 1300]] {
        let case = looped(sizes);
        let drawn = case.rules().plan(1).unwrap().approx_draw(&mut Generator::new(1, 0)).unwrap();
        assert!(drawn.exact && case.accepts(&drawn.images));
    }
}

pub(crate) fn forced(case: &Case, family: Family) -> Plan {
    Plan::forced(&case.rules(), case.k, family).unwrap().expect("the family applies")
}
