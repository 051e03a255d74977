//! Timing several contenders in turn, so that noise falls on all alike.

use std::time::{Duration, Instant};

/// Something to time, given the data that all contenders share.
pub type Job<'a, D> = Box<dyn FnMut(&mut D, u64) + 'a>;

/// Wraps one call in a loop of its own, so that the harness adds no indirect call to it.
pub fn job<'a, D: ?Sized>(mut call: impl FnMut(&mut D) + 'a) -> Job<'a, D> {
    Box::new(move |data, calls| (0..calls).for_each(|_| call(std::hint::black_box(&mut *data))))
}

const SLICE: Duration = Duration::from_millis(8);

/// The median nanoseconds for one call of each job, over rounds in which each runs once.
pub fn race<D: ?Sized>(data: &mut D, jobs: &mut [Job<'_, D>]) -> Vec<f64> {
    let mut time = |job: &mut Job<'_, D>, calls: u64| {
        let start = Instant::now();
        job(data, calls);
        start.elapsed()
    };
    let (mut calls, mut round) = (vec![1; jobs.len()], Duration::ZERO);
    for (job, calls) in jobs.iter_mut().zip(&mut calls) {
        let mut elapsed = time(job, *calls);
        while elapsed < SLICE {
            *calls *= 2;
            elapsed = time(job, *calls);
        }
        round += elapsed;
    }
    let rounds = if round > Duration::from_secs(10) {
        3
    } else if round > Duration::from_secs(1) {
        7
    } else {
        21
    };
    let mut samples = vec![Vec::new(); jobs.len()];
    for _ in 0..rounds {
        for ((job, &calls), samples) in jobs.iter_mut().zip(&calls).zip(&mut samples) {
            samples.push(time(job, calls).as_nanos() as f64 / calls as f64);
        }
    }
    samples.into_iter().map(median).collect()
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn least(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}
