//! The graph of allowed pairs. Only the exceptions are stored, and searches pay only for those.
//!
//! Both sides are numbered so that every block is a range, and so is every group within a block.
//! A row may go to the columns of its block, except those of its group and its holes; and to its
//! extras. Most methods serve either side: an `x` is on one, and a `y` is on the other.

use super::containers::{Lists, Sets, Slots};
use super::index::{BySide, Column, Idx, Pair, Row, Slot, Solution, Span, Table};
use crate::error::Result;
use crate::memory;
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    pub(super) row_side: Side<Row>,
    pub(super) column_side: Side<Column>,
    /// In order. They are forbidden, and what is wanted leaves them out.
    pub(crate) fixed: Vec<Pair>,
    /// For each row, in order, the allowed columns whose cost is not 0.
    pub(super) priced: Lists<Row, Column>,
    /// The cost of each pair in `priced`.
    pub(super) prices: Vec<i64>,
    pub(crate) interrupt: Interrupt,
}

/// A row or a column.
pub(crate) trait Member: Idx {
    type Other: Member<Other = Self>;

    /// A label that the other side does not have, unless the labels are the caller's own. A member
    /// with this block has only its extras, and one with this group avoids nobody.
    const UNSHARED: u32;

    fn side(graph: &Graph) -> &Side<Self>;

    fn with(self, other: Self::Other) -> Pair;
}

impl Member for Row {
    type Other = Column;
    const UNSHARED: u32 = u32::MAX;

    #[inline]
    fn side(graph: &Graph) -> &Side<Self> {
        &graph.row_side
    }

    #[inline]
    fn with(self, column: Column) -> Pair {
        (self, column)
    }
}

impl Member for Column {
    type Other = Row;
    const UNSHARED: u32 = u32::MAX - 1;

    #[inline]
    fn side(graph: &Graph) -> &Side<Self> {
        &graph.column_side
    }

    #[inline]
    fn with(self, row: Row) -> Pair {
        (row, self)
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Side<X: Member> {
    pub(super) len: usize,
    /// Empty if every member's twin has its number, or if twins are not used.
    pub(super) twins: Table<X, X::Other>,
    pub(super) slots: Slots<X>,
    pub(super) blocks: Runs,
    pub(super) groups: Runs,
    /// In order. These are inside the block and outside the group.
    pub(super) holes: Lists<X, X::Other>,
    /// In order. These are outside the block.
    pub(super) extras: Lists<X, X::Other>,
}

/// A division of one side into ranges. The other side's ranges have the same labels.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Runs {
    /// Each member's. Empty if there is only one range.
    pub(super) labels: Vec<u32>,
    pub(super) starts: Vec<u32>,
}

impl Runs {
    #[inline]
    fn label(&self, x: impl Idx) -> u32 {
        self.labels.get(x.at()).copied().unwrap_or(0)
    }

    #[inline]
    fn range<X: Idx>(&self, label: u32) -> Span<X> {
        Span::of(self.starts[label as usize]..self.starts[label as usize + 1])
    }
}

/// The whole graph.
impl Graph {
    #[inline]
    pub(crate) fn members<X: Member>(&self) -> Span<X> {
        X::below(X::side(self).len)
    }

    #[inline]
    pub(crate) fn rows(&self) -> Span<Row> {
        self.members()
    }

    #[inline]
    pub(crate) fn columns(&self) -> Span<Column> {
        self.members()
    }

    /// The same value for every row and column.
    pub(crate) fn filled<T: Copy>(&self, value: T) -> Result<BySide<T>> {
        let rows = Table::filled(value, self.rows().len())?;
        Ok(BySide { rows, columns: Table::filled(value, self.columns().len())? })
    }

    /// Whether every row and column wants one partner, so that solutions are permutations.
    pub(crate) fn is_one_each(&self) -> bool {
        self.row_side.slots.total().is_none() && self.column_side.slots.total().is_none()
    }

    /// The number of pairs in a solution, the fixed ones aside.
    pub(crate) fn size(&self) -> usize {
        self.wanted::<Row>()
    }

    /// What a whole side wants.
    pub(crate) fn wanted<X: Member>(&self) -> usize {
        X::side(self).slots.total().unwrap_or(X::side(self).len)
    }

    pub(crate) fn most_wanted<X: Member>(&self) -> usize {
        self.members().map(|x: X| self.wants(x)).max().unwrap_or(0)
    }

    /// The number of allowed pairs.
    pub(crate) fn allowed(&self) -> u64 {
        self.rows().map(|row| self.choices(row) as u64).sum()
    }

    pub(crate) fn all_holes(&self) -> &Lists<Row, Column> {
        &self.row_side.holes
    }

    pub(crate) fn all_extras(&self) -> &Lists<Row, Column> {
        &self.row_side.extras
    }

    /// The costs that are not 0.
    pub(crate) fn prices(&self) -> &[i64] {
        &self.prices
    }

    pub(crate) fn has_costs(&self) -> bool {
        !self.prices.is_empty()
    }

    #[inline(never)]
    pub(crate) fn cost(&self, (row, column): Pair) -> i64 {
        let found = self.search(self.priced.of(row), column);
        found.map_or(0, |place| self.prices[self.priced.places(row).start + place])
    }

    pub(crate) fn total_cost(&self, solution: &Solution) -> i64 {
        self.pairs(solution).map(|pair| self.cost(pair)).sum()
    }

    /// A row's columns that have a cost, with that cost.
    pub(crate) fn costs(&self, row: Row) -> impl ExactSizeIterator<Item = (Column, i64)> + Clone {
        let prices = self.prices[self.priced.places(row)].iter().copied();
        self.priced.of(row).iter().copied().zip(prices)
    }

    /// Room for a solution.
    pub(crate) fn blank(&self) -> Result<Solution> {
        Table::filled(Column::default(), self.size())
    }

    pub(crate) fn pairs<'a>(&'a self, solution: &'a Solution) -> impl Iterator<Item = Pair> + 'a {
        self.rows().flat_map(|row| solution[self.slots(row)].iter().map(move |&to| (row, to)))
    }

    /// At least the number of 32-bit words that it takes. It is the same on every platform.
    pub(crate) fn words(&self) -> usize {
        /// The struct, and the allocator's share of each of its vectors.
        const OVERHEAD: usize = 300;
        fn of<X: Member>(side: &Side<X>) -> usize {
            let runs = side.blocks.starts.len() + side.groups.starts.len();
            6 * side.len + side.twins.len() + runs + side.holes.total() + side.extras.total()
        }
        let pairs = self.fixed.len() + self.prices.len();
        OVERHEAD + of(&self.row_side) + of(&self.column_side) + 4 * pairs
    }
}

/// One member.
impl Graph {
    #[inline]
    pub(crate) fn twin<X: Member>(&self, x: X) -> X::Other {
        X::side(self).twins.get(x.at()).copied().unwrap_or(Idx::new(x.number()))
    }

    /// The twins of some rows, in ascending order.
    pub(crate) fn twins(&self, rows: &[Row]) -> Result<Vec<Column>> {
        let mut columns = memory::collect(rows.iter().map(|&row| self.twin(row)))?;
        self.interrupt.sort(&mut columns)?;
        Ok(columns)
    }

    /// The pair that goes the other way between the same two elements.
    #[inline]
    pub(crate) fn reverse(&self, (row, column): Pair) -> Pair {
        (self.twin(column), self.twin(row))
    }

    /// Whether one element may go to another, when both are given by their columns.
    #[inline]
    pub(crate) fn goes(&self, from: Column, to: Column) -> bool {
        self.allows(self.twin(from), to)
    }

    #[inline]
    pub(crate) fn slots<X: Member>(&self, x: X) -> Span<Slot> {
        X::side(self).slots.of(x)
    }

    #[inline]
    pub(crate) fn wants<X: Member>(&self, x: X) -> usize {
        self.slots(x).len()
    }

    #[inline]
    pub(crate) fn block_label<X: Member>(&self, x: X) -> u32 {
        X::side(self).blocks.label(x)
    }

    #[inline]
    pub(crate) fn group_label<X: Member>(&self, x: X) -> u32 {
        X::side(self).groups.label(x)
    }

    /// The other side's members of the block of `x`.
    #[inline]
    pub(crate) fn block<X: Member>(&self, x: X) -> Span<X::Other> {
        X::Other::side(self).blocks.range(self.block_label(x))
    }

    /// The other side's members of the group of `x`.
    #[inline]
    pub(crate) fn group<X: Member>(&self, x: X) -> Span<X::Other> {
        X::Other::side(self).groups.range(self.group_label(x))
    }

    #[inline]
    pub(crate) fn holes<X: Member>(&self, x: X) -> &[X::Other] {
        X::side(self).holes.of(x)
    }

    #[inline]
    pub(crate) fn extras<X: Member>(&self, x: X) -> &[X::Other] {
        X::side(self).extras.of(x)
    }

    /// The place of `y` in an ascending list of its side. In a list that leaves out few, that is
    /// within few places of its number.
    #[inline]
    fn search<Y: Member>(&self, list: &[Y], y: Y) -> Option<usize> {
        let first = y.at().saturating_sub(Y::side(self).len - list.len());
        let near = list.get(first..list.len().min(y.at() + 1))?;
        near.binary_search(&y).ok().map(|place| first + place)
    }

    #[inline]
    pub(crate) fn allows<X: Member>(&self, x: X, y: X::Other) -> bool {
        if self.block(x).contains(y) {
            !self.group(x).contains(y) && self.search(self.holes(x), y).is_none()
        } else {
            self.search(self.extras(x), y).is_some()
        }
    }

    /// The first `y` from `next` up that is open, and that `x` may have. `open` gives the first
    /// open index from its argument up.
    #[inline]
    pub(crate) fn neighbour<X: Member>(
        &self,
        x: X,
        mut open: impl FnMut(X::Other) -> X::Other,
        next: X::Other,
    ) -> Option<X::Other> {
        let (block, group, extras) = (self.block(x), self.group(x), self.extras(x));
        let (before, after) = around(&extras[extras.partition_point(|&y| y < next)..], block);
        if let Some(&y) = before.iter().find(|&&y| open(y) == y) {
            return Some(y);
        }
        let mut y = next.max(block.start);
        while y < block.end {
            y = open(y);
            if group.contains(y) {
                y = group.end;
            } else if self.holes(x).binary_search(&y).is_ok() {
                y = y.next();
            } else if y < block.end {
                return Some(y);
            }
        }
        after.iter().copied().find(|&y| open(y) == y)
    }

    /// About the most that it takes to pass over the neighbours of `x` that are not open.
    #[inline]
    pub(crate) fn scan_steps<X: Member>(&self, x: X) -> u64 {
        16 + 4 * (self.holes(x).len() + self.extras(x).len()) as u64
    }

    /// Everything that `x` may have, in order.
    pub(crate) fn neighbours<X: Member>(&self, x: X) -> impl Iterator<Item = X::Other> + Clone {
        let (block, group) = (self.block(x), self.group(x));
        let (before, after) = around(self.extras(x), block);
        let inside = Span::new(block.start, group.start).chain(Span::new(group.end, block.end));
        before.iter().copied().chain(without(inside, self.holes(x))).chain(after.iter().copied())
    }

    /// Everything that `x` may not have, apart from its group, in order.
    pub(crate) fn forbidden<X: Member>(&self, x: X) -> impl Iterator<Item = X::Other> + Clone {
        let (all, block) = (self.members(), self.block(x));
        let (before, after) = around(self.extras(x), block);
        let first = without(Span::new(all.start, block.start), before);
        let last = without(Span::new(block.end, all.end), after);
        first.chain(self.holes(x).iter().copied()).chain(last)
    }

    /// Every column that any of these rows may have.
    pub(crate) fn reach(&self, rows: &[Row]) -> Result<Vec<Column>> {
        let (mut unseen, mut reached) = (Sets::new(self.columns().len())?, Vec::new());
        let mut pace = self.interrupt.pace();
        for &row in rows {
            pace.advance(self.scan_steps(row))?;
            let mut next = Column::default();
            while let Some(column) = self.neighbour(row, |y| unseen.find(y), next) {
                unseen.cross_out(column);
                memory::push(&mut reached, column)?;
                next = column;
            }
        }
        Ok(reached)
    }

    /// How many `x` may choose from.
    #[inline]
    pub(crate) fn choices<X: Member>(&self, x: X) -> usize {
        self.block(x).len() - self.group(x).len() - self.holes(x).len() + self.extras(x).len()
    }

    /// The choice of that rank: those in the block come first, in order.
    #[inline]
    pub(crate) fn choice<X: Member>(&self, x: X, rank: usize) -> X::Other {
        let (block, group, holes) = (self.block(x), self.group(x), self.holes(x));
        let width = group.len();
        if let Some(rank) = rank.checked_sub(block.len() - holes.len() - width) {
            return self.extras(x)[rank];
        }
        // Count as if the group were cut out, and find how many holes come first.
        let (rank, mut low, mut high) = (block.start.at() + rank, 0, holes.len());
        while low < high {
            let middle = low.midpoint(high);
            let y = holes[middle].at() - if holes[middle] > group.start { width } else { 0 };
            if y - middle <= rank { low = middle + 1 } else { high = middle }
        }
        let y = rank + low;
        Idx::new((y + if y >= group.start.at() { width } else { 0 }) as u32)
    }
}

/// The extras before a block, and those after it.
#[inline]
fn around<Y: Idx>(extras: &[Y], block: Span<Y>) -> (&[Y], &[Y]) {
    extras.split_at(extras.partition_point(|&y| y < block.start))
}

/// Both ascend, and `all` has everything in `left_out`.
fn without<Y: Idx>(
    all: impl Iterator<Item = Y> + Clone,
    mut left_out: &[Y],
) -> impl Iterator<Item = Y> + Clone {
    all.filter(move |y| left_out.first() != Some(y) || left_out.split_off_first().is_none())
}
