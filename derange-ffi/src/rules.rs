//! Derangements under rules.

use crate::guard::guard;
use crate::pointers::{Output, boxed, exclusive, free_handle, indices, product, shared};
use crate::rng::{derange_rng, draw_indices};
use crate::status::{Result, derange_status};
use derange_core::{ErrorKind, Rules, Sampler, Shape};
use once_cell::race::OnceBox;

/// What a derangement may not do. Threads may share rules while none changes
/// them.
pub struct derange_rules {
    rules: Rules,
    prepared: OnceBox<derange_core::Result<Sampler>>,
}

impl derange_rules {
    /// Threads that meet here each prepare, and none waits: a lock could be held across a fork.
    fn sampler(&self) -> Result<&Sampler> {
        let prepared = self.prepared.get_or_try_init(|| match self.rules.prepare() {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(error.into()),
            prepared => boxed(prepared),
        })?;
        Ok(prepared.as_ref()?)
    }
}

unsafe fn change(
    rules: *mut derange_rules,
    edit: impl FnOnce(&mut Rules) -> Result<()>,
) -> derange_status {
    guard(|| {
        let derange_rules { rules, prepared } = unsafe { exclusive(rules, "rules") }?;
        edit(rules).map(|()| *prepared = OnceBox::new())
    })
}

/// Writes an exactly uniform permutation that sends no element to one with the
/// same label. labels[0..n) may be any values, and n is at most 10,000,000.
/// Takes O(n) memory, and a few tries of about linear time; with a few large
/// groups, at worst n^0.6 tries. For many draws use rules, which give the same
/// results and prepare only once.
///
/// A group with more than half of the elements fails with
/// DERANGE_ERROR_IMPOSSIBLE. The budget is the default one of rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_grouped(
    rng: *mut derange_rng,
    n: usize,
    labels: *const u32,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let labels = indices(labels, n, "labels")?;
        draw_indices(rng, n, out, |rng| derange_core::grouped(rng, labels))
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
    guard(|| unsafe {
        Output::one(out, "out")?
            .write_handle(derange_rules { rules: Rules::new(n)?, prepared: OnceBox::new() })
    })
}

/// Keeps from from going to to; the reverse is still allowed. Repeats are
/// harmless. There may be 100,000,000 different pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_forbid(
    rules: *mut derange_rules,
    from: usize,
    to: usize,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.forbid(from, to)?)) }
}

/// Keeps each element from going to one with the same label, replacing any
/// earlier groups. labels[0..n) is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_set_groups(
    rules: *mut derange_rules,
    labels: *const u32,
) -> derange_status {
    unsafe { change(rules, |rules| Ok(rules.set_groups(indices(labels, rules.n(), "labels")?)?)) }
}

/// No condition on the cycles. This is the default.
pub const DERANGE_SHAPE_ANY: u32 = 0;
/// No two elements go to each other.
pub const DERANGE_SHAPE_NO_MUTUAL_PAIRS: u32 = 1;
/// One loop passes through every element.
pub const DERANGE_SHAPE_SINGLE_CYCLE: u32 = 2;

/// Chooses a DERANGE_SHAPE_.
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
                _ => refuse!(
                    DERANGE_ERROR_INVALID_ARGUMENT,
                    "shape is {shape}, which is no DERANGE_SHAPE_ constant"
                ),
            });
            Ok(())
        })
    }
}

/// Sets the work allowed to one draw, in steps of a few nanoseconds. The
/// default is 10^9 + 10^4 n. With at most 20 elements, derange_constrained
/// never gives up, whatever this is.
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

/// Writes a permutation that is exactly uniform among those that keep the
/// rules. The first draw prepares, and the later ones reuse that.
///
/// Fails with DERANGE_ERROR_IMPOSSIBLE, and the reason, if it is proved that
/// there is none; and with DERANGE_ERROR_GAVE_UP if the budget runs out first.
/// Giving up biases nothing: the call may be repeated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_constrained(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let (rng, rules) = (exclusive(rng, "rng")?, shared(rules, "rules")?);
        let (out, sampler) = (Output::indices(out, rules.rules.n())?, rules.sampler()?);
        out.write(&rng.draw(|rng| sampler.sample(rng))?)
    })
}

/// Tells why the exclusions and groups cannot be met: the *element_count
/// elements written to elements can only go to the *image_count, which are
/// fewer, written to images. Both arrays need room for n. Both counts are 0 if
/// they can be met. The shape is left aside.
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
        let places = [
            (
                Output::array(elements, rules.n(), "elements")?,
                Output::one(element_count, "element_count")?,
            ),
            (Output::array(images, rules.n(), "images")?, Output::one(image_count, "image_count")?),
        ];
        let lists = rules
            .obstacle()?
            .map(|obstacle| [obstacle.elements, obstacle.images])
            .unwrap_or_default();
        places.into_iter().zip(lists).try_for_each(|((array, count), list)| {
            array.write(&list).and(count.write(&[list.len()]))
        })
    })
}

/// Gives each element k different others, and each to k, exactly uniformly
/// among all ways that keep the rules. out needs room for n * k: those of i are
/// out[i * k] onward, ascending. DERANGE_SHAPE_SINGLE_CYCLE asks that the whole
/// be connected.
///
/// Takes about exp((k - 1)^2 / 2) ordinary draws of n * k elements, so past
/// k = 5 it usually gives up. k is from 1 to 1,000, n * k at most 10,000,000,
/// and k * k times the forbidden pairs at most 100,000,000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_k_each(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    k: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let rules = &shared(rules, "rules")?.rules;
        draw_indices(rng, product(rules.n(), k, "out")?, out, |rng| rules.k_each(rng, k))
    })
}

/// As derange_k_each, for large k too, but ONLY APPROXIMATELY UNIFORM: the
/// state of a Markov chain after that many moves. The result always keeps every
/// rule. Its law tends to uniform as moves grows; without mutual pairs, to
/// uniform over the solutions that the chain can reach, which may not be all.
///
/// No mixing time is proved. 100 k sqrt(n) moves replace each pair many times
/// over, unless most pairs are forbidden. moves is at most 2^40, and is not
/// charged to the budget, which is only for finding a shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_approx_k_each(
    rng: *mut derange_rng,
    rules: *const derange_rules,
    k: usize,
    moves: u64,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let rules = &shared(rules, "rules")?.rules;
        draw_indices(rng, product(rules.n(), k, "out")?, out, |rng| {
            rules.approx_k_each(rng, k, moves)
        })
    })
}

/// Frees rules. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rules_free(rules: *mut derange_rules) {
    unsafe { free_handle(rules) }
}
