//! What sort of thing a cell holds.

use super::lists::is_placeholder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Nothing,
    Number,
    /// A date alone, or a time alone.
    Date,
    /// A date with a time.
    Timestamp,
    Address,
    Link,
    Words,
}

impl Content {
    pub fn of(cell: &str) -> Self {
        let bytes = cell.as_bytes();
        let between_digits = |marks: &[u8]| {
            let is_mark =
                |w: &&[u8]| w[0].is_ascii_digit() && w[2].is_ascii_digit() && marks.contains(&w[1]);
            bytes.windows(3).filter(is_mark).count()
        };
        // A date may have the name of a month or a day, and a time "PM" or a zone.
        let numbers =
            cell.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
        let has_time = numbers > 1 && between_digits(b":") > 0;
        match () {
            _ if is_placeholder(cell) => Self::Nothing,
            _ if is_address(cell) => Self::Address,
            _ if cell.starts_with("http") && cell.contains("://") => Self::Link,
            _ if numbers == 0 => Self::Words,
            _ if has_time
                && numbers >= 4
                && between_digits(b":") + 3 <= numbers
                && letters <= 24
                && !is_time_range(cell) =>
            {
                Self::Timestamp
            }
            _ if letters <= 2 && has_time
                || letters == 0 && between_digits(b"/-.") == 2 && cell.len() <= 10 =>
            {
                Self::Date
            }
            _ if letters == 0 => Self::Number,
            _ => Self::Words,
        }
    }
}

pub fn is_address(cell: &str) -> bool {
    cell.split_once('@').is_some_and(|(user, host)| !user.is_empty() && host.contains('.'))
}

/// As in "Mon 3 Nov 9:00-10:30", which is a slot that someone might be given.
fn is_time_range(cell: &str) -> bool {
    let times =
        cell.split(|c: char| !c.is_ascii_digit() && c != ':').filter(|run| run.contains(':'));
    // A zone, as in "09:00:01+01:00", follows a time with seconds.
    times.clone().count() > 1 && times.clone().all(|time| time.matches(':').count() == 1)
}

/// The value of a cell such as "12", "$1,200.50" or "7%".
pub fn amount(cell: &str) -> Option<f64> {
    let digits =
        cell.trim_matches(|c: char| !c.is_alphanumeric() && c != '-').replace([',', ' '], "");
    digits.parse().ok().filter(|value: &f64| value.is_finite())
}
