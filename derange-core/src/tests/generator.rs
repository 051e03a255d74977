use super::support::statistics::fits;
use crate::Generator;
use crate::foreign::{Simd, limit_simd};
use crate::random::philox;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[test]
fn philox_gives_its_published_values() {
    assert_eq!(philox::block(0, [0, 0]), [0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c]);
    assert_eq!(philox::block(!0, [!0, !0]), [0x41c83b0e_408f276d, 0x6d5451fd_a20bc7c6]);
    let pi = [0x85a308d3_243f6a88, 0x03707344_13198a2e];
    assert_eq!(philox::block(0x299f31d0_a4093822, pi), [0x94fdcceb_d16cfe09, 0x24126ea1_5001e420]);
}

#[test]
fn the_stream_is_eight_interleaved_xoshiros_however_it_is_read() {
    for simd in [Simd::Portable, Simd::Avx2, Simd::Avx512] {
        let lane = |lane: u64| {
            let state = [philox::block(3, [4, 2 * lane]), philox::block(3, [4, 2 * lane + 1])];
            let bytes: Vec<u8> =
                state.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
            Xoshiro256PlusPlus::from_seed(bytes.try_into().unwrap())
        };
        let mut lanes: Vec<_> = (0..8).map(lane).collect();
        let mut expected = (0..).map(|t| lanes[t % 8].next_u64());
        let mut rng = Generator::new(3, 4);
        limit_simd(&mut rng, simd);
        for len in (0..1000).step_by(13) {
            let mut bytes = vec![0; len];
            rng.fill_bytes(&mut bytes);
            assert!(
                bytes.chunks(8).all(|word| expected
                    .next()
                    .unwrap()
                    .to_le_bytes()
                    .starts_with(word))
            );
            assert_eq!(Some(rng.next_u64()), expected.next());
        }
    }
}

#[test]
fn rands_ways_of_seeding_agree_with_ours() {
    let first = |mut rng: Generator| rng.next_u64();
    assert_eq!(first(Generator::seed_from_u64(5)), first(Generator::new(5, 0)));
    assert_eq!(
        first(Generator::from_seed((7u128 << 64 | 5).to_le_bytes())),
        first(Generator::new(5, 7))
    );
}

#[test]
fn neighbouring_seeds_and_streams_are_independent() {
    let first = |seed, stream| Generator::new(seed, stream).next_u64();
    for (seed_step, stream_step) in [(1, 0), (0, 1), (1, u64::MAX)] {
        let mut counts = [0; 256];
        for i in 0..25_600u64 {
            let (seed, stream) = (2 * i * seed_step, (2 * i).wrapping_mul(stream_step));
            let next = first(seed + seed_step, stream.wrapping_add(stream_step));
            counts[(first(seed, stream) >> 60 << 4 | next >> 60) as usize] += 1;
        }
        assert!(fits(&counts, &[1.0; 256]));
    }
}
