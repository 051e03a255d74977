//! Draw under rules, with a plan.
//!
//! State the rules with derange_rules_new, make a plan from them once, and draw
//! from it as often as you like. If the rules are impossible,
//! derange_rules_conflict tells why.
//!
//! Example: Each of three talks gets two of four reviewers, and reviewer 0 may
//! not judge talk 0.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     derange_rng *rng = NULL;
//!     derange_rules *rules = NULL;
//!     derange_plan *plan = NULL;
//!     uint32_t to[3 * 2];
//!     int failed = derange_rules_new_two_sided(3, 4, &rules) ||
//!                  derange_rules_forbid(rules, 0, 0) ||
//!                  derange_plan_new(rules, 2, &plan) ||
//!                  derange_rng_new(2026, 0, &rng) ||
//!                  derange_plan_draw(rng, plan, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 3; i++)
//!         printf("talk %d: %u and %u\n", i, to[2 * i], to[2 * i + 1]);
//!     derange_plan_free(plan);
//!     derange_rules_free(rules);
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! talk 0: 1 and 3
//! talk 1: 0 and 1
//! talk 2: 0 and 2
//! ```

use crate::guard::guard;
use crate::pointers::{Output, exclusive, free_handle, shared};
use crate::rng::{derange_rng, draw_indices};
use crate::rules::derange_rules;
use crate::status::derange_status;
use derange_core::Plan;
use std::ffi::c_int;

/// A plan holds what is needed to draw under one set of rules. Any number of
/// threads may draw from it at once, each with its own generator, and each gets
/// what it would get alone.
pub struct derange_plan(Plan);

/// Makes a plan that gives each element k different images. Unless the rules
/// are two-sided, each element is also the image of k others. A solution is an
/// assignment that keeps every rule and has the least total cost. The plan
/// keeps no reference to the rules, so you may change or free them afterwards.
///
/// The call usually takes time close to linear in n * k and the number of
/// rules, plus a fraction of a second for tight rules. A shape that is hard to
/// find can take seconds. Thousands of different costs can take quadratic time,
/// whatever the budget: to stop at a deadline, use derange_rules_set_interrupt.
///
/// A plan takes memory in proportion to n * k and the rules, and at most 1 GB
/// more. k is from 1 to 1,000, n * k and the number of targets are at most
/// 10,000,000, and the rules may name at most 100,000,000 pairs.
///
/// The call fails with DERANGE_ERROR_IMPOSSIBLE if it proves that there is no
/// solution; derange_rules_conflict then gives the elements at fault. With
/// DERANGE_SHAPE_ANY and DERANGE_SHAPE_PAIRS it always finds out whether there
/// is one. With the other two shapes it has to search, and it fails with
/// DERANGE_ERROR_GAVE_UP if the budget runs out first. That is final: the same
/// rules and budget give up every time.
///
/// It fails with DERANGE_ERROR_INVALID_ARGUMENT for a combination that has no
/// meaning: pairs with k above 1, a shape with two-sided rules or with elements
/// that may stay, or labels on only one of two sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_plan_new(
    rules: *const derange_rules,
    k: usize,
    out: *mut *mut derange_plan,
) -> derange_status {
    guard(|| unsafe {
        let rules = &shared(rules, "rules")?.rules;
        Output::one(out, "out")?.write_handle(derange_plan(rules.plan(k)?))
    })
}

/// Writes a solution that is exactly uniform among all of the plan's solutions.
/// out needs room for n * k entries. The images of element i start at
/// out[i * k], in ascending order. The result depends only on the plan and the
/// generator's state, and not on what the plan has drawn before.
///
/// The call fails with DERANGE_ERROR_GAVE_UP if it cannot finish within the
/// budget that the rules had. Giving up biases nothing, but it may be final.
/// Call it again only if derange_plan_can_draw says that it can succeed, and
/// otherwise call derange_plan_approx_draw, which does not give up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_plan_draw(
    rng: *mut derange_rng,
    plan: *mut derange_plan,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let derange_plan(plan) = shared(plan, "plan")?;
        draw_indices(rng, plan.n() * plan.k(), out, |rng| plan.draw(rng))
    })
}

/// Sets *answer to 0 if no exact method fits the budget, so that calling
/// derange_plan_draw again is no use. It sets *answer to 1 if a trial draw has
/// succeeded within the budget. A plan always gives the same answer.
///
/// The first call prepares what the first draw would and makes a trial draw,
/// which can take seconds under hard rules. Later calls answer at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_plan_can_draw(
    plan: *mut derange_plan,
    answer: *mut c_int,
) -> derange_status {
    guard(|| unsafe {
        let derange_plan(plan) = shared(plan, "plan")?;
        Output::one(answer, "answer")?.write(&[plan.can_draw()?.into()])
    })
}

/// Writes a draw as derange_plan_draw does, but it MAY BE ONLY APPROXIMATELY
/// UNIFORM. It draws exactly where that is quick, and otherwise runs a Markov
/// chain whose length it chooses. *exact becomes 1 if the draw was exact, and 0
/// if it was not. exact may be NULL.
///
/// The call ignores the budget and never gives up, and the result always keeps
/// every rule. Its total cost is the least possible with DERANGE_SHAPE_ANY, and
/// for an even number in pairs. Otherwise it is the least that was found.
///
/// Each draw starts afresh from a random numbering, so elements that the rules
/// cannot tell apart are treated exactly alike. No mixing time is proved for the
/// chain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_plan_approx_draw(
    rng: *mut derange_rng,
    plan: *mut derange_plan,
    out: *mut u32,
    exact: *mut c_int,
) -> derange_status {
    guard(|| unsafe {
        let (rng, derange_plan(plan)) = (exclusive(rng, "rng")?, shared(plan, "plan")?);
        let out = Output::indices(out, plan.n() * plan.k())?;
        let exact = (!exact.is_null()).then(|| Output::one(exact, "exact")).transpose()?;
        let drawn = rng.draw(|rng| plan.approx_draw(rng))?;
        out.write(&drawn.images)?;
        exact.map_or(Ok(()), |exact| exact.write(&[drawn.exact.into()]))
    })
}

/// Frees a plan. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_plan_free(plan: *mut derange_plan) {
    unsafe { free_handle(plan) }
}
