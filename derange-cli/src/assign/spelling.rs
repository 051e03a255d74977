//! Whether one text is probably a slip for another.

use crate::table::key;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Longer texts are compared only as they stand, since a distance takes quadratic time.
const LONGEST: usize = 100;
/// Shorter words are often a swap, or a letter, from real others: Lia and Lai, Hill and Hall.
const SHORTEST_SWAPPED: usize = 4;
const SHORTEST_CHANGED: usize = 5;
/// These do not tell two labels apart, as in "Smith" and "The Smith family".
const IDLE_WORDS: &str = "the,of,family,household,university,univ,department,dept,inc,ltd";
/// Short forms that stand for a longer word.
const SHORT_FORMS: [(&str, &str); 3] = [("st", "street"), ("rd", "road"), ("ave", "avenue")];

/// The words of a text, in lower case, without accents or punctuation, and with numbers as words
/// of their own that have no leading zeros.
pub fn words(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in key(text).nfd().filter(|&c| !is_combining_mark(c) && c != '\'').take(LONGEST) {
        let goes_on = last.is_alphanumeric() && last.is_numeric() == c.is_numeric();
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on && word == "0" => *word = c.into(),
            Some(word) if goes_on => word.push(c),
            _ => words.push(c.into()),
        }
        last = c;
    }
    words
}

fn distance(a: &str, b: &str) -> usize {
    strsim::osa_distance(a, b)
}

/// Whether someone who wrote `text` may have meant `name`: it is misspelt, or has only some of the
/// name's words or their beginnings, or has all of them among others.
pub fn may_mean(text: &[String], name: &[String]) -> bool {
    let slips = |word: &str| if word.chars().count() < 6 { 1 } else { 2 };
    let is_near = |a: &str, b: &str| a.len().abs_diff(b.len()) <= 6 && distance(a, b) <= slips(b);
    let has = |own: &String, others: &[String]| {
        others
            .iter()
            .any(|other| other.starts_with(own.as_str()) || own.len() > 2 && is_near(own, other))
    };
    !text.is_empty()
        && !name.is_empty()
        && (is_near(&text.concat(), &name.concat())
            || text.iter().all(|word| has(word, name))
            || name.iter().all(|word| text.contains(word)))
}

/// Whether two labels differ only in spaces, punctuation, accents, leading zeros or idle words. "A+"
/// and "A-", or "1.1" and "11", differ in more.
pub fn is_respelling(a: &Label, b: &Label) -> bool {
    !a.joined.is_empty() && a.joined == b.joined && a.signs == b.signs && a.numbers() == b.numbers()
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
    let mut differing = a.words.iter().zip(&b.words).filter(|(x, y)| x != y);
    let (Some((x, y)), None) = (differing.next(), differing.next()) else { return None };
    let is_roman = |word: &str| word.chars().all(|c| "ivxl".contains(c));
    let is_series = is_number(x) || is_roman(x) && is_roman(y) || a.is_code || b.is_code;
    if a.words.len() != b.words.len() || is_series || distance(x, y) != 1 {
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
    words: Vec<String>,
    pub joined: String,
    /// Its punctuation that has a meaning.
    signs: String,
    /// Whether it ends in a capital that marks one of a series, as "GroupA" and "ABC" do.
    is_code: bool,
}

impl Label {
    /// A heading of one word does not count, so that "Team 2" is a respelling of "2". A longer one
    /// may list the values themselves.
    pub fn new(text: &str, heading: &[String]) -> Self {
        let text = text.strip_suffix(".0").unwrap_or(text);
        let inner = text.trim_matches('-');
        let meaningful = inner.chars().filter(|&c| !c.is_alphanumeric() && !" .,-_'’".contains(c));
        let signs = meaningful.chain((inner != text).then_some('-')).collect();
        let is_short_or_mixed = text.len() <= 4 || text.contains(char::is_lowercase);
        let is_code = text.ends_with(char::is_uppercase) && is_short_or_mixed;
        let mut words = words(text);
        let is_idle = |word: &String| {
            heading == std::slice::from_ref(word) || IDLE_WORDS.split(',').any(|idle| idle == word)
        };
        words.retain(|word| is_number(word) || !is_idle(word));
        for (short, long) in SHORT_FORMS {
            words.iter_mut().filter(|word| *word == short).for_each(|word| *word = long.into());
        }
        Self { joined: words.concat(), words, signs, is_code }
    }

    fn numbers(&self) -> Vec<&String> {
        self.words.iter().filter(|word| is_number(word)).collect()
    }

    /// Whether it may be a short form of the other: "Eng" of "Engineering", or "T1" of "Team 1".
    pub fn abbreviates(&self, other: &Self) -> bool {
        let starts = |own: &String| other.words.iter().any(|word| word.starts_with(own.as_str()));
        let has_number = !self.numbers().is_empty();
        self.numbers() == other.numbers()
            && (has_number || !self.words.is_empty() && self.words.iter().all(starts))
    }
}
