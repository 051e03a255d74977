//! Lists of elements, and the error for impossible rules.

use crate::error::{Error, ErrorKind};
use core::fmt;

/// "0, 3 and 4"; of a long list, the start and the length.
pub(super) fn listed<'a, N: fmt::Display>(
    elements: &'a [u32],
    name: impl Fn(u32) -> N + 'a,
) -> impl fmt::Display + 'a {
    const SHOWN: usize = 12;
    Written(move |f: &mut fmt::Formatter<'_>| {
        for (i, &element) in elements.iter().take(SHOWN).enumerate() {
            let before = match i {
                0 => "",
                _ if i + 1 == elements.len() => " and ",
                _ => ", ",
            };
            write!(f, "{before}{}", name(element))?;
        }
        if elements.len() > SHOWN { write!(f, ", ... ({} in all)", elements.len()) } else { Ok(()) }
    })
}

/// Displays as whatever the function writes.
pub(super) struct Written<F>(pub(super) F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

pub(super) fn impossible(cause: impl fmt::Display) -> Error {
    Error::described(ErrorKind::Impossible, format_args!("the rules are impossible: {cause}"))
}
