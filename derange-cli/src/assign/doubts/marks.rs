//! What a workbook itself marks: hidden rows, banners, struck names, and cells with no value.

use crate::assign::name_column::Choice;
use crate::assign::phrases::listed;
use crate::table::{MarkKind, Table, quoted};
use std::collections::HashSet;

/// The rows that have one of these marks. A row that `--where` dropped is not among them.
fn marked(table: &Table, kinds: &[MarkKind]) -> Vec<usize> {
    let marks = table.marks.iter().filter(|mark| kinds.contains(&mark.kind));
    let lines: HashSet<_> = marks.map(|mark| mark.line).collect();
    (0..table.len()).filter(|&row| lines.contains(&table.line(row))).collect()
}

/// Rows that the sheet does not show as it shows those who take part.
pub fn set_aside(table: &Table, choice: &Choice) -> Vec<String> {
    let struck = [choice.column, choice.surname.unwrap_or(choice.column)].map(MarkKind::Struck);
    let causes: [(&[MarkKind], &str); 3] = [
        (&[MarkKind::Hidden], "a row that is hidden or filtered out"),
        (&[MarkKind::Banner], "a banner that is merged across the table"),
        (&struck, "a name that is struck through"),
    ];
    let cited =
        |row| format!("{} on line {}", quoted(table.cell(row, choice.column)), table.line(row));
    let doubt = |(kinds, cause): (&[MarkKind], &str)| {
        let rows = marked(table, kinds);
        let other_way = if choice.is_people { ", or choose the rows with --where" } else { "" };
        (!rows.is_empty()).then(|| {
            let rows = listed(rows.into_iter().map(cited));
            format!("{cause} would take part: {rows}. Delete each such row{other_way}.")
        })
    };
    causes.into_iter().filter_map(doubt).collect()
}

/// Errors, and formulas that were never computed, in a column that `user` needs.
pub fn without_value(table: &Table, column: usize, user: &str) -> Option<String> {
    let rows = marked(table, &[MarkKind::Error(column), MarkKind::Uncomputed(column)]);
    let cited = |&row: &usize| match table.cell(row, column) {
        "" => format!("a formula with no saved value on line {}", table.line(row)),
        error => format!("the error {} on line {}", quoted(error), table.line(row)),
    };
    (!rows.is_empty()).then(|| {
        format!(
            "{user} needs the column {}, which has {}. Correct or recalculate the workbook in a \
             spreadsheet, and save it.",
            quoted(&table.column_name(column)),
            listed(rows.iter().map(cited))
        )
    })
}
