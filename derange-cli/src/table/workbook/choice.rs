//! Which sheet is read: the option `--sheet`.

use std::cell::Cell;

use anyhow::{Result, bail, ensure};

use super::book::Sheet;
use crate::table::text::{first_few, key, quoted};

/// The sheets that the user names. Each workbook that is read takes the next.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Sheets {
    /// The sheet of a workbook, by name or number; repeat it for the workbook of --to
    #[arg(long = "sheet", value_name = "SHEET")]
    names: Vec<String>,
    /// How many workbooks have been read.
    #[arg(skip)]
    workbooks: Cell<usize>,
}

impl Sheets {
    /// Fails if a name is left over, once every file has been read.
    pub fn check_used(&self) -> Result<()> {
        let workbooks = self.workbooks.get();
        let Some(name) = self.names.get(workbooks).map(|name| quoted(name)) else { return Ok(()) };
        ensure!(workbooks > 0, "--sheet {name} has no use, since no file is a workbook; remove it");
        bail!("--sheet {name} has no workbook left; give one --sheet for each, the roster's first")
    }
}

/// The index of the sheet to read. A number counts the tabs that a spreadsheet shows.
pub fn choose(sheets: &[Sheet], wishes: &Sheets) -> Result<usize> {
    let earlier = wishes.workbooks.replace(wishes.workbooks.get() + 1);
    let tabs = Vec::from_iter((0..sheets.len()).filter(|&at| !sheets[at].hidden));
    let filled = Vec::from_iter((1..).zip(&tabs).filter(|&(_, &at)| sheets[at].has_content()));
    let entry = |&(number, &at): &(usize, &usize)| format!("{number} {}", quoted(&sheets[at].name));
    let list = if filled.is_empty() { "none".into() } else { first_few(filled.iter().map(entry)) };

    if let Some(name) = wishes.names.get(earlier) {
        let wanted = key(name);
        let exact = sheets.iter().position(|sheet| sheet.name == *name);
        let alike = || sheets.iter().position(|sheet| key(&sheet.name) == wanted);
        let numbered = || tabs.get(wanted.parse::<usize>().ok()?.checked_sub(1)?).copied();
        let Some(at) = exact.or_else(alike).or_else(numbered) else {
            bail!("there is no sheet {}; the sheets with content are {list}", quoted(name));
        };
        ensure!(
            sheets[at].has_content(),
            "the sheet {} is empty; the sheets with content are {list}",
            quoted(&sheets[at].name)
        );
        return Ok(at);
    }
    match (&filled[..], sheets.iter().find(|sheet| sheet.has_content())) {
        (&[(_, &only)], _) => Ok(only),
        ([], None) => bail!("the workbook is empty"),
        ([], Some(hidden)) => {
            bail!(
                "only hidden sheets have content; to read one, give --sheet {}",
                quoted(&hidden.name)
            )
        }
        _ if earlier == 0 => {
            bail!("several sheets have content: {list}; choose one with --sheet, by name or number")
        }
        _ => bail!(
            "several sheets have content: {list}; give one --sheet for each workbook, in the \
             order of the roster, --to, --forbid, --avoid and --keep"
        ),
    }
}
