//! A column of names that may be the wrong one.

use crate::assign::name_column::{Choice, counts_rows, like_names, mostly};
use crate::assign::spelling::{has_any, words};
use crate::table::{Content, Table, quoted};

/// Doubts the column if it has no names and another may have, or if several have people.
pub fn no_names(table: &Table, choice: &Choice) -> Option<String> {
    let column = choice.column;
    let heading = table.column_name(column);
    let holds = |content| mostly(table, column, content);
    let is_identifier = has_any(&words(&heading), &["id"]);
    let cause = if choice.surname.is_none() && holds(Content::Nothing) {
        "it is mostly empty"
    } else if !choice.is_guess {
        return None;
    } else if !choice.rivals.is_empty() {
        "other headings say people"
    } else if counts_rows(table, column) {
        "it holds row numbers"
    } else if !choice.is_people {
        return None;
    } else if holds(Content::Number) && !is_identifier {
        "it holds numbers"
    } else if holds(Content::Date) || holds(Content::Timestamp) {
        "it holds dates or times"
    } else if holds(Content::Link) {
        "it holds links"
    } else {
        return None;
    };
    let others =
        if choice.rivals.is_empty() { like_names(table, column) } else { choice.rivals.clone() };
    (!others.is_empty()).then(|| {
        format!(
            "the names would come from the column {}, which starts with {}, but {cause}. Choose the \
             column with one of these: {}.",
            quoted(&heading),
            quoted(table.cell(0, column)),
            choice.options(table, &[others, vec![column]].concat())
        )
    })
}
