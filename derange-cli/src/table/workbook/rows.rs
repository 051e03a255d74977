//! Lays a sheet out in rows, once they are known to be within the limits.

use anyhow::{Result, anyhow, ensure};

use super::book::{Sheet, Text, Texts};
use crate::table::{Mark, MarkKind, grid::Grid, limits};

/// The rows of a sheet without those of totals, and their marks in the order of their lines.
pub fn lay_out(
    mut sheet: Sheet,
    texts: &Texts,
    notes: &mut Vec<String>,
) -> Result<(Grid, Vec<Mark>)> {
    ensure!(
        !sheet.blocks.is_empty(),
        "its formulas have no saved values; open the workbook in a spreadsheet, recalculate it and save it"
    );
    sheet.blocks.sort_unstable_by_key(|block| block.first);
    sheet.merges.sort_unstable_by_key(|merge| merge.first);
    sheet.totals.sort_unstable();
    sheet.hidden_rows.sort_unstable_by_key(|rows| *rows.start());
    let (height, width) = extent(&sheet)?;

    let mut size = 0;
    sweep(&sheet, height, width, |row, cells, _| {
        let line = cells.iter().map(|&cell| texts.get(cell).len() as u64).sum::<u64>();
        size += line;
        limits::check_line(row as usize + 1, line)?;
        limits::check_unpacked(size)
    })?;

    let mut grid = Grid::default();
    let mut marks = std::mem::take(&mut sheet.marks);
    marks.retain(|mark| sheet.totals.binary_search(&((mark.line - 1) as u32)).is_err());
    let mut hidden = sheet.hidden_rows.iter().peekable();
    let filled = sweep(&sheet, height, width, |row, cells, is_banner| {
        let line = row as usize + 1;
        if sheet.totals.binary_search(&row).is_ok() {
            notes.push(format!("left out the table's row of totals on line {line}"));
            return Ok(());
        }
        while hidden.next_if(|rows| *rows.end() < row).is_some() {}
        if !cells.is_empty() && hidden.peek().is_some_and(|rows| rows.contains(&row)) {
            marks.push(Mark { line, kind: MarkKind::Hidden });
        }
        if is_banner {
            marks.push(Mark { line, kind: MarkKind::Banner });
        }
        grid.push_row(line, cells.iter().map(|&cell| texts.get(cell)))
    })?;
    if filled > 0 {
        notes.push("a merged cell counts in each of its rows and columns".into());
    }
    marks.sort_by_key(|mark| mark.line);
    Ok((grid, marks))
}

/// The numbers of rows and columns, up to the last with content.
fn extent(sheet: &Sheet) -> Result<(u32, usize)> {
    let ends = sheet.blocks.iter().map(|block| block.last);
    let lowest = ends.clone().max().unwrap_or_default();
    let widest = ends.max_by_key(|end| end.column).unwrap_or_default();
    let height = (lowest.row as usize).saturating_add(1);
    let width = (widest.column as usize).saturating_add(1);
    limits::check_lines(height)?;
    limits::check_columns(width)?;
    let far = if lowest == widest { lowest.to_string() } else { format!("{widest} and {lowest}") };
    limits::check_cells(height.saturating_mul(width))
        .map_err(|error| anyhow!("{error}, since it reaches to {far}; clear any stray cells"))?;
    Ok((height as u32, width))
}

/// Visits each row with its cells, of which a blank row has none, and whether it is a banner.
/// Returns how many cells were filled from merged ones. The blocks and merges must be sorted.
///
/// A banner is a row whose only content is one cell that is merged across columns. It stays one
/// cell, so that a merged title is still a title. A blank row stays blank.
fn sweep(
    sheet: &Sheet,
    height: u32,
    width: usize,
    mut visit: impl FnMut(u32, &[Text], bool) -> Result<()>,
) -> Result<usize> {
    // For each column, the text of its latest block and merge, and the row at which that stops.
    let mut written = vec![(Text::default(), 0); width];
    let mut merged = written.clone();
    let mut cells = vec![Text::default(); width];
    let (mut blocks, mut merges) = (sheet.blocks.iter().peekable(), sheet.merges.iter().peekable());
    let (mut blank_from, mut filled) = (0, 0);
    for row in 0..height {
        while let Some(block) = blocks.next_if(|block| block.first.row == row) {
            let columns = block.first.column as usize..=block.last.column as usize;
            written[columns].fill((block.text, block.last.row + 1));
            blank_from = blank_from.max(block.last.row + 1);
        }
        let current = |(text, stop): (Text, u32)| (row < stop).then_some(text);
        let shown = if row < blank_from { width } else { 0 };
        let is_alone =
            (0..shown).filter(|&at| current(merged[at]).or(current(written[at])).is_some()).count()
                == 1;
        let mut is_banner = false;
        // Merged cells do not overlap, unless the file is damaged. Then the first one counts.
        let mut free_from = 0;
        while let Some(merge) = merges.next_if(|merge| merge.first.row == row) {
            let first = merge.first.column as usize;
            let text = written.get(first).and_then(|&cell| current(cell));
            let Some(text) = text.filter(|_| first >= free_from) else { continue };
            let last = (merge.last.column as usize).clamp(first, width - 1);
            free_from = last + 1;
            if is_alone && last > first {
                is_banner = true;
            } else {
                merged[first..=last].fill((text, merge.last.row.saturating_add(1)));
            }
        }
        for (column, cell) in cells[..shown].iter_mut().enumerate() {
            let (own, spread) = (current(written[column]), current(merged[column]));
            filled += usize::from(own.is_none() && spread.is_some());
            *cell = spread.or(own).unwrap_or_default();
        }
        visit(row, &cells[..shown], is_banner)?;
    }
    Ok(filled)
}
