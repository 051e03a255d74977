//! Replays `tests/golden.txt` through the Rust API.

use derange_core::*;

const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::Default,
    Algorithm::MikawaTanaka,
    Algorithm::MikawaTanakaDirect,
    Algorithm::Mpp,
    Algorithm::Rejection,
    Algorithm::MikawaTanakaPrinted,
];

fn widen<T: Into<u64> + Copy>(values: &[T]) -> Vec<u64> {
    values.iter().map(|&value| value.into()).collect()
}

fn plan(n: usize, a: usize, b: usize, c: usize, k: usize) -> Result<Plan> {
    let [shape, blocks, lists, required, costs, stairs] =
        [1, 10, 100, 1000, 10_000, 100_000].map(|place| c / place % 10);
    let targets = c / 1_000_000;
    let mut rules = if targets > 0 { Rules::new_two_sided(n, targets) } else { Rules::new(n) }?;
    let m = rules.targets();
    let labels =
        |count, period, run| Vec::from_iter((0..count).map(|i: usize| (i % period / run) as u32));
    if a > 0 {
        rules.set_groups(&labels(n, a, 2))?;
    }
    if a > 0 && targets > 0 {
        rules.set_target_groups(&labels(m, a, 2))?;
    }
    if blocks > 0 {
        rules.set_blocks(&labels(n, blocks, 1))?;
    }
    if blocks > 0 && targets > 0 {
        rules.set_target_blocks(&labels(m, blocks, 1))?;
    }
    for i in 0..n {
        (1..=b).try_for_each(|j| rules.forbid(i, (i + j) % m))?;
        for j in 1..=lists {
            rules.allow(i, (i + j * j) % m)?;
            rules.allow(i, (i + j * j * (m - 1)) % m)?;
        }
        if i < required {
            rules.require(i, i + 4)?;
        }
        (1..=costs).try_for_each(|j| rules.set_cost(i, (i + j) % m, (i * j % 3) as i32 - 1))?;
        if stairs > 0 {
            (i + stairs + 1..m).try_for_each(|j| rules.forbid(i, j))?;
        }
    }
    match shape {
        4 => rules.set_may_stay(true),
        5 => rules.set_capacities(Some(&Vec::from_iter((0..m as u32).map(|t| 1 + t * t))))?,
        _ => rules
            .set_shape([Shape::Any, Shape::NoMutualPairs, Shape::SingleCycle, Shape::Pairs][shape]),
    }
    rules.plan(k)
}

fn call(name: &str, rng: &mut Generator, seed: &str, numbers: [u64; 6]) -> Result<Vec<u64>> {
    let ([stream, wide_n, ..], [_, n, a, b, c, d]) = (numbers, numbers.map(|x| x as usize));
    let labels = || Vec::from_iter((0..n).map(|i| (i % a / 2) as u32));
    let rank = || seed.repeat(stream as usize).parse::<BigUint>().unwrap();
    let rules = || -> Result<Rules> {
        let mut rules = Rules::new(n)?;
        if a > 0 {
            rules.set_groups(&labels())?;
        }
        (0..n * b).try_for_each(|i| rules.forbid(i % n, (i % n + 1 + i / n) % n))?;
        rules.set_shape([Shape::Any, Shape::NoMutualPairs, Shape::SingleCycle][c]);
        Ok(rules)
    };
    let narrow = match name {
        "rng_below" => return Ok(vec![below(rng, wide_n)?]),
        "rng_save" => {
            (0..n).try_for_each(|_| below(rng, 1).map(drop))?;
            return Ok(widen(rng.save().as_ref()));
        }
        "random64" => return derangement(rng, n),
        "array" | "array_parallel" => {
            let mut items = Vec::from_iter(0..wide_n);
            if name == "array" { items.derange(rng) } else { items.derange_parallel(rng, a) }?;
            return Ok(items);
        }
        "approx_sis_weighted" => {
            let drawn = approx_sis(rng, n)?;
            return Ok([widen(&drawn.permutation), vec![drawn.weight.to_bits()]].concat());
        }
        "plan_approx_draw" => {
            let drawn = plan(n, a, b, c, d)?.approx_draw(rng)?;
            return Ok([widen(&drawn.images), vec![drawn.exact.into()]].concat());
        }
        "approx_lazy_new" => {
            let lazy = approx_lazy(rng, wide_n)?;
            let mut images = Vec::from_iter((0..a as u64).map(|i| i * (wide_n / a as u64) + i % 2));
            let mut preimages = images.clone();
            lazy.images(&mut images).and(lazy.preimages(&mut preimages))?;
            return Ok([images, preimages].concat());
        }
        "kpermutation" => return kpermutation(rng, wide_n, a),
        "ksubset" => return ksubset(rng, wide_n, a),
        "random" => derangement(rng, n),
        "cyclic" => cyclic(rng, n),
        "permutation" => permutation(rng, n),
        "batch" => {
            let mut out = vec![0; a * n];
            batch(seed.parse().unwrap(), stream, n, 2, &mut out).map(|()| out)
        }
        "random_with" => derangement_with(rng, ALGORITHMS[a], n),
        "random_standard" => standard_derangement(rng, ALGORITHMS[a], n),
        "approx_sis" => approx_sis(rng, n).map(|drawn| drawn.permutation),
        "approx_transpositions" => approx_transpositions(rng, n, a as u64),
        "with_cycles" => with_cycles(rng, n, a, b),
        "with_cycle_type" => with_cycle_type(rng, &vec![a as u32; n / a]),
        "with_min_length" => with_min_length(rng, n, a),
        "with_fixed_points" => with_fixed_points(rng, n, a),
        "grouped" => grouped(rng, &labels()),
        "grouped_order" => grouped_order(rng, &labels()),
        "grouped_fewest" => grouped_fewest(rng, &labels()).map(|drawn| drawn.0),
        "constrained" => rules()?.k_each(rng, 1),
        "k_each" => rules()?.k_each(rng, d),
        "approx_k_each" => rules()?.approx_k_each(rng, d, 1000),
        "plan_draw" => plan(n, a, b, c, d)?.draw(rng),
        "ranker_random" => order::CycleRanker::new(n, a, b)?.sample(rng),
        "unrank" => order::unrank(n, &rank()),
        "unrank_cycles" => order::CycleRanker::new(n, a, b)?.unrank(&rank()),
        _ => panic!("there is no case for {name}"),
    };
    Ok(widen(&narrow?))
}

fn generator(seed: &str, stream: u64) -> Generator {
    if seed.len() <= 20 {
        return Generator::new(seed.parse().unwrap(), stream);
    }
    let byte = |i| u8::from_str_radix(&seed[2 * i..][..2], 16).unwrap();
    Generator::restore(&Vec::from_iter((0..seed.len() / 2).map(byte))).unwrap()
}

#[test]
fn every_row_is_reproduced() {
    let lines = include_str!("../../tests/golden.txt").lines();
    let rows = Vec::from_iter(lines.filter(|line| !line.starts_with('#')));
    assert!(!rows.is_empty());
    for row in rows {
        let fields = Vec::from_iter(row.split(' '));
        let numbers = std::array::from_fn(|i| fields[2 + i].parse().unwrap());
        let mut rng = generator(fields[1], numbers[0]);
        let values = (0..2).flat_map(|_| call(fields[0], &mut rng, fields[1], numbers).unwrap());
        let digest = values.fold(0u64, |digest, value| {
            digest.wrapping_mul(1_000_003).wrapping_add(value).wrapping_add(1)
        });
        assert_eq!(digest.to_string(), fields[8], "{row}");
    }
}
