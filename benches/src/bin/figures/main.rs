//! The benchmark. `benches/run` builds everything and starts it.

mod command;
mod cycles;
mod headline;
mod labels;
mod lazy;
mod native;
mod rules;
mod subsets;
mod sweep;
mod threaded;
mod variants;

use native::Native;

type Section = fn(&Native, usize);

const SECTIONS: &[(&str, Section)] = &[
    ("headline", headline::run),
    ("sweep", sweep::run),
    ("variants", variants::run),
    ("batches", threaded::batches),
    ("huge", threaded::huge),
    ("lazy", lazy::run),
    ("subsets", subsets::run),
    ("cycles", cycles::run),
    ("labels", labels::run),
    ("rules", rules::run),
    ("command", command::run),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (mut largest, mut guests, mut chosen) = (usize::MAX, Vec::new(), Vec::new());
    for argument in &arguments[1..] {
        if let Some(n) = argument.strip_prefix("--largest=") {
            largest = n.parse().expect("--largest takes a number");
        } else if let Some(guest) = argument.strip_prefix("--peer=") {
            guests.push(guest.split_once(':').expect("--peer takes NAME:LIBRARY"));
        } else {
            let section = SECTIONS.iter().find(|section| section.0 == argument);
            chosen.push(*section.unwrap_or_else(|| panic!("there is no section {argument}")));
        }
    }
    let native = Native::load(&arguments[0], &guests);
    for (_, section) in if chosen.is_empty() { SECTIONS } else { &chosen } {
        section(&native, largest);
    }
}
