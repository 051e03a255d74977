//! Splitting the problem. A pair lies in some perfect matching exactly when its row and its column
//! are in one *part*: a strong component of the graph in which matched pairs are merged.

use super::graph::Graph;
use super::lists::{Lists, Sets};
use super::matching::Matching;
use crate::{Result, memory};
use alloc::vec::Vec;
use core::ops::Range;

/// The part of each row and each column.
pub(super) struct Split {
    count: usize,
    of_row: Vec<u32>,
    of_column: Vec<u32>,
    rows: Lists,
    columns: Lists,
}

/// Parts whose rows and columns are the same elements, so that no cycle leaves them.
pub(super) struct Island {
    pub(super) elements: Vec<u32>,
    pub(super) parts: Vec<Part>,
}

impl Split {
    /// Kosaraju's algorithm, without recursion.
    pub(super) fn new(graph: &Graph, matching: &Matching) -> Result<Self> {
        let (n, holder) = (graph.len(), &matching.rows.all);
        let (mut finished, mut stack) = (memory::with_capacity(n)?, memory::with_capacity(n)?);
        let mut open = Sets::new(n)?;
        while let root = open.find(0)
            && (root as usize) < n
        {
            open.cross_out(root);
            stack.push((holder[root as usize], 0));
            while let Some((row, next)) = stack.pop() {
                let Some(column) = graph.neighbour(&graph.barred, row, &mut open, next) else {
                    finished.push(row);
                    continue;
                };
                open.cross_out(column);
                stack.extend([(row, column), (holder[column as usize], 0)]);
            }
        }

        let (mut open, mut of_row, mut count) = (Sets::new(n)?, memory::filled(0, n)?, 0);
        for &root in finished.iter().rev() {
            if open.find(root) != root {
                continue;
            }
            open.cross_out(root);
            stack.push((root, 0));
            while let Some((row, mut next)) = stack.pop() {
                of_row[row as usize] = count as u32;
                let column = matching.columns.all[row as usize];
                while let Some(rival) = graph.neighbour(&graph.barring, column, &mut open, next) {
                    open.cross_out(rival);
                    stack.push((rival, 0));
                    next = rival;
                }
            }
            count += 1;
        }
        let of_column = memory::collect(holder.iter().map(|&row| of_row[row as usize]))?;
        let (rows, columns) =
            (Lists::by_owner(count, &of_row)?, Lists::by_owner(count, &of_column)?);
        Ok(Self { count, of_row, of_column, rows, columns })
    }

    /// The islands, and the parts of each, in order of their first rows.
    pub(super) fn islands(&self, graph: &Graph) -> Result<Vec<Island>> {
        let mut sets = Sets::new(self.count)?;
        for (&giving, &receiving) in self.of_row.iter().zip(&self.of_column) {
            sets.join(giving, receiving);
        }
        let (mut islands, mut places) = (Vec::new(), memory::filled(None, self.count)?);
        for (element, &part) in (0..).zip(&self.of_row) {
            let place = *places[sets.find(part) as usize].get_or_insert(islands.len());
            if place == islands.len() {
                memory::push(&mut islands, Island { elements: Vec::new(), parts: Vec::new() })?;
            }
            memory::push(&mut islands[place].elements, element)?;
            if self.rows.of(part)[0] == element {
                memory::push(
                    &mut islands[place].parts,
                    Part::new(graph, self.rows.of(part), self.columns.of(part))?,
                )?;
            }
        }
        Ok(islands)
    }
}

/// Some rows and as many columns, both in order. Its other fields number them from 0.
#[derive(Debug)]
pub(crate) struct Part {
    pub(crate) rows: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    /// The rows and the columns of each group that has any.
    pub(crate) groups: Vec<(Range<usize>, Range<usize>)>,
    /// For each column, the rows outside its group that may not go to it.
    pub(crate) barring: Lists,
}

impl Part {
    pub(super) fn new(graph: &Graph, rows: &[u32], columns: &[u32]) -> Result<Self> {
        let (mut groups, mut row, mut column) = (Vec::new(), 0, 0);
        while let Some(&first) = rows.get(row).into_iter().chain(columns.get(column)).min() {
            let end = graph.group(first).end;
            let after = |list: &[u32], from: usize| {
                from + list[from..].iter().take_while(|&&element| element < end).count()
            };
            let ends = (after(rows, row), after(columns, column));
            memory::push(&mut groups, (row..ends.0, column..ends.1))?;
            (row, column) = ends;
        }
        let pairs = columns.iter().zip(0..).flat_map(|(&column, place)| {
            graph
                .barring
                .of(column)
                .iter()
                .filter_map(move |row| Some((place, rows.binary_search(row).ok()? as u32)))
        });
        let barring = Lists::new(columns.len(), pairs)?;
        Ok(Self {
            rows: memory::collect(rows.iter().copied())?,
            columns: memory::collect(columns.iter().copied())?,
            groups,
            barring,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The product of the allowed share of every row and every column: about the square of the
    /// chance that a shuffle keeps the rules.
    pub(super) fn ease(&self) -> Result<f64> {
        let mut barred = memory::filled(0, self.len())?;
        self.barring.pairs().for_each(|(_, row)| barred[row as usize] += 1);
        let share = |excluded: usize| (self.len() - excluded) as f64 / self.len() as f64;
        let mut ease = 1.0;
        for (rows, columns) in &self.groups {
            let givers = rows.clone().map(|row| columns.len() + barred[row]);
            let receivers =
                columns.clone().map(|column| rows.len() + self.barring.of(column as u32).len());
            for excluded in givers.chain(receivers) {
                ease *= share(excluded);
                if ease < 1e-100 {
                    return Ok(0.0);
                }
            }
        }
        Ok(ease)
    }
}
