//! A graph in a form that is easy to change. Every graph is built from one.

use super::containers::{Lists, Slots};
use super::index::{BySide, Column, Idx, Pair, Row, Table};
use super::named::Named;
use super::sparse::{Graph, Member, Runs, Side};
use crate::error::Result;
use crate::memory;
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;

/// A row or a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) block: u32,
    pub(crate) group: u32,
    pub(crate) wants: u32,
}

/// Its lists of pairs may be in any order, and have repeats.
pub(crate) struct Draft {
    pub(crate) nodes: BySide<Node>,
    /// Forbidden wherever they are, even if they are extras too.
    pub(crate) holes: Vec<Pair>,
    /// Allowed even across blocks.
    pub(crate) extras: Vec<Pair>,
    pub(crate) fixed: Vec<Pair>,
    /// Repeats are added up.
    pub(crate) costs: Vec<(Pair, i64)>,
    interrupt: Interrupt,
}

impl Graph {
    /// A draft of all of it, with the same rows and columns.
    pub(crate) fn draft(&self) -> Result<Draft> {
        self.draft_of(&memory::collect(self.rows())?, &memory::collect(self.columns())?)
    }

    /// A draft of some rows and columns, given in ascending order. It numbers them from 0.
    pub(crate) fn draft_of(&self, rows: &[Row], columns: &[Column]) -> Result<Draft> {
        let mut draft = Draft::new(
            BySide {
                rows: Table::collect(rows.iter().map(|&row| self.node(row)))?,
                columns: Table::collect(columns.iter().map(|&column| self.node(column)))?,
            },
            &self.interrupt,
        );
        let whole = columns.len() == self.columns().len();
        let place = |column: Column| match whole {
            true => Some(column),
            false => columns.binary_search(&column).ok().map(|at| Column::new(at as u32)),
        };
        let mut pace = self.interrupt.pace();
        for (&row, new) in rows.iter().zip(Row::below(rows.len())) {
            pace.advance(self.scan_steps(row) + 4 * self.costs(row).len() as u64)?;
            let kept = |&column: &Column| Some((new, place(column)?));
            memory::extend(&mut draft.holes, self.holes(row).iter().filter_map(kept))?;
            memory::extend(&mut draft.extras, self.extras(row).iter().filter_map(kept))?;
            let fixed = &self.fixed[self.fixed.partition_point(|pair| pair.0 < row)..];
            let fixed = fixed.iter().take_while(|pair| pair.0 == row);
            memory::extend(&mut draft.fixed, fixed.filter_map(|pair| kept(&pair.1)))?;
            let costs = self.costs(row).filter_map(|(column, cost)| Some((kept(&column)?, cost)));
            memory::extend(&mut draft.costs, costs)?;
        }
        Ok(draft)
    }

    pub(crate) fn node<X: Member>(&self, x: X) -> Node {
        Node { block: self.block_label(x), group: self.group_label(x), wants: self.wants(x) as u32 }
    }
}

impl<R: Idx, C: Idx> Named<R, C> {
    /// Builds a changed draft of this graph, and keeps the names.
    pub(crate) fn rebuilt(&self, draft: Draft) -> Result<Self> {
        draft.build()?.renamed(|row| self.row_names[row], |column| self.column_names[column])
    }

    /// The same for a draft of some rows and columns.
    pub(crate) fn rebuilt_of(
        &self,
        rows: &[Row],
        columns: &[Column],
        draft: Draft,
    ) -> Result<Self> {
        let row_name = |row: Row| self.row_names[rows[row.at()]];
        draft.build()?.renamed(row_name, |column| self.column_names[columns[column.at()]])
    }

    /// The graph of some rows and columns, given in ascending order.
    pub(crate) fn among(&self, rows: &[Row], columns: &[Column]) -> Result<Self> {
        self.rebuilt_of(rows, columns, self.draft_of(rows, columns)?)
    }

    /// The same graph with its sides exchanged, so that what serves rows can serve its columns.
    pub(crate) fn transposed(&self) -> Result<Named<C, R>> {
        let row_name = |row: Row| self.column_names[Column::new(row.number())];
        let column_name = |column: Column| self.row_names[Row::new(column.number())];
        self.draft()?.transposed()?.build()?.renamed(row_name, column_name)
    }
}

/// A block, a group, and a member's number in the draft.
type Entry = (u32, u32, u32);

impl Draft {
    /// It has no pairs listed yet.
    pub(crate) fn new(nodes: BySide<Node>, interrupt: &Interrupt) -> Self {
        let (holes, extras, fixed, costs) = Default::default();
        Self { nodes, holes, extras, fixed, costs, interrupt: interrupt.clone() }
    }

    /// Puts a pair into every solution. Both of its ends must still want a partner.
    pub(crate) fn fix(&mut self, (row, column): Pair) -> Result<()> {
        self.nodes[row].wants -= 1;
        self.nodes[column].wants -= 1;
        memory::push(&mut self.holes, (row, column))?;
        memory::push(&mut self.fixed, (row, column))
    }

    /// Adds a last row that takes `wants` of these columns, unless that is none. Those columns then
    /// get one partner fewer from the other rows.
    pub(crate) fn add_filler(
        &mut self,
        wants: u32,
        columns: impl Iterator<Item = Column>,
    ) -> Result<()> {
        if wants == 0 {
            return Ok(());
        }
        let row = self.nodes.rows.push(Node { block: Row::UNSHARED, group: 0, wants })?;
        memory::extend(&mut self.extras, columns.map(|column| (row, column)))
    }

    /// Splits every block, so that its members have equal keys.
    pub(crate) fn split_blocks<K: Ord + Copy>(
        &mut self,
        row_key: impl Fn(Row) -> K,
        column_key: impl Fn(Column) -> K,
    ) -> Result<()> {
        let BySide { rows, columns } = &mut self.nodes;
        // The columns are counted on from the rows.
        let mut keyed = memory::with_capacity(rows.len() + columns.len())?;
        let of_rows = rows.entries().map(|(row, node)| (node.block, row_key(row)));
        let of_columns = columns.entries().map(|(column, node)| (node.block, column_key(column)));
        keyed
            .extend(of_rows.chain(of_columns).zip(0u32..).map(|((block, key), x)| (block, key, x)));
        self.interrupt.sort(&mut keyed)?;
        for (equal, block) in keyed.chunk_by(|a, b| (a.0, &a.1) == (b.0, &b.1)).zip(0..) {
            for &(.., x) in equal {
                match x.checked_sub(rows.len() as u32) {
                    None => rows[Row::new(x)].block = block,
                    Some(x) => columns[Column::new(x)].block = block,
                }
            }
        }
        Ok(())
    }

    /// Every pair in any of its lists.
    pub(super) fn pairs_mut(&mut self) -> impl Iterator<Item = &mut Pair> {
        let lists = self.holes.iter_mut().chain(&mut self.extras).chain(&mut self.fixed);
        lists.chain(self.costs.iter_mut().map(|entry| &mut entry.0))
    }

    /// Makes the rows columns, and the columns rows. Each keeps its number.
    fn transposed(mut self) -> Result<Self> {
        let BySide { rows, columns } = &self.nodes;
        let (rows, columns) = (memory::copied(columns)?.into(), memory::copied(rows)?.into());
        self.nodes = BySide { rows, columns };
        for pair in self.pairs_mut() {
            *pair = (Row::new(pair.1.number()), Column::new(pair.0.number()));
        }
        Ok(self)
    }

    /// Numbers each side afresh, by block, by group, and then as in the draft. Each member's name
    /// is what it was in the draft.
    pub(crate) fn build(self) -> Result<Named<Row, Column>> {
        // Whatever repeats work builds a graph each time, so this question serves for small rounds.
        let interrupt = &self.interrupt;
        interrupt.ask()?;

        // Order the members, and find the ranges of the blocks and the groups.
        let rows = sorted(&self.nodes.rows, interrupt)?;
        let alike = *self.nodes.rows == *self.nodes.columns;
        let columns = if alike { Vec::new() } else { sorted(&self.nodes.columns, interrupt)? };
        let both = [&rows[..], if alike { &rows } else { &columns }];
        let [row_blocks, column_blocks] = runs(both, |entry| (entry.0, 0), interrupt)?;
        let [row_groups, column_groups] = runs(both, |entry| (entry.0, entry.1), interrupt)?;
        let (row_side, row_names) = side(&self.nodes.rows, both[0], row_blocks, row_groups)?;
        let (column_side, column_names) =
            side(&self.nodes.columns, both[1], column_blocks, column_groups)?;
        drop((rows, columns, self.nodes));

        interrupt.ask()?;

        // Renumber the lists of pairs, and keep only the true exceptions.
        let (new_rows, new_columns) = (row_names.inverse()?, column_names.inverse()?);
        let renumber = |pair: &mut Pair| *pair = (new_rows[pair.0], new_columns[pair.1]);
        let (row_count, column_count) = (row_names.len(), column_names.len());
        let tidy = |mut pairs: Vec<Pair>| -> Result<_> {
            interrupt.for_each(pairs.iter_mut(), renumber)?;
            if pairs.len() < row_count + column_count || pairs.is_sorted() {
                interrupt.sort(&mut pairs)?;
            } else {
                // Listing them by column and then by row sorts many pairs in linear time.
                let by_column =
                    Lists::new(column_count, pairs.iter().map(|x| (x.1, x.0)), interrupt)?;
                let by_row =
                    Lists::new(row_count, by_column.pairs().map(|x| (x.1, x.0)), interrupt)?;
                pairs.clear();
                interrupt.for_each(by_row.pairs(), |pair| pairs.push(pair))?;
            }
            pairs.dedup();
            Ok(pairs)
        };
        let (mut holes, mut extras, fixed) =
            (tidy(self.holes)?, tidy(self.extras)?, tidy(self.fixed)?);
        let (priced, prices) = Default::default();
        let mut graph =
            Graph { row_side, column_side, fixed, priced, prices, interrupt: interrupt.clone() };
        interrupt.retain(&mut extras, |pair| {
            !graph.block(pair.0).contains(pair.1) && holes.binary_search(pair).is_err()
        })?;
        interrupt.retain(&mut holes, |&(row, column)| graph.allows(row, column))?;
        let (rows, columns) = (row_count, column_count);
        let turned = |&(row, column): &Pair| (column, row);
        graph.row_side.holes = Lists::new(rows, holes.iter().copied(), interrupt)?;
        graph.row_side.extras = Lists::new(rows, extras.iter().copied(), interrupt)?;
        graph.column_side.holes = Lists::new(columns, holes.iter().map(turned), interrupt)?;
        graph.column_side.extras = Lists::new(columns, extras.iter().map(turned), interrupt)?;

        // Add up each pair's costs, and keep those that matter.
        let mut costs = self.costs;
        interrupt.for_each(costs.iter_mut(), |(pair, _)| renumber(pair))?;
        interrupt.sort(&mut costs)?;
        costs.dedup_by(|later, first| (later.0 == first.0).then(|| first.1 += later.1).is_some());
        interrupt.retain(&mut costs, |&((row, to), cost)| cost != 0 && graph.allows(row, to))?;
        graph.priced = Lists::new(rows, costs.iter().map(|entry| entry.0), interrupt)?;
        graph.prices = memory::collect(costs.iter().map(|entry| entry.1))?;
        Ok(Named { graph, row_names, column_names })
    }
}

fn sorted(nodes: &[Node], interrupt: &Interrupt) -> Result<Vec<Entry>> {
    let entries = nodes.iter().zip(0..u32::MAX).map(|(node, x)| (node.block, node.group, x));
    let mut sorted = memory::collect(entries)?;
    interrupt.sort(&mut sorted).map(|()| sorted)
}

/// A side with no pairs listed yet, and its names.
fn side<X: Member>(
    nodes: &Table<X, Node>,
    sorted: &[Entry],
    blocks: Runs,
    groups: Runs,
) -> Result<(Side<X>, Table<X, X>)> {
    let names = Table::collect(sorted.iter().map(|entry| X::new(entry.2)))?;
    let slots = Slots::new(names.iter().map(|&name| nodes[name].wants))?;
    let (twins, holes, extras) = Default::default();
    Ok((Side { len: names.len(), twins, slots, blocks, groups, holes, extras }, names))
}

/// Labels the ranges of equal keys on both sides together.
fn runs(
    sorted: [&[Entry]; 2],
    key: impl Fn(&Entry) -> (u32, u32),
    interrupt: &Interrupt,
) -> Result<[Runs; 2]> {
    let ends = core::iter::successors(Some([0, 0]), |at: &[usize; 2]| {
        let least =
            [0, 1].into_iter().filter_map(|side| sorted[side].get(at[side])).map(&key).min()?;
        Some([0, 1].map(|side| {
            at[side] + sorted[side][at[side]..].iter().take_while(|x| key(x) == least).count()
        }))
    });
    let mut count = 0;
    interrupt.for_each(ends.clone(), |_| count += 1)?;
    let mut runs = <[Runs; 2]>::default();
    for (runs, sorted) in runs.iter_mut().zip(sorted) {
        memory::reserve(&mut runs.starts, count)?;
        memory::reserve(&mut runs.labels, if count > 2 { sorted.len() } else { 0 })?;
    }
    interrupt.for_each(ends, |ends| {
        for (runs, end) in runs.iter_mut().zip(ends) {
            if count > 2 {
                runs.labels.resize(end, runs.starts.len().saturating_sub(1) as u32);
            }
            runs.starts.push(end as u32);
        }
    })?;
    Ok(runs)
}
