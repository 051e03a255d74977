//! A line on the terminal that says what long work is doing, and for how long.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Shows nothing unless standard error is a terminal. Dropping it erases the line.
#[derive(Default)]
pub struct Progress(Option<(Sender<&'static str>, JoinHandle<()>)>);

impl Progress {
    pub fn start() -> Self {
        let (sender, stages) = mpsc::channel();
        let spawn = || thread::Builder::new().spawn(move || show(&stages)).ok();
        Self(io::stderr().is_terminal().then(spawn).flatten().map(|thread| (sender, thread)))
    }

    pub fn set(&self, stage: &'static str) {
        if let Some((sender, _)) = &self.0 {
            _ = sender.send(stage);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}

fn show(stages: &Receiver<&'static str>) {
    let Ok(mut stage) = stages.recv() else { return };
    let (start, mut width) = (Instant::now(), 0);
    loop {
        match stages.recv_timeout(TICK) {
            Ok(next) => stage = next,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if start.elapsed() >= QUIET {
            let line = format!("{stage}... {} s", start.elapsed().as_secs());
            width = line.len().max(width);
            _ = io::stderr().write_all(format!("\r{line:width$}").as_bytes());
        }
    }
    if width > 0 {
        _ = io::stderr().write_all(format!("\r{:width$}\r", "").as_bytes());
    }
}
