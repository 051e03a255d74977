//! Draw straight from rules.
//!
//! Each of these functions makes a plan and draws from it. The rules keep that
//! plan until they change, so later calls reuse it.
//!
//! Example: Element 0 does not go to element 1.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     derange_rng *rng = NULL;
//!     derange_rules *rules = NULL;
//!     uint32_t to[5];
//!     int failed = derange_rules_new(5, &rules) ||
//!                  derange_rules_forbid(rules, 0, 1) ||
//!                  derange_rng_new(2026, 0, &rng) ||
//!                  derange_constrained(rng, rules, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 5; i++)
//!         printf("%u%c", to[i], i < 4 ? ' ' : '\n');
//!     derange_rules_free(rules);
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 4 3 0 1 2
//! ```

use crate::guard::guard;
use crate::pointers::{Output, shared};
use crate::rng::{derange_rng, draw_indices};
use crate::rules::derange_rules;
use crate::status::derange_status;
use derange_core::foreign;

/// Works as derange_k_each does with k = 1. out needs room for n entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_constrained(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    out: *mut u32,
) -> derange_status {
    unsafe { derange_k_each(rng, rules, 1, out) }
}

/// Gives each element k different images, exactly uniformly. It writes what
/// derange_plan_draw would, from derange_plan_new(rules, k), and fails when
/// either would. out needs room for n * k entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_k_each(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    k: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let derange_rules { rules, plans } = shared(rules, "rules")?;
        let plan = plans.get(rules, k)?;
        draw_indices(rng, plan.n() * k, out, |rng| plan.draw(rng))
    })
}

/// Draws as derange_plan_approx_draw does, so it MAY BE ONLY APPROXIMATELY
/// UNIFORM. If it runs a Markov chain, that makes at least `moves` moves. With
/// 0, the plan chooses the number. moves is at most 2^40.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_approx_k_each(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    k: usize,
    moves: u64,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let derange_rules { rules, plans } = shared(rules, "rules")?;
        let plan = plans.get(rules, k)?;
        draw_indices(rng, plan.n() * k, out, |rng| plan.draw_with_moves(rng, moves))
    })
}

/// Tells why the elements cannot each get one image, leaving the shape aside.
/// The *element_count elements written to `elements` can only go to the
/// *image_count written to `images`, which are fewer. Both arrays need room for
/// n entries. Both counts become 0 if there is no such obstacle.
///
/// It refuses two-sided rules and required pairs with
/// DERANGE_ERROR_INVALID_ARGUMENT. derange_rules_conflict covers every kind of
/// rule, and often finds a smaller set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_obstacle(
    rules: *const derange_rules,
    elements: *mut u32,
    element_count: *mut usize,
    images: *mut u32,
    image_count: *mut usize,
) -> derange_status {
    guard(|| unsafe {
        let rules = &shared(rules, "rules")?.rules;
        let elements = Output::array(elements, rules.n(), "elements")?;
        let elements = (elements, Output::one(element_count, "element_count")?);
        let images = Output::array(images, rules.n(), "images")?;
        let images = (images, Output::one(image_count, "image_count")?);
        Output::write_lists([elements, images], foreign::obstacle(rules)?)
    })
}
