//! Which of several earlier results is the oldest.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The paths in the order given, except that those which differ only in one number are ordered by
/// it, in the places that they had. Paths that differ in several numbers stay as they are, since a
/// date may begin with its day or with its year.
pub fn oldest_first(paths: &[PathBuf]) -> Vec<PathBuf> {
    let (patterns, numbers): (Vec<_>, Vec<_>) = paths.iter().map(|path| split(path)).unzip();
    let mut series = BTreeMap::<_, Vec<usize>>::new();
    for (place, pattern) in patterns.iter().enumerate() {
        series.entry(pattern).or_default().push(place);
    }
    let mut ordered = paths.to_vec();
    for places in series.values() {
        let first = &numbers[places[0]];
        let varies = |&at: &usize| places.iter().any(|&place| numbers[place][at] != first[at]);
        let [at] = Vec::from_iter((0..first.len()).filter(varies))[..] else { continue };
        let mut sorted = places.clone();
        sorted.sort_by_key(|&place| (numbers[place][at].len(), &numbers[place][at]));
        for (&place, from) in places.iter().zip(sorted) {
            ordered[place] = paths[from].clone();
        }
    }
    ordered
}

/// The path with a 0 in place of each number, and those numbers without their leading zeros.
fn split(path: &Path) -> (Vec<u8>, Vec<Vec<u8>>) {
    let (mut pattern, mut numbers) = (Vec::new(), Vec::new());
    let bytes = path.as_os_str().as_encoded_bytes();
    for run in bytes.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            pattern.push(b'0');
            numbers.push(run.iter().copied().skip_while(|&digit| digit == b'0').collect());
        } else {
            pattern.extend(run);
        }
    }
    (pattern, numbers)
}
