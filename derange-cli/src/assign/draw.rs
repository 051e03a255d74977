//! From the columns and the history to the library's rules, and from those to a draw.

use super::bids::Bids;
use super::capacities::Bounds;
use super::columns::Columns;
use super::costs::{self, Level};
use super::groupings::Grouping;
use super::history::History;
use super::labels;
use super::listed::Listed;
use super::matches::{Draw, Match};
use super::options::{Options, Shape};
use super::pairs::Pairing;
use super::progress::Progress;
use super::roster::Sides;
use crate::random::Random;
use anyhow::{Error, Result, anyhow, bail, ensure};
use derange_core::limits::MAX_PLAN_MATCHES;
use derange_core::{ConflictKind, ErrorKind, Rules};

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

/// Draws with the fewest changes, then the fewest repeats, then the oldest repeats, and then the
/// highest bids.
pub fn draw(options: &Options, inputs: &Inputs, progress: &Progress) -> Result<Draw> {
    let Inputs { sides, history, bids, .. } = inputs;
    check_size(options, sides)?;
    let values = bids.iter().flat_map(|bids| &bids.values);
    let wanted: Level = values.map(|(&pair, &bid)| (pair, -i64::from(bid))).collect();
    let [ages, repeats, changes] = history.levels();
    if let Some(draw) = cheapest(options, inputs, &[&wanted, &ages, &repeats, &changes], progress)?
    {
        return Ok(draw);
    }
    // The ages make no difference if the only repeats are those of a result that is kept whole.
    if let Some(draw) = cheapest(options, inputs, &[&wanted, &repeats, &changes], progress)? {
        let (keep, avoid) = (&history.keep.counts, &history.avoid.counts);
        let is_whole = keep.keys().all(|&kept| draw.contains(kept));
        let is_kept = |step| is_whole && keep.contains_key(step);
        if avoid.keys().filter(|&&step| draw.contains(step)).all(is_kept) {
            return Ok(draw);
        }
    }
    bail!(
        "there is too much to weigh in strict order, since the costs would not fit in 32 bits; \
         give fewer files to --avoid or --keep{}",
        if bids.is_some() { ", or use a smaller range of bids" } else { "" }
    )
}

/// A draw with the fewest changes and then repeats, however often each match was made. The summary
/// compares the `first` with it. Returns nothing if it cannot be made.
pub fn unweighted(options: &Options, inputs: &Inputs, first: &Draw) -> Option<Draw> {
    let [_, repeats, changes] = inputs.history.levels();
    let is_even = |level: &Level| level.iter().all(|own| own.1 == level[0].1);
    let is_drawn = |own: &(Match, i64)| first.contains(own.0);
    let is_perfect = !repeats.iter().any(is_drawn) && changes.iter().all(is_drawn);
    if is_perfect || is_even(&repeats) && is_even(&changes) {
        return Some(first.clone());
    }
    let even = |level: Level| level.into_iter().map(|(pair, cost)| (pair, cost.signum())).collect();
    cheapest(options, inputs, &[&even(repeats), &even(changes)], &Progress::default()).ok()?
}

/// A draw with the least cost, where a later level counts before an earlier one. Returns nothing if
/// the costs do not fit.
fn cheapest(
    options: &Options,
    inputs: &Inputs,
    levels: &[&Level],
    progress: &Progress,
) -> Result<Option<Draw>> {
    let Inputs { sides, groupings, listed, bounds, history, bids, .. } = inputs;
    let (n, each) = (sides.people.len(), options.each as usize);
    // With no shape, the draws are flows. One that is not the best improves along a simple cycle,
    // which passes each person and each place at most once.
    let (people, matches) =
        if options.shape == Shape::Any { (sides.places().len(), 1) } else { (n, each) };
    let Some(costs) = costs::combine(levels, people, matches) else { return Ok(None) };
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
    labels::apply(&mut rules, sides, groupings, &listed.only)?;
    for ((from, to), cost) in costs {
        rules.set_cost(from as usize, to as usize, cost)?;
    }
    let plan = Pairing::new(options, sides).plan(&mut rules, sides, &listed.required, each);
    let plan = plan.map_err(|error| explain(error, &rules, options, inputs))?;
    drop(rules);

    progress.set("drawing");
    let mut random = Random::new(options.seed)?;
    if !options.exact {
        let drawn = plan.approx_draw(&mut random)?;
        return Ok(Some(Draw { each, images: drawn.images, exact: drawn.exact }));
    }
    match plan.draw(&mut random) {
        Ok(images) => Ok(Some(Draw { each, images, exact: true })),
        Err(error) if error.kind() == ErrorKind::GaveUp => bail!(
            "gave up: the rules can be met, but an exactly uniform draw would take too long; \
             leave out --exact for an approximately uniform one"
        ),
        Err(error) => Err(error.into()),
    }
}

fn check_size(options: &Options, sides: &Sides) -> Result<()> {
    let (n, each, places) = (sides.people.len(), options.each as usize, sides.places());
    let choices = places.len() - usize::from(sides.targets.is_none());
    ensure!(choices > 0, "impossible: {} is alone in {}", places.name(0), places.table.source);
    ensure!(
        each <= choices,
        "impossible: --each is {each}, but {} gives everyone only {choices} to go to",
        places.table.source
    );
    ensure!(
        options.shape != Shape::NoMutual || 2 * each < n,
        "impossible: with --shape no-mutual, everyone goes to {each} and receives from {each} \
         others, which takes {} people, but {} has {n}",
        2 * each + 1,
        places.table.source
    );
    ensure!(
        n.saturating_mul(each) <= MAX_PLAN_MATCHES,
        "{n} people with {each} each are past the limit of {MAX_PLAN_MATCHES} matches"
    );
    Ok(())
}

/// Says why there is no plan, with names in place of the library's numbers.
fn explain(error: Error, rules: &Rules, options: &Options, inputs: &Inputs) -> Error {
    let kind = error.downcast_ref().map(derange_core::Error::kind);
    if kind == Some(ErrorKind::GaveUp) {
        return anyhow!(
            "gave up: no draw with that --shape was found, and one may or may not exist; relax a \
             rule, or use --shape any"
        );
    }
    let conflict =
        (kind == Some(ErrorKind::Impossible)).then(|| rules.conflict(options.each as usize));
    let Some(Ok(Some(conflict))) = conflict else { return error };
    let (people, places) = (&inputs.sides.people, inputs.sides.places());
    let advice = match (&inputs.bounds.least, conflict.kind) {
        _ if conflict.blames_even_loads() => {
            "; give --capacity with the most that one may receive".into()
        }
        (Some(least), ConflictKind::TooFewTakers) => {
            let asked = conflict.to.iter().map(|&to| u64::from(least[to as usize])).sum::<u64>();
            format!("; --least asks for {asked} there, so lower it or relax a rule")
        }
        (_, ConflictKind::Shape) if options.shape == Shape::NoMutual && options.each > 1 => {
            "; lower --each, or leave out --shape no-mutual".into()
        }
        _ => String::new(),
    };
    let cause = conflict.with_names(|from| people.name(from), |to| places.name(to));
    anyhow!("impossible: {cause}{advice}")
}
