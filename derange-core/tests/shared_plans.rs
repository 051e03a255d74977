//! Plans can be interrupted at any moment and shared by threads, and neither changes a result.

#[expect(dead_code, reason = "the check of a draw is not needed here")]
mod hard_cases;

use derange_core::{ErrorKind, Generator, Plan, Result, Rules, Shape};
use hard_cases::{KINDS, Kind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Asks to stop when it reaches 0, and counts on down from the greatest number.
fn countdown(rules: &mut Rules) -> Arc<AtomicU64> {
    let left = Arc::new(AtomicU64::new(u64::MAX));
    let own = Arc::clone(&left);
    rules.set_interrupt(move || own.fetch_sub(1, Relaxed) == 0);
    left
}

/// Interrupts the work at its question 0, 1, 4, 13 and so on, until it ends without being asked.
fn despite_interruptions<T>(left: &AtomicU64, mut work: impl FnMut() -> Result<T>) -> (T, u32) {
    for stops in 0.. {
        left.store(3u64.pow(stops) / 2, Relaxed);
        match work() {
            Err(error) => assert_eq!(error.kind(), ErrorKind::Interrupted, "{error}"),
            Ok(result) => {
                assert!(
                    left.swap(u64::MAX, Relaxed) < u64::MAX / 2,
                    "a request to stop was ignored"
                );
                return (result, stops);
            }
        }
    }
    unreachable!()
}

fn draw(kind: &Kind, plan: &Plan, stream: u64) -> Result<Vec<u32>> {
    let rng = &mut Generator::new(1, stream);
    if kind.exact { plan.draw(rng) } else { Ok(plan.approx_draw(rng)?.images) }
}

fn small_kinds() -> impl Iterator<Item = &'static Kind> {
    KINDS.iter().filter(|kind| kind.n <= 1000)
}

#[test]
fn an_interrupted_plan_draws_what_it_would_have() {
    let mut stopped_draws = 0;
    for kind in small_kinds() {
        let case = kind.case(0, 100);
        let mut rules = case.rules().unwrap();
        let expected = draw(kind, &rules.plan(case.k).unwrap(), 0).unwrap();
        let left = countdown(&mut rules);
        let (plan, stops) = despite_interruptions(&left, || rules.plan(case.k));
        assert!(stops > 0, "{}", kind.name);
        let (images, stops) = despite_interruptions(&left, || draw(kind, &plan, 0));
        assert_eq!(images, expected, "{}", kind.name);
        stopped_draws += usize::from(stops > 0);
    }
    assert!(stopped_draws >= 8, "{stopped_draws}");
}

/// Without the interrupt, each of these would run for hours.
#[test]
fn endless_work_is_stopped() {
    let rng = &mut Generator::new(1, 0);
    let mut rules = Rules::new(40).unwrap();
    rules.set_budget(u64::MAX);
    let left = countdown(&mut rules);
    let plan = rules.plan(8).unwrap();
    type Work<'a> = &'a mut dyn FnMut(&mut Generator) -> Result<()>;
    let mut work: [Work<'_>; 4] = [
        &mut |rng| plan.draw(rng).map(drop),
        &mut |_| plan.can_draw().map(drop),
        &mut |rng| rules.k_each(rng, 8).map(drop),
        &mut |rng| rules.approx_k_each(rng, 8, 1 << 40).map(drop),
    ];
    for work in &mut work {
        left.store(100, Relaxed);
        assert_eq!(work(rng).unwrap_err().kind(), ErrorKind::Interrupted);
    }
}

#[test]
fn threads_that_share_a_plan_get_what_they_would_alone() {
    for kind in small_kinds() {
        let case = kind.case(1, 100);
        let [alone, shared] = [(); 2].map(|()| case.rules().unwrap().plan(case.k).unwrap());
        std::thread::scope(|scope| {
            let shared = &shared;
            let threads = [0, 1, 2].map(|stream| scope.spawn(move || draw(kind, shared, stream)));
            for (thread, stream) in threads.into_iter().zip(0..) {
                assert_eq!(thread.join().unwrap(), draw(kind, &alone, stream), "{}", kind.name);
            }
        });
    }
}

#[test]
fn a_plan_says_whether_drawing_again_is_any_use() {
    let (mut answers, mut retried) = (Vec::new(), 0);
    let budgets = (0..24).map(|power| 1 << power);
    let cases = budgets.flat_map(|budget| [(30, 1, budget), (30, 3, budget), (100, 8, budget)]);
    for (n, k, budget) in cases {
        let mut rules = Rules::new(n).unwrap();
        rules.set_shape(if k == 1 { Shape::NoMutualPairs } else { Shape::Any });
        rules.set_budget(budget);
        let (plan, rng) = (rules.plan(k).unwrap(), &mut Generator::new(budget, 0));
        let can = plan.can_draw().unwrap();
        let tries = if can { 100_000 } else { 20 };
        let failures: Vec<_> = (0..tries).map_while(|_| plan.draw(rng).err()).collect();
        assert_eq!(failures.len() < tries, can, "n = {n}, k = {k}, budget {budget}");
        let advice = if can { "call again" } else { "again is no use" };
        assert!(failures.iter().all(|error| error.to_string().contains(advice)));
        retried += usize::from(can && !failures.is_empty());
        answers.push(can);
    }
    assert!(answers.contains(&true) && answers.contains(&false) && retried > 0);
}
