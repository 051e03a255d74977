//! `--least` and `--capacity`: the least and the most that each target may receive.

use super::columns::Columns;
use super::options::Options;
use super::phrases::{Faults, Report, counted, listed};
use super::roster::Roster;
use crate::digits::whole;
use crate::table::quoted;
use anyhow::{Result, ensure};

const NO_LIMIT: u32 = u32::MAX;

/// The bounds on each target's load. A side whose option was not given has none.
pub struct Bounds {
    pub least: Option<Vec<u32>>,
    pub most: Option<Vec<u32>>,
}

impl Bounds {
    /// Fails with all the bad cells of a column together.
    pub fn read(
        options: &Options,
        targets: &Roster,
        columns: &Columns,
        report: &mut Report,
    ) -> Result<Self> {
        let least = read_bound("--least", &options.least, targets, columns, report);
        let most = read_bound("--capacity", &options.capacity, targets, columns, report);
        Ok(Self { least: least?, most: most? })
    }

    /// Refuses bounds that no draw with that many matches can meet, whatever the other rules are.
    /// For a wrong total, the library would name a few people, though the fault is everyone's.
    pub fn check(&self, targets: &Roster, matches: usize) -> Result<()> {
        let (source, places) = (&targets.table.source, counted(matches, "place", "places"));
        let total = |bounds: &[u32]| bounds.iter().map(|&bound| u64::from(bound)).sum::<u64>();
        if let (Some(least), Some(most)) = (&self.least, &self.most) {
            let crossed = Vec::from_iter((0..targets.len()).filter(|&to| least[to] > most[to]));
            let named =
                |&to: &usize| format!("{} ({} > {})", targets.name(to as u32), least[to], most[to]);
            ensure!(
                crossed.is_empty(),
                "impossible: --least is above --capacity for {}",
                listed(crossed.iter().map(named))
            );
        }
        if let Some(room) = self.most.as_deref().map(total) {
            ensure!(
                room >= matches as u64,
                "impossible: the draw needs {places}, but --capacity gives {source} only {room} in all"
            );
        }
        if let Some(least) = &self.least {
            let asking = targets.names().zip(least).filter(|&(_, &least)| least > 0);
            ensure!(
                total(least) <= matches as u64,
                "impossible: the draw fills only {places}, but --least asks for {} in all, for {}",
                total(least),
                listed(asking.map(|(name, least)| format!("{name} ({least})")))
            );
        }
        Ok(())
    }
}

/// The bounds in the option's column, or else the number that was `given`.
fn read_bound(
    option: &str,
    given: &Option<String>,
    targets: &Roster,
    columns: &Columns,
    report: &mut Report,
) -> Result<Option<Vec<u32>>> {
    let (words, empty) = if option == "--least" { ("at least", 0) } else { ("at most", NO_LIMIT) };
    let [column] = columns.of(option, 1)[..] else {
        let Some(bound) = given.as_deref().and_then(number) else { return Ok(None) };
        report.rules.push(format!("{option}: {words} {bound} for each target."));
        return Ok(Some(vec![bound; targets.len()]));
    };
    let (table, heading) = (&targets.table, targets.table.column_name(column));
    let (mut bounds, mut unset, mut faults) = (Vec::new(), 0, Faults::default());
    for row in 0..table.len() {
        let cell = table.cell(row, column);
        bounds.push(number(cell).unwrap_or(empty));
        if cell.is_empty() {
            unset += 1;
        } else if number(cell).is_none() {
            faults.add(format!(
                "{}: line {}: {heading} is {}, but {option} needs a whole number from 0 up, or an \
                 empty cell for no limit",
                table.source,
                table.line(row),
                quoted(cell)
            ));
        }
    }
    let limits = counted(table.len() - unset, "limit", "limits");
    let unset = counted(unset, "empty cell", "empty cells");
    report.rules.push(format!("{heading}: {limits}, {unset}, for {option}."));
    faults.result().map(|()| Some(bounds))
}

/// A whole number, which a spreadsheet may have written as 3.0 or 3,00.
pub fn number(text: &str) -> Option<u32> {
    let (digits, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    // Three zeros may well be thousands.
    let is_whole = matches!(fraction, "" | "0" | "00");
    whole::<u64>(digits).ok().filter(|_| is_whole).map(|most| most.try_into().unwrap_or(NO_LIMIT))
}
