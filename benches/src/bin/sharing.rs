//! How much faster two threads draw from one plan than one does, and how long a plan goes without
//! asking its interrupt. `benches/sharing` runs it.

use derange_benches::hard_cases::{Case, KINDS, Kind};
use derange_benches::table::{Table, size};
use derange_benches::timing::median;
use derange_core::{Generator, Plan};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long the threads draw in one measurement.
const TURN: Duration = Duration::from_millis(150);

fn draw(kind: &Kind, plan: &Plan, rng: &mut Generator) {
    match kind.exact {
        true => drop(plan.draw(rng).unwrap()),
        false => drop(plan.approx_draw(rng).unwrap()),
    }
}

fn draws_each_second(kind: &Kind, plan: &Plan, threads: u64) -> f64 {
    let work = |stream| {
        let (mut rng, start, mut draws) = (Generator::new(1, stream), Instant::now(), 0.0);
        while start.elapsed() < TURN {
            draw(kind, plan, &mut rng);
            draws += 1.0;
        }
        draws / start.elapsed().as_secs_f64()
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..threads).map(|stream| scope.spawn(move || work(stream))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).sum()
    })
}

/// The longest time without a question, while making a plan and drawing from it once.
fn longest_silence(kind: &Kind, case: &Case) -> Duration {
    let mut rules = case.rules().unwrap();
    let clock = Arc::new(Mutex::new((Instant::now(), Duration::ZERO)));
    let lap = move || {
        let (last, longest) = &mut *clock.lock().unwrap();
        (*longest, *last) = (last.elapsed().max(*longest), Instant::now());
        *longest
    };
    let asked = lap.clone();
    rules.set_interrupt(move || asked() == Duration::MAX);
    let plan = rules.plan(case.k).unwrap();
    draw(kind, &plan, &mut Generator::new(1, 0));
    lap()
}

fn main() {
    let name = |kind: &Kind| format!("{}, n = {}", kind.name, size(kind.n));
    let mut table = Table::new("Shared and interrupted plans", "");
    table.column("two threads over one");
    for kind in &KINDS {
        let case = kind.case(0, 100);
        let plan = case.rules().unwrap().plan(case.k).unwrap();
        draw(kind, &plan, &mut Generator::new(1, 0));
        let ratio = |_| draws_each_second(kind, &plan, 2) / draws_each_second(kind, &plan, 1);
        table.number(&name(kind), median((0..3).map(ratio).collect()));
    }
    table.column("most ms without asking");
    for kind in &KINDS {
        let case = kind.case(0, 100);
        let millis = |_| longest_silence(kind, &case).as_secs_f64() * 1e3;
        table.number(&name(kind), median((0..3).map(millis).collect()));
    }
    table.print();
}
