//! Replays `tests/golden.txt` through the Rust API.

use derange_core::*;

fn widen(values: Vec<u32>) -> Vec<u64> {
    values.into_iter().map(u64::from).collect()
}

fn call(
    name: &str,
    rng: &mut Generator,
    [_seed, _stream, wide_n, _a, _b]: [u64; 5],
) -> Result<Vec<u64>> {
    let n = wide_n as usize;
    Ok(match name {
        "random" => widen(derangement(rng, n)?),
        "random64" => derangement(rng, n)?,
        "rng_below" => vec![below(rng, wide_n)?],
        "array" => {
            let mut items: Vec<u64> = (0..wide_n).collect();
            items.derange(rng)?;
            items
        }
        _ => panic!("there is no case for {name}"),
    })
}

#[test]
fn every_row_is_reproduced() {
    let rows: Vec<_> = include_str!("../../tests/golden.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    assert!(!rows.is_empty());
    for row in rows {
        let (name, numbers) = row.split_once(' ').unwrap();
        let numbers: Vec<u64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let mut rng = Generator::new(numbers[0], numbers[1]);
        let values =
            (0..2).flat_map(|_| call(name, &mut rng, numbers[..5].try_into().unwrap()).unwrap());
        let digest = values.fold(0u64, |digest, value| {
            digest.wrapping_mul(1_000_003).wrapping_add(value).wrapping_add(1)
        });
        assert_eq!(digest, numbers[5], "{row}");
    }
}
