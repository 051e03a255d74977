use statrs::distribution::{ChiSquared, ContinuousCDF};

/// The chance that one check rejects a correct sampler. Seeds are fixed, so a pass is for good.
pub const FALSE_ALARM: f64 = 1e-6;

/// Pearson's test of counts against weights.
pub fn fits(counts: &[u64], weights: &[f64]) -> bool {
    p_value(counts, weights) > FALSE_ALARM
}

/// Neighbouring cells are merged until each expects ten. It panics if that leaves nothing to compare.
pub fn p_value(counts: &[u64], weights: &[f64]) -> f64 {
    assert_eq!(counts.len(), weights.len());
    let scale = counts.iter().sum::<u64>() as f64 / weights.iter().sum::<f64>();
    let mut cells = vec![(0.0, 0.0)];
    for (&count, &weight) in counts.iter().zip(weights) {
        if weight == 0.0 && count > 0 {
            return 0.0;
        }
        if cells[cells.len() - 1].1 >= 10.0 {
            cells.push((0.0, 0.0));
        }
        let cell = cells.last_mut().unwrap();
        *cell = (cell.0 + count as f64, cell.1 + weight * scale);
    }
    if let Some(thin) = cells.pop_if(|cell| cell.1 < 10.0) {
        let cell = cells.last_mut().expect("too few draws");
        *cell = (cell.0 + thin.0, cell.1 + thin.1);
    }
    let possible = weights.iter().filter(|&&weight| weight > 0.0).count();
    if possible == 1 {
        return 1.0;
    }
    assert!(cells.len() > 1, "too few draws: all {possible} cells were merged into one");
    let statistic = cells.iter().map(|(seen, expected)| (seen - expected).powi(2) / expected).sum();
    ChiSquared::new(cells.len() as f64 - 1.0).unwrap().sf(statistic)
}

#[test]
#[should_panic(expected = "too few draws")]
fn a_sample_whose_cells_merge_into_one_is_no_evidence() {
    fits(&[15, 0, 0], &[1.0; 3]);
}
