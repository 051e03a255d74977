//! What a result holds, in whatever format it is written.

use crate::assign::columns::Columns;
use crate::assign::matches::Match;
use crate::assign::roster::{Roster, Sides};

/// One column of the result.
pub struct Field<'a> {
    pub heading: String,
    side: usize,
    pub roster: &'a Roster,
    /// The names have none.
    column: Option<usize>,
}

impl Field<'_> {
    pub fn cell(&self, (from, to): Match) -> &str {
        let (roster, row) = (self.roster, [from, to][self.side]);
        self.column
            .map_or_else(|| roster.name(row), |column| roster.table.cell(row as usize, column))
    }
}

/// The two names, and then the columns of `--with`.
pub fn of<'a>(sides: &'a Sides, columns: &Columns) -> Vec<Field<'a>> {
    let rosters = [&sides.people, sides.places()];
    let field = |side: usize, column, suffix: &str| {
        let heading = format!("{}{suffix}", ["from", "to"][side]);
        Field { heading, side, roster: rosters[side], column }
    };
    let mut fields: Vec<_> = (0..2).map(|side| field(side, None, "")).collect();
    for positions in columns.both("--with") {
        for (side, column) in (0..2).filter_map(|side| Some((side, positions[side]?))) {
            let suffix = format!("_{}", rosters[side].table.column_name(column));
            fields.push(field(side, Some(column), &suffix));
        }
    }
    fields
}

/// The heading of each field, and then its cell in each match.
pub fn rows<'a>(
    fields: &'a [Field],
    matches: impl Iterator<Item = Match>,
) -> impl Iterator<Item = impl Iterator<Item = &'a str>> {
    std::iter::once(None).chain(matches.map(Some)).map(move |drawn| {
        fields.iter().map(move |field| drawn.map_or(&*field.heading, |drawn| field.cell(drawn)))
    })
}
