//! The elements of each label together, with the groups in order of size.

use crate::error::Result;
use crate::hashing::{self, hash};
use crate::memory;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// The table of labels has at least this many places for each element, up to the next in all.
const PLACES_FOR_ELEMENT: usize = 4;
const MOST_PLACES: usize = 1 << 20;

/// Groups of one size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    pub(super) size: u32,
    pub(super) count: u32,
}

#[derive(Debug)]
pub(crate) struct Groups {
    /// Each group in turn. Groups of one size are in order of their first elements.
    pub(super) members: Vec<u32>,
    /// By ascending size.
    pub(super) kinds: Vec<Kind>,
}

impl Groups {
    /// This is a counting sort, of the groups by size and then of the elements by group.
    pub(crate) fn new(labels: &[u32]) -> Result<Self> {
        let mut members = memory::filled(0, labels.len())?;
        let Tally { mut table, places, groups } = Tally::new(labels)?;

        let size_of = |place: &u32| table[*place as usize].count as usize;
        let mut of_size = memory::filled(0u32, groups.iter().map(size_of).max().unwrap_or(0) + 1)?;
        groups.iter().for_each(|place| of_size[size_of(place)] += 1);
        // Each count of `of_size` becomes where the next group of that size starts.
        let (mut kinds, mut start) = (Vec::new(), 0);
        for (count, size) in of_size.iter_mut().zip(0..).filter(|(count, _)| **count > 0) {
            memory::push(&mut kinds, Kind { size, count: *count })?;
            (*count, start) = (start, start + size * *count);
        }
        // Each count of the table becomes where the group's next member goes.
        for &place in &groups {
            let size = table[place as usize].count;
            table[place as usize].count = of_size[size as usize];
            of_size[size as usize] += size;
        }

        for (&place, element) in places.iter().zip(0..u32::MAX) {
            let next = &mut table[place as usize].count;
            members[*next as usize] = element;
            *next += 1;
        }
        Ok(Self { members, kinds })
    }

    pub(super) fn largest(&self) -> usize {
        self.kinds.last().map_or(0, |kind| kind.size as usize)
    }

    /// Adds the element n, in a group of its own.
    pub(super) fn with_one_more(mut self) -> Result<Self> {
        memory::reserve_exact(&mut self.members, 1)?;
        self.members.insert(0, self.members.len() as u32);
        memory::reserve(&mut self.kinds, 1)?;
        self.kinds.insert(0, Kind { size: 1, count: 1 });
        Ok(self)
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    label: u32,
    count: u32,
}

/// How many elements have each label.
///
/// A label has one place in the table, which is found without a branch. Only the labels that find it
/// taken go through a hash table, whose branches take several times as long as all the rest.
struct Tally {
    table: Vec<Entry>,
    /// The place of each element's label.
    places: Vec<u32>,
    /// The places that are used, in order of first appearance.
    groups: Vec<u32>,
}

impl Tally {
    fn new(labels: &[u32]) -> Result<Self> {
        let n = labels.len();
        let bits = (PLACES_FOR_ELEMENT * n + 2).min(MOST_PLACES).next_power_of_two().ilog2();
        // Small labels are their own places, and others are spread by Fibonacci hashing.
        let all_bits = labels.iter().fold(0, |all, label| all | label);
        let (factor, shift, len) = match all_bits >> bits {
            0 => (1, 0, all_bits as usize + 1),
            _ => (0x9e37_79b9, u32::BITS - bits, 1 << bits),
        };
        let mut table = memory::with_capacity(if shift == 0 { len } else { len + n / 8 })?;
        table.resize(len, Entry::default());
        let mut displaced = HashTable::new();
        let mut places = memory::filled(0, n)?;
        let (mut groups, mut known) = (memory::filled(0, n.min(all_bits as usize) + 2)?, 0);
        for (place, &label) in places.iter_mut().zip(labels) {
            let mut at = label.wrapping_mul(factor) >> shift;
            let mut count = table[at as usize].count;
            if shift != 0 {
                if count.min(table[at as usize].label ^ label) != 0 {
                    at = other_place(&mut displaced, &mut table, label)?;
                    count = table[at as usize].count;
                }
                table[at as usize].label = label;
            }
            table[at as usize].count = count + 1;
            (*place, groups[known]) = (at, at);
            known += usize::from(count == 0);
        }
        groups.truncate(known);
        Ok(Self { table, places, groups })
    }
}

/// The place of a label whose own is taken. It is added to the end of the table.
#[inline(never)]
fn other_place(known: &mut HashTable<[u32; 2]>, table: &mut Vec<Entry>, label: u32) -> Result<u32> {
    if let Some(&[_, place]) = known.find(hash(&label), |other| other[0] == label) {
        return Ok(place);
    }
    let (place, rehash) = (table.len() as u32, |other: &[u32; 2]| hash(&other[0]));
    hashing::reserve(known, 1, rehash)?;
    known.insert_unique(hash(&label), [label, place], rehash);
    memory::push(table, Entry::default()).map(|()| place)
}
