//! The `derange` command against `shuf`.

use crate::native::Native;
use derange_benches::table::Table;
use derange_benches::timing::{job, median, race};
use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

pub fn run(native: &Native, _: usize) {
    let ours = format!("{}/cmake/cli/derange", native.build);
    numbers(&ours);
    lines(&ours, &format!("{}/bench/lines.txt", native.build));
}

fn numbers(ours: &str) {
    let commands: [(&str, &str, &[&str]); 3] = [
        ("`shuf -i 1-N`", "shuf", &["-i", "1-10000000"]),
        ("`derange N`", ours, &["10000000"]),
        ("in standard notation", ours, &["--notation=standard", "10000000"]),
    ];
    let mut jobs = commands.map(|(_, program, arguments)| {
        job(move |(): &mut ()| {
            assert!(
                Command::new(program)
                    .args(arguments)
                    .stdout(Stdio::null())
                    .status()
                    .unwrap()
                    .success()
            )
        })
    });
    let times = race(&mut (), &mut jobs);
    let mut table = Table::new("Printing 10^7 elements", "");
    for (number, (name, ..)) in commands.iter().enumerate() {
        table.column(name);
        table.number("seconds", times[number] / 1e9);
        table.number("ratio", times[number] / times[0]);
    }
    table.print();
}

fn lines(ours: &str, path: &str) {
    let mut file = BufWriter::new(std::fs::File::create(path).unwrap());
    (1..=10_000_000).for_each(|number| writeln!(file, "{number}").unwrap());
    file.flush().unwrap();
    let commands: [(&str, &[&str]); 3] = [
        ("`shuf`", &["shuf", path]),
        ("`derange lines`", &[ours, "lines", path]),
        ("with `--distinct`", &[ours, "lines", "--distinct", path]),
    ];
    let rounds = [(); 7].map(|()| commands.map(|(_, words)| cost(words)));
    std::fs::remove_file(path).unwrap();

    let typical = |command: usize, measure: usize| {
        median(rounds.iter().map(|round| round[command][measure]).collect())
    };
    let measures = [
        ("seconds", "ratio of times"),
        ("CPU seconds", "ratio of CPU times"),
        ("peak MB", "ratio of memory"),
    ];
    let mut table = Table::new("Reordering 10^7 different lines", "");
    for (command, (name, _)) in commands.iter().enumerate() {
        table.column(name);
        for (measure, &(unit, ratio)) in measures.iter().enumerate() {
            let value = typical(command, measure);
            table.number(unit, value);
            table.number(ratio, value / typical(0, measure));
        }
    }
    table.print();
}

/// The elapsed seconds, CPU seconds and peak megabytes of one run. GNU time starts it, because a
/// child of this process would count our own peak as its own.
fn cost(words: &[&str]) -> [f64; 3] {
    let start = Instant::now();
    let mut time = Command::new("time");
    let run = time.arg("--format=%U %S %M").args(words).stdout(Stdio::null()).output().unwrap();
    let (elapsed, report) = (start.elapsed(), String::from_utf8_lossy(&run.stderr));
    assert!(run.status.success(), "{report}");
    let figures: Vec<f64> = report.split_whitespace().map(|text| text.parse().unwrap()).collect();
    [elapsed.as_secs_f64(), figures[0] + figures[1], figures[2] * 1024.0 / 1e6]
}
