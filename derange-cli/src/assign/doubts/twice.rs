//! People who seem to be there twice, under names that differ.

use super::sample::{self, cited};
use crate::assign::phrases::listed;
use crate::assign::roster::Roster;
use crate::assign::spelling::words;
use crate::table::{Content, key};
use std::collections::HashMap;

/// Doubts two names of the same words, unless their email addresses differ, and a name that is part
/// of another with the same address. An address alone is no sign, since a family may share it.
pub fn people(roster: &Roster) -> Option<String> {
    let table = &roster.table;
    let sorted_words = |row: usize| {
        let mut words = words(roster.name(row as u32));
        words.sort();
        words
    };
    let address = |row: usize| {
        let mut cells = (0..table.width()).map(|column| table.cell(row, column));
        cells.find(|cell| Content::of(cell) == Content::Address).map(key)
    };
    let is_part = |a: &[String], b: &[String]| a.iter().all(|word| b.contains(word));
    let (mut by_words, mut by_address, mut pairs) = (HashMap::new(), HashMap::new(), Vec::new());
    for row in sample::rows(roster) {
        let (own, own_address) = (sorted_words(row), address(row));
        // "Érable" and "Erable" are two people, and so are "Seat 1-2" and "Seat 2-1".
        let is_full_name = own.len() >= 2 && !own.concat().contains(char::is_numeric);
        let alike = is_full_name.then(|| *by_words.entry(own.clone()).or_insert(row));
        let alike = alike.filter(|&other| {
            other != row && address(other).zip(own_address.as_ref()).is_none_or(|(a, b)| a == *b)
        });
        let sharing = own_address.map(|address| *by_address.entry(address).or_insert(row));
        let sharing = sharing.filter(|&other| {
            let theirs = sorted_words(other);
            other != row && (is_part(&own, &theirs) || is_part(&theirs, &own))
        });
        if let Some(other) = alike.or(sharing) {
            pairs.push(format!("{} and {}", cited(roster, other), cited(roster, row)));
        }
    }
    (!pairs.is_empty())
        .then(|| format!("one person may be there twice: {}. Remove one line.", listed(pairs)))
}
