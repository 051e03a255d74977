use crate::kernel::Generator;
use crate::rules::Family;
use crate::tests::plans::{families::forced, model::Case, random::scaled};
use crate::tests::support::statistics;
use itertools::{Itertools, iproduct};
use statrs::function::factorial::ln_factorial;

/// For four groups, the weight of each value of the flow from each group to each other. A table of
/// flows f stands for a number of permutations in proportion to ∏ 1/f!.
fn flow_weights(sizes: [usize; 4]) -> Vec<Vec<f64>> {
    let ([a, b, c, d], largest) = (sizes.map(|size| size as i64), sizes[0]);
    let logs = (0..=largest as u64).map(ln_factorial).collect_vec();
    let splits = iproduct!(0..=d, 0..=d).filter(|(x, y)| x + y <= d).collect_vec();
    let mut tables = Vec::new();
    for (&(da, db), &(ad, bd), ab) in iproduct!(&splits, &splits, 0..=b) {
        let (dc, cd, ac, cb) = (d - da - db, d - ad - bd, a - ab - ad, b - ab - db);
        let (ca, bc) = (c - cb - cd, c - ac - dc);
        let table = [0, ab, ac, ad, b - bc - bd, 0, bc, bd, ca, cb, 0, cd, da, db, dc, 0];
        if table.iter().all(|&flow| flow >= 0) {
            tables.push((table, -table.iter().map(|&flow| logs[flow as usize]).sum::<f64>()));
        }
    }
    let top = tables.iter().map(|table| table.1).fold(f64::MIN, f64::max);
    let mut weights = vec![vec![0.0; largest + 1]; 16];
    for (table, log) in tables {
        let weight = (log - top).exp();
        weights.iter_mut().zip(table).for_each(|(cell, flow)| cell[flow as usize] += weight);
    }
    weights
}

#[test]
fn flows_between_large_groups_have_their_law() {
    for sizes in [[270, 210, 120, 0], [245, 150, 105, 0], [200, 199, 2, 0], [150, 110, 60, 8]] {
        let (case, mut rng) = (Case::grouped(&sizes), Generator::new(3, 0));
        let (plan, labels) = (forced(&case, Family::Flows), &case.groups.as_ref().unwrap()[0]);
        let (mut counts, mut first) = (vec![vec![0; sizes[0] + 1]; 16], vec![0; case.n]);
        for _ in 0..scaled(3000) {
            let (images, mut table) = (plan.draw(&mut rng).unwrap(), [0; 16]);
            for (from, &to) in labels.iter().zip(&images) {
                table[(4 * from + labels[to as usize]) as usize] += 1;
            }
            counts.iter_mut().zip(table).for_each(|(cell, flow)| cell[flow] += 1);
            first[images[0] as usize] += 1;
        }
        for (counts, weights) in counts.iter().zip(flow_weights(sizes)) {
            assert!(statistics::fits(counts, &weights), "{sizes:?}: {counts:?}");
        }
        assert!(statistics::fits(&first[sizes[0]..][..sizes[1]], &vec![1.0; sizes[1]]));
    }
}
