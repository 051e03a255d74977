//! Whether one text is probably a slip for another.

use crate::table::{Content, key};
use strsim::osa_distance as distance;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Longer texts are compared only as they stand, since a distance takes quadratic time.
const LONGEST: usize = 100;
/// Shorter words are often a swap, or a letter, from real others: Lia and Lai, Hill and Hall.
const SHORTEST_SWAPPED: usize = 4;
const SHORTEST_CHANGED: usize = 5;
/// These do not tell two labels apart, as in "Smith" and "The Smith family".
const IDLE_WORDS: [&str; 10] =
    ["the", "of", "family", "household", "university", "univ", "department", "dept", "inc", "ltd"];
const HONORIFICS: [&str; 7] = ["dr", "prof", "professor", "mr", "mrs", "ms", "miss"];
/// Short forms that stand for a longer word.
const SHORT_FORMS: [(&str, &str); 3] = [("st", "street"), ("rd", "road"), ("ave", "avenue")];
/// English pet names that are not the start of the name that they stand for, each with that start.
const PET_NAMES: &str = "abby:abig andy:andr becky:rebec beth:eli betty:eli bill:will \
    bob:rob cathy:cath charlie:charl chuck:charl dave:dav dick:rich drew:andr jack:john jake:jacob \
    jim:james joe:josep kate:kat katie:kat liz:eli maggie:marg mandy:amand meg:marg mike:mich \
    nick:nic peggy:marg rick:rich steve:ste sue:sus ted:edw tom:thom tony:ant vicky:vic";
/// A shorter word, such as an initial, is the start of too many to stand for a longer one.
const SHORTEST_STEM: usize = 3;

/// The words of a text, between single spaces: in lower case, without accents or punctuation, and
/// with numbers as words of their own that have no leading zeros.
pub fn words(text: &str) -> String {
    let mut text = key(text);
    if !text.is_ascii() {
        text = text.nfd().filter(|&c| !is_combining_mark(c)).collect();
    }
    let (mut words, mut last) = (String::with_capacity(text.len() + 1), ' ');
    for c in text.chars().filter(|&c| c != '\'').take(LONGEST) {
        if c.is_alphanumeric() {
            let goes_on = last.is_alphanumeric() && last.is_numeric() == c.is_numeric();
            if !goes_on && !words.is_empty() {
                words.push(' ');
            } else if words == "0" || words.ends_with(" 0") {
                words.pop();
            }
            words.push(c);
        }
        last = c;
    }
    words
}

pub fn without_honorific(words: String) -> String {
    match words.split_once(' ') {
        Some((first, rest)) if HONORIFICS.contains(&first) => rest.into(),
        _ => words,
    }
}

pub fn is_address(cell: &str) -> bool {
    cell.contains('@') && Content::of(cell) == Content::Address
}

pub fn has_any(words: &str, wanted: &[&str]) -> bool {
    words.split(' ').any(|word| wanted.contains(&word))
}

fn numbers(words: &str) -> Vec<&str> {
    words.split(' ').filter(|word| is_number(word)).collect()
}

/// "Team 1" is no slip for "Team 2", nor "Ann B." for "Ann C.".
pub fn marks_differ(a: &str, b: &str) -> bool {
    let initial = |words: &str| words.rsplit_once(' ')?.1.parse::<char>().ok();
    let (own, other) = (numbers(a), numbers(b));
    !own.is_empty() && !other.is_empty() && own != other
        || initial(a).zip(initial(b)).is_some_and(|(a, b)| a != b)
}

/// The start of the name that a word stands for: "dan" for "danny", and "rob" for "bob" or "bobby".
fn stem(word: &str) -> &str {
    let formal = |pet: &str| {
        PET_NAMES.split(' ').find_map(|entry| entry.strip_prefix(pet)?.strip_prefix(':'))
    };
    let undoubled = word.strip_suffix('y').or(word.strip_suffix("ie")).and_then(|rest| {
        let last = rest.chars().next_back()?;
        let short = rest.strip_suffix(last).filter(|short| short.ends_with(last))?;
        Some(formal(rest).or(formal(short)).unwrap_or(short))
    });
    formal(word).or(undoubled).unwrap_or(word)
}

/// Whether someone who wrote the words `text` may have meant the words `name`: they are misspelt,
/// or are only some of the name's words or other forms of them, or have all of them among others.
pub fn may_mean(text: &str, name: &str) -> bool {
    let slips = |word: &str| if word.chars().count() < 7 { 1 } else { 2 };
    let is_near = |a: &str, b: &str| a.len().abs_diff(b.len()) <= 6 && distance(a, b) <= slips(b);
    let shortens = |a: &str, b: &str| {
        [a, stem(a)].iter().any(|start| start.len() >= SHORTEST_STEM && b.starts_with(start))
    };
    let is_in_name = |own: &str| {
        name.split(' ').any(|other| {
            other.starts_with(own)
                || own.len() > 2 && is_near(own, other)
                || shortens(own, other)
                || shortens(other, own)
        })
    };
    !marks_differ(text, name)
        && (distance(&text.replace(' ', ""), &name.replace(' ', "")) <= 1
            || text.split(' ').all(is_in_name)
            || name.split(' ').all(|word| has_any(text, &[word])))
}

/// Hashes by which to find the names that some words may mean. Texts that are one slip apart share
/// the hash of their letters with at most one left out. Those that are further apart share that of
/// a word, of its first or last two letters, or of the first two of its stem.
pub fn traces(words: &str) -> Vec<u32> {
    let hash = |kind: u32, parts: [&[char]; 2]| {
        let step =
            |hash: u32, &c: &char| (hash.rotate_left(13) ^ c as u32).wrapping_mul(0x9e37_79b1);
        parts.into_iter().flatten().fold(kind << 24, step)
    };
    let (mut traces, mut all) = (Vec::new(), Vec::new());
    for word in words.split_whitespace() {
        if let Some(start) = stem(word).get(..2).filter(|start| !word.starts_with(start)) {
            traces.push(hash(2, [&Vec::from_iter(start.chars()), &[]]));
        }
        let word = Vec::from_iter(word.chars());
        let (start, end) = (&word[..word.len().min(2)], &word[word.len().saturating_sub(2)..]);
        traces.extend([hash(1, [&word, &[]]), hash(2, [start, &[]]), hash(3, [end, &[]])]);
        all.extend(word);
    }
    traces.extend((0..all.len()).map(|at| hash(4, [&all[..at], &all[at + 1..]])));
    traces.extend((!all.is_empty()).then(|| hash(4, [&all, &[]])));
    traces
}

/// Whether two labels differ only in spaces, punctuation, accents, leading zeros or idle words. "A+"
/// and "A-", or "1.1" and "11", differ in more.
pub fn is_respelling(a: &Label, b: &Label) -> bool {
    let is_alike = a.joined == b.joined && a.signs == b.signs;
    is_alike && !a.joined.is_empty() && numbers(&a.words) == numbers(&b.words)
}

/// How one word of a label differs from that of another.
#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    /// Two letters are swapped, or one is doubled. That seldom makes another real word.
    Plain,
    /// A letter is added, or gives way to the next key or to another vowel. Real names often differ
    /// so, as Clark and Clarke do.
    Possible,
}

/// The slip of the finger that turns one label into the other. Labels of a series, such as "Team 1"
/// and "Team 2", "GroupA" and "GroupB", or "XVII" and "XVIII", have none.
pub fn slip(a: &Label, b: &Label) -> Option<Slip> {
    let mut differing = a.words.split(' ').zip(b.words.split(' ')).filter(|(x, y)| x != y);
    let (Some((x, y)), None) = (differing.next(), differing.next()) else { return None };
    let is_roman = |word: &str| word.chars().all(|c| "ivxl".contains(c));
    let is_series = is_number(x) || is_roman(x) && is_roman(y) || a.is_code || b.is_code;
    let count = |label: &Label| label.words.split(' ').count();
    if count(a) != count(b) || is_series || distance(x, y) != 1 {
        return None;
    }
    let mut both = [x, y].map(|word| Vec::from_iter(word.chars()));
    both.sort_by_key(Vec::len);
    let [short, long] = both;
    let at = short.iter().zip(&long).take_while(|(c, d)| c == d).count();
    let is_added = short.len() < long.len();
    let is_swapped = !is_added && short[at + 1..] != long[at + 1..];
    if is_swapped {
        (long.len() >= SHORTEST_SWAPPED).then_some(Slip::Plain)
    } else if long.len() < SHORTEST_CHANGED || at == 0 {
        None
    } else if is_added && long[at] == long[at - 1] {
        Some(Slip::Plain)
    } else {
        (is_added || are_confused(short[at], long[at])).then_some(Slip::Possible)
    }
}

/// Whether both letters are vowels, or neighbours in a row of the keyboard.
fn are_confused(a: char, b: char) -> bool {
    const KEYS: &str = "qwertyuiop asdfghjkl zxcvbnm";
    let are_neighbours = KEYS.find(a).zip(KEYS.find(b)).is_some_and(|(a, b)| a.abs_diff(b) == 1);
    are_neighbours || [a, b].iter().all(|&letter| "aeiouy".contains(letter))
}

fn is_number(word: &str) -> bool {
    word.starts_with(char::is_numeric)
}

/// A label, made ready for comparing with many others.
pub struct Label {
    words: String,
    pub joined: String,
    /// Its punctuation that has a meaning.
    signs: String,
    /// Whether it ends in a capital that marks one of a series, as "GroupA" and "ABC" do.
    is_code: bool,
}

impl Label {
    /// A heading of one word does not count, so that "Team 2" is a respelling of "2". A longer one
    /// may list the values themselves.
    pub fn new(text: &str, heading: &str) -> Self {
        let text = text.strip_suffix(".0").unwrap_or(text);
        let inner = text.trim_matches('-');
        let meaningful = inner.chars().filter(|&c| !c.is_alphanumeric() && !" .,-_'’".contains(c));
        let signs = meaningful.chain((inner != text).then_some('-')).collect();
        let is_short_or_mixed = text.len() <= 4 || text.contains(char::is_lowercase);
        let is_code = text.ends_with(char::is_uppercase) && is_short_or_mixed;
        let is_idle =
            |word: &str| word == heading && !is_number(word) || IDLE_WORDS.contains(&word);
        let in_full =
            |word| SHORT_FORMS.iter().find(|form| form.0 == word).map_or(word, |form| form.1);
        let all = words(text);
        let kept = Vec::from_iter(all.split(' ').filter(|word| !is_idle(word)).map(in_full));
        Self { words: kept.join(" "), joined: kept.concat(), signs, is_code }
    }

    /// Whether it may be a short form of the other: "Eng" of "Engineering", or "T1" of "Team 1".
    pub fn abbreviates(&self, other: &Self) -> bool {
        let starts = |own: &str| other.words.split(' ').any(|word| word.starts_with(own));
        let own = numbers(&self.words);
        own == numbers(&other.words)
            && (!own.is_empty() || !self.words.is_empty() && self.words.split(' ').all(starts))
    }
}
