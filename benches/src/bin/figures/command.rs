//! The `derange` command against `shuf`.

use crate::native::Native;
use derange_benches::table::Table;
use derange_benches::timing::{job, race};
use std::process::{Command, Stdio};

pub fn run(native: &Native, _: usize) {
    let ours = format!("{}/cmake/cli/derange", native.build);
    let commands: [(&str, &str, &[&str]); 3] = [
        ("`shuf -i 1-N`", "shuf", &["-i", "1-10000000"]),
        ("`derange N`", &ours, &["10000000"]),
        ("in one-line notation", &ours, &["--notation=one-line", "10000000"]),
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
        table.against("ratio", times[number] / times[0], (number > 0).then_some(1.0));
    }
    table.print();
}
