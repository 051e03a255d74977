//! From the columns and the history to the library's rules, and from those to a draw.

use super::bids::Bids;
use super::capacities::Bounds;
use super::columns::Columns;
use super::costs::{self, Level};
use super::groupings::Grouping;
use super::history::History;
use super::labels;
use super::listed::Listed;
use super::matches::Draw;
use super::options::Options;
use super::pairs::Pairing;
use super::progress::Progress;
use super::roster::Sides;
use crate::random::Random;
use anyhow::{Result, anyhow, bail, ensure};
use derange_core::limits::MAX_PLAN_MATCHES;
use derange_core::{Error, ErrorKind, Rules};

/// All that was read for a draw.
pub struct Inputs {
    pub sides: Sides,
    pub columns: Columns,
    pub groupings: Vec<Grouping>,
    pub listed: Listed,
    pub bounds: Bounds,
    pub history: History,
    pub bids: Option<Bids>,
}

pub fn draw(options: &Options, inputs: &Inputs, progress: &Progress) -> Result<Draw> {
    let Inputs { sides, groupings, listed, bounds, history, bids, .. } = inputs;
    let (n, each) = (sides.people.len(), options.each as usize);
    check_size(sides, each)?;
    progress.set("checking the rules");
    let mut rules = match &sides.targets {
        Some(targets) => Rules::new_two_sided(n, targets.len())?,
        None => Rules::new(n)?,
    };
    rules.set_shape(options.shape.into());
    bounds.check(sides.places(), n * each)?;
    match (bounds.least.as_deref(), bounds.most.as_deref()) {
        (None, None) => {}
        // Only bids come before even loads, and `--least` needs them.
        (_, most) if bids.is_none() => rules.set_capacities(most)?,
        (least, most) => rules.set_loads(least, most)?,
    }
    for &(from, to) in listed.excluded.iter().chain(history.forbid.counts.keys()) {
        rules.forbid(from as usize, to as usize)?;
    }
    let pairing = Pairing::new(options, sides);
    let required = pairing.required(sides, listed.required.clone())?;
    labels::apply(&mut rules, sides, groupings, &listed.only)?;
    set_costs(&mut rules, history, bids.as_ref(), each)?;
    let plan = pairing.plan(&mut rules, &required, each);
    let plan = plan.map_err(|error| explain(error, &rules, sides, each))?;
    drop(rules);

    progress.set("drawing");
    let mut random = Random::new(options.seed)?;
    if !options.exact {
        let drawn = plan.approx_draw(&mut random)?;
        return Ok(Draw { each, images: drawn.images, exact: drawn.exact });
    }
    match plan.draw(&mut random) {
        Ok(images) => Ok(Draw { each, images, exact: true }),
        Err(error) if error.kind() == ErrorKind::GaveUp => bail!(
            "gave up: the rules can be met, but an exactly uniform draw would take too long; \
             leave out --exact for an approximately uniform one"
        ),
        Err(error) => Err(error.into()),
    }
}

/// Makes the least cost mean the fewest changes, then the fewest repeats, then the oldest repeats,
/// and then the highest bids.
fn set_costs(rules: &mut Rules, history: &History, bids: Option<&Bids>, each: usize) -> Result<()> {
    let values = bids.iter().flat_map(|bids| &bids.values);
    let wanted: Level = values.map(|(&pair, &bid)| (pair, -i64::from(bid))).collect();
    let [ages, repeats, changes] = history.levels();
    let Some(costs) = costs::combine(&[wanted, ages, repeats, changes], each) else {
        bail!(
            "there is too much to weigh in strict order, since the costs would not fit in 32 bits; \
             give fewer files to --avoid or --keep{}",
            if bids.is_some() { ", or use a smaller range of bids" } else { "" }
        );
    };
    for ((from, to), cost) in costs {
        rules.set_cost(from as usize, to as usize, cost)?;
    }
    Ok(())
}

fn check_size(sides: &Sides, each: usize) -> Result<()> {
    let (n, places) = (sides.people.len(), sides.places());
    let choices = places.len() - usize::from(sides.targets.is_none());
    ensure!(choices > 0, "impossible: {} is alone in {}", places.name(0), places.table.source);
    ensure!(
        each <= choices,
        "impossible: --each is {each}, but {} gives everyone only {choices} to go to",
        places.table.source
    );
    ensure!(
        n.saturating_mul(each) <= MAX_PLAN_MATCHES,
        "{n} people with {each} each are past the limit of {MAX_PLAN_MATCHES} matches"
    );
    Ok(())
}

/// Says why there is no plan, with names in place of the library's numbers.
fn explain(error: Error, rules: &Rules, sides: &Sides, each: usize) -> anyhow::Error {
    match error.kind() {
        ErrorKind::Impossible => match rules.conflict(each) {
            Ok(Some(conflict)) => anyhow!(
                "impossible: {}{}",
                conflict.with_names(|from| sides.people.name(from), |to| sides.places().name(to)),
                match conflict.blames_even_loads() {
                    true => "; give --capacity with the most that one may receive",
                    false => "",
                }
            ),
            _ => error.into(),
        },
        ErrorKind::GaveUp => anyhow!(
            "gave up: no draw with that --shape was found, and one may or may not exist; \
             relax a rule, or use --shape any"
        ),
        _ => error.into(),
    }
}
