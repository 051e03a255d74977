//! State rules for who may go to whom.
//!
//! A draw under rules has three steps: state the rules with these functions,
//! make a plan from them with derange_plan_new, and draw from the plan with
//! derange_plan_draw. Rules can forbid, allow, require or put a cost on a pair,
//! keep groups apart or blocks together, and set the shape of the cycles. They
//! also hold the budget and the interrupt, which limit the work.
//!
//! Example: Five elements form one loop, in which 0 goes to 1 and 1 does not go
//! to 2.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     derange_rng *rng = NULL;
//!     derange_rules *rules = NULL;
//!     derange_plan *plan = NULL;
//!     uint32_t to[5];
//!     int failed =
//!         derange_rules_new(5, &rules) ||
//!         derange_rules_require(rules, 0, 1) ||
//!         derange_rules_forbid(rules, 1, 2) ||
//!         derange_rules_set_shape(rules, DERANGE_SHAPE_SINGLE_CYCLE) ||
//!         derange_plan_new(rules, 1, &plan) ||
//!         derange_rng_new(2026, 0, &rng) ||
//!         derange_plan_draw(rng, plan, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 5; i++)
//!         printf("%u%c", to[i], i < 4 ? ' ' : '\n');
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
//! 1 3 0 4 2
//! ```

use crate::guard::guard;
use crate::kept_plans::Plans;
use crate::pointers::{Output, exclusive, free_handle, indices, shared};
use crate::status::{Result, derange_status};
use derange_core::{Rules, Shape, foreign};
use std::ffi::{c_int, c_void};
use std::{mem, ptr};

/// Rules say who may go to whom. Threads may share rules while none
/// changes them.
pub struct derange_rules {
    pub(crate) rules: Rules,
    pub(crate) plans: Plans,
}

impl derange_rules {
    fn new(rules: Rules) -> Self {
        Self { rules, plans: Plans::default() }
    }
}

/// One bound for each target, or none if the list is NULL.
unsafe fn bounds<'a>(rules: &Rules, list: *const u32, name: &str) -> Result<Option<&'a [u32]>> {
    (!list.is_null()).then(|| unsafe { indices(list, rules.targets(), name) }).transpose()
}

unsafe fn change(
    rules: *mut derange_rules,
    edit: impl FnOnce(&mut Rules) -> Result<()>,
) -> derange_status {
    guard(|| {
        let derange_rules { rules, plans } = unsafe { exclusive(rules, "rules") }?;
        edit(rules).map(|()| *plans = Plans::default())
    })
}

/// Makes rules for n elements, at most 10,000,000, that forbid only staying in
/// place. They take memory in proportion to n and their number. A call that
/// fails to change them leaves them as they were.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_new(
    n: usize,
    out: *mut *mut derange_rules,
) -> derange_status {
    guard(|| unsafe { Output::one(out, "out")?.write_handle(derange_rules::new(Rules::new(n)?)) })
}

/// Makes rules for n elements that go to a separate set of targets, as talks go
/// to reviewers. Each number is at most 10,000,000. In every draw, the numbers
/// of elements that any two targets receive differ by at most one, unless you
/// call derange_rules_set_capacities or derange_rules_set_loads. Element i may
/// go to target i, and every argument named `to` is a target. These rules take no
/// shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_new_two_sided(
    n: usize,
    targets: usize,
    out: *mut *mut derange_rules,
) -> derange_status {
    guard(|| unsafe {
        Output::one(out, "out")?.write_handle(derange_rules::new(Rules::new_two_sided(n, targets)?))
    })
}

/// Makes a copy of rules, with their budget and their interrupt. Changing or
/// freeing either leaves the other as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_clone(
    rules: *const derange_rules,
    out: *mut *mut derange_rules,
) -> derange_status {
    guard(|| unsafe {
        let rules = &shared(rules, "rules")?.rules;
        Output::one(out, "out")?.write_handle(derange_rules::new(foreign::copy_rules(rules)?))
    })
}

/// Forbids element `from` to go to `to`. The reverse is still allowed, and
/// repeats are harmless. There may be 100,000,000 different forbidden pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_forbid(
    rules: *mut derange_rules,
    from: usize,
    to: usize,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.forbid(from, to)?)) }
}

/// Adds `to` to the allowed list of element `from`. An element that has such a
/// list goes only to those on it, and the other rules still apply to them. The
/// lists may hold 100,000,000 different pairs in all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_allow(
    rules: *mut derange_rules,
    from: usize,
    to: usize,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.allow(from, to)?)) }
}

/// Makes element `from` go to `to` in every draw. If another rule is against
/// that pair, the rules are impossible. There may be 100,000,000 different
/// required pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_require(
    rules: *mut derange_rules,
    from: usize,
    to: usize,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.require(from, to)?)) }
}

/// Sets the cost of element `from` going to `to`, in place of any earlier one.
/// A pair costs 0 unless it is set, and 100,000,000 different pairs may be set.
/// A plan draws among the solutions of least total cost. So a positive cost
/// avoids a pair if at all possible, and a negative cost prefers it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_cost(
    rules: *mut derange_rules,
    from: usize,
    to: usize,
    cost: i32,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.set_cost(from, to, cost)?)) }
}

/// Keeps each element from going to one with the same label, replacing any
/// earlier groups. The n labels may be any values, and are copied. Two-sided
/// rules also need derange_rules_set_target_groups.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_groups(
    rules: *mut derange_rules,
    labels: *const u32,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.set_groups(indices(labels, rules.n(), "labels")?)?)) }
}

/// Lets each element go only to those with the same label, replacing any
/// earlier blocks. The n labels may be any values, and are copied. Two-sided
/// rules also need derange_rules_set_target_blocks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_blocks(
    rules: *mut derange_rules,
    labels: *const u32,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.set_blocks(indices(labels, rules.n(), "labels")?)?)) }
}

/// Gives each target of two-sided rules the label of its group. No element goes
/// to a target of its own group. There is one label for each target, and they
/// are copied. The call fails if the rules are not two-sided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_target_groups(
    rules: *mut derange_rules,
    labels: *const u32,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            Ok(rules.set_target_groups(indices(labels, rules.targets(), "labels")?)?)
        })
    }
}

/// Gives each target of two-sided rules the label of its block. An element goes
/// only to targets of its own block. There is one label for each target, and
/// they are copied. The call fails if the rules are not two-sided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_target_blocks(
    rules: *mut derange_rules,
    labels: *const u32,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            Ok(rules.set_target_blocks(indices(labels, rules.targets(), "labels")?)?)
        })
    }
}

/// Lets target t of two-sided rules receive at most most[t] elements. There is
/// one capacity for each target, and they are copied; NULL sets no limit for any
/// target. The call fails if the rules are not two-sided.
///
/// Loads then need not be even. They are as even as the rules and the
/// capacities allow: the sum of their squares is least. Costs choose among
/// those solutions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_capacities(
    rules: *mut derange_rules,
    most: *const u32,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.set_capacities(bounds(rules, most, "most")?)?)) }
}

/// Lets target t of two-sided rules receive from least[t] to most[t] elements.
/// Each list has an entry for each target, or is NULL to set no bound on that
/// side. The call fails if the rules are not two-sided, or if a least is above
/// its most.
///
/// Costs decide first, and the loads are as even as they can be among the
/// cheapest solutions. It replaces derange_rules_set_capacities, and the
/// reverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_loads(
    rules: *mut derange_rules,
    least: *const u32,
    most: *const u32,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            Ok(rules.set_loads(bounds(rules, least, "least")?, bounds(rules, most, "most")?)?)
        })
    }
}

/// If may_stay is not 0, elements may go to themselves where the other rules
/// allow it; groups never do. With blocks, this gives the shuffle that a
/// permutation test needs. It is for DERANGE_SHAPE_ANY only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_may_stay(
    rules: *mut derange_rules,
    may_stay: c_int,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            rules.set_may_stay(may_stay != 0);
            Ok(())
        })
    }
}

/// A shape is a condition on the cycles of a draw under rules. This one, the
/// default, allows any cycles.
pub const DERANGE_SHAPE_ANY: u32 = 0;
/// No two elements go to each other.
pub const DERANGE_SHAPE_NO_MUTUAL_PAIRS: u32 = 1;
/// One loop passes through every element. With several images for each element,
/// this asks that all the elements be connected.
pub const DERANGE_SHAPE_SINGLE_CYCLE: u32 = 2;
/// Every element goes to the one that goes to it. If n is odd, three elements
/// form a cycle instead. A rule against either direction keeps two elements
/// apart. This shape is for k = 1 only.
pub const DERANGE_SHAPE_PAIRS: u32 = 3;

/// Sets the condition on the cycles, which is one of the DERANGE_SHAPE_
/// constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_shape(
    rules: *mut derange_rules,
    shape: u32,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            rules.set_shape(match shape {
                DERANGE_SHAPE_ANY => Shape::Any,
                DERANGE_SHAPE_NO_MUTUAL_PAIRS => Shape::NoMutualPairs,
                DERANGE_SHAPE_SINGLE_CYCLE => Shape::SingleCycle,
                DERANGE_SHAPE_PAIRS => Shape::Pairs,
                _ => refuse!(
                    DERANGE_ERROR_INVALID_ARGUMENT,
                    "shape is {shape}, which is no DERANGE_SHAPE_ constant"
                ),
            });
            Ok(())
        })
    }
}

/// Sets the work allowed to one exact draw, or to the search for a shape, in
/// steps of a few nanoseconds. The default is 10^9 + 10^4 n. At most 20 elements
/// with one image each always get at least the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_budget(
    rules: *mut derange_rules,
    steps: u64,
) -> derange_status {
    unsafe {
        change(rules, |rules| {
            rules.set_budget(steps);
            Ok(())
        })
    }
}

/// Lets you stop long work, at a deadline or on a signal. Planning and drawing
/// under these rules call stop(ctx) on the calling thread, about every 10 ms of
/// work; one sort of a million elements or pairs can take longer. If stop
/// returns other than 0, the call fails with DERANGE_ERROR_INTERRUPTED and
/// leaves its outputs untouched. A short call may end without asking. stop never
/// changes a result, and NULL removes it.
///
/// A plan keeps the interrupt that its rules had, so ctx must outlive the plan.
/// An interrupted plan can be drawn from again. Threads that share rules or a
/// plan call stop at the same time. It should be quick, and must not throw,
/// longjmp, or use the generator, the rules or the plan of the current call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_interrupt(
    rules: *mut derange_rules,
    stop: Option<unsafe extern "C" fn(ctx: *mut c_void) -> c_int>,
    ctx: *mut c_void,
) -> derange_status {
    type Stop = unsafe extern "C" fn(*mut c_void) -> c_int;
    // The core holds no C types, so it is given the two addresses.
    let ask: foreign::PlainStop = |addresses| {
        let [stop, ctx] = addresses.map(ptr::with_exposed_provenance_mut::<c_void>);
        unsafe { mem::transmute::<*mut c_void, Stop>(stop)(ctx) != 0 }
    };
    let addresses = |stop: Stop| [stop as *mut c_void, ctx].map(<*mut c_void>::expose_provenance);
    unsafe {
        change(rules, |rules| {
            foreign::set_interrupt(rules, stop.map(|stop| (ask, addresses(stop))));
            Ok(())
        })
    }
}

/// Frees rules. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_free(rules: *mut derange_rules) {
    unsafe { free_handle(rules) }
}
