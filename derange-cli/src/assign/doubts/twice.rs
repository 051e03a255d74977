//! People who seem to be there twice, under names that differ.

use crate::assign::phrases::listed;
use crate::assign::roster::Roster;
use crate::assign::spelling::{Label, has_any, is_address, is_respelling};
use crate::table::key;
use std::collections::HashMap;

/// Doubts two names of the same words, unless their email addresses differ, and a name that is part
/// of another with the same address. An address alone is no sign, since a family may share it.
pub fn people(roster: &Roster, words: &[String], is_people: bool) -> Option<String> {
    let address = |row: usize| roster.cells(row).find(|cell| is_address(cell)).map(key);
    let is_part = |a: usize, b: usize| words[a].split(' ').all(|word| has_any(&words[b], &[word]));
    // Among things, "French to English" is not "English to French", nor "C++ basics" "C basics".
    let may_be_one = |a: usize, b: usize| {
        let [a, b] = [a, b].map(|row| roster.name(row as u32));
        is_people
            || a.contains(',') != b.contains(',')
            || is_respelling(&Label::new(a, ""), &Label::new(b, ""))
    };
    let (mut by_words, mut by_address, mut pairs) =
        (HashMap::with_capacity(words.len()), HashMap::new(), Vec::new());
    for (row, own) in words.iter().enumerate() {
        let mut other = row;
        // "Érable" and "Erable" are two people, and so are "Seat 1-2" and "Seat 2-1".
        if own.contains(' ') && !own.contains(char::is_numeric) {
            let mut sorted = Vec::from_iter(own.split(' '));
            sorted.sort_unstable();
            let first = *by_words.entry(sorted.join(" ")).or_insert(row);
            let is_same = || address(first).zip(address(row)).is_none_or(|(a, b)| a == b);
            if first != row && is_same() && may_be_one(first, row) {
                other = first;
            }
        }
        if let Some(address) = address(row) {
            let first = *by_address.entry(address).or_insert(row);
            if first != row && (is_part(first, row) || is_part(row, first)) {
                other = first;
            }
        }
        if other != row {
            pairs.push([other, row].map(|row| roster.cited(row)).join(" and "));
        }
    }
    let who = if is_people { "person" } else { "target" };
    (!pairs.is_empty())
        .then(|| format!("one {who} may be there twice: {}. Remove one line.", listed(pairs)))
}
