//! Any arrays as cycles, a standard representation or one-line notation.
#![no_main]

use derange::*;
use derange_core::notation;

/// Swaps and a few overwritten entries keep the array close to a permutation.
#[derive(arbitrary::Arbitrary, Debug)]
struct Input {
    n: u8,
    swaps: Vec<(u8, u8)>,
    faults: Vec<(u8, u32)>,
    lengths: Vec<u32>,
    /// Whether one more length brings their sum up to n.
    complete: bool,
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let Input { n, swaps, faults, mut lengths, complete } = input;
    let mut entries = Vec::from_iter(0..u32::from(n));
    for (a, b) in swaps.into_iter().filter(|&(a, b)| a.max(b) < n) {
        entries.swap(a.into(), b.into());
    }
    for (at, value) in faults.into_iter().filter(|fault| fault.0 < n) {
        entries[usize::from(at)] = value;
    }
    let sum = |lengths: &[u32]| lengths.iter().copied().map(u64::from).sum::<u64>();
    if complete {
        lengths.push(u64::from(n).saturating_sub(sum(&lengths)) as u32);
    }

    let n = entries.len();
    let permutation = (0..n as u32).all(|value| entries.contains(&value));
    let deranged = permutation && entries.iter().zip(0..).all(|(&image, i)| image != i);
    let result = |valid: bool, call: &dyn Fn(*mut u32) -> derange_status| {
        let (mut out, refused) = (vec![u32::MAX; n], DERANGE_ERROR_INVALID_ARGUMENT);
        assert_eq!(call(out.as_mut_ptr()), if valid { DERANGE_OK } else { refused });
        assert!(valid || out == vec![u32::MAX; n]);
        valid.then_some(out)
    };
    let given = entries.as_ptr();
    result(deranged, &|_| unsafe { derange_check(n, given) });
    if let Some(images) =
        result(permutation, &|out| unsafe { derange_from_standard(n, given, out) })
    {
        assert_eq!(notation::to_standard(&images).unwrap(), entries);
    }
    if let Some(standard) =
        result(permutation, &|out| unsafe { derange_to_standard(n, given, out) })
    {
        assert_eq!(notation::from_standard(&standard).unwrap(), entries);
    }
    let valid = permutation && !lengths.contains(&0) && sum(&lengths) == n as u64;
    let from_cycles =
        |out| unsafe { derange_from_cycles(n, given, lengths.len(), lengths.as_ptr(), out) };
    if let Some(images) = result(valid, &from_cycles) {
        let (elements, mut found) = notation::to_cycles(&images).unwrap();
        assert_eq!(notation::from_cycles(&elements, &found).unwrap(), images);
        found.sort_unstable();
        lengths.sort_unstable();
        assert_eq!(found, lengths);
    }

    let (before, mut more) = (entries.clone(), 0);
    match unsafe { derange_next(n, entries.as_mut_ptr(), &mut more) } {
        DERANGE_OK if deranged => {
            assert!(
                notation::check_derangement(&entries).is_ok() && (entries > before) == (more == 1)
            );
        }
        // Only a short array is checked whole.
        DERANGE_OK => assert!(n > 64),
        status => {
            assert!(status == DERANGE_ERROR_INVALID_ARGUMENT && !deranged && entries == before)
        }
    }
});
