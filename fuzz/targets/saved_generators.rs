//! Any bytes as a saved generator: they are refused, or they save back the same and can draw.
#![no_main]

use derange::*;
use std::ptr::null_mut;

fn restore(bytes: &[u8]) {
    let (mut rng, mut again, mut size) = (null_mut(), [0u8; DERANGE_RNG_SAVE_MAX], 0);
    unsafe {
        let status = derange_rng_restore(bytes.len(), bytes.as_ptr().cast(), &mut rng);
        if status != DERANGE_OK {
            return assert_eq!((status, rng), (DERANGE_ERROR_INVALID_ARGUMENT, null_mut()));
        }
        derange_rng_save(rng, again.len(), again.as_mut_ptr().cast(), &mut size);
        assert_eq!(&again[..size], bytes);
        // A chosen state gives words that are far from random, and so reaches the rare paths.
        for n in [7, 100, 1500] {
            let mut out = vec![0; n];
            match derange_random(rng, n, out.as_mut_ptr()) {
                DERANGE_OK => assert_eq!(derange_check(n, out.as_ptr()), DERANGE_OK),
                status => assert_eq!(status, DERANGE_ERROR_GENERATOR),
            }
        }
        derange_rng_free(rng);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    restore(bytes);
    // The fuzzer would never guess the checksum.
    let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(bytes);
    restore(&[bytes, &checksum.to_le_bytes()].concat());
});
