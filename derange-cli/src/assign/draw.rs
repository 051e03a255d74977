//! From the columns and the history to the library's rules, and from those to a draw.

use super::columns::Columns;
use super::groupings::Grouping;
use super::history::History;
use super::labels;
use super::listed::Listed;
use super::matches::Draw;
use super::options::Options;
use super::pairs::Pairing;
use super::phrases::counted;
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
    pub capacities: Option<Vec<u32>>,
    pub history: History,
}

pub fn draw(options: &Options, inputs: &Inputs, progress: &Progress) -> Result<Draw> {
    let Inputs { sides, groupings, listed, capacities, history, .. } = inputs;
    let (n, each) = (sides.people.len(), options.each as usize);
    check_size(sides, each)?;
    progress.set("checking the rules");
    let mut rules = match &sides.targets {
        Some(targets) => Rules::new_two_sided(n, targets.len())?,
        None => Rules::new(n)?,
    };
    rules.set_shape(options.shape.into());
    if let Some(capacities) = capacities {
        // The library would name a few people, though the shortage is everyone's.
        let room: u64 = capacities.iter().map(|&most| u64::from(most)).sum();
        ensure!(
            room >= (n * each) as u64,
            "impossible: the draw needs {}, but --capacity gives {} only {room} in all",
            counted(n * each, "place", "places"),
            sides.places().table.source
        );
        rules.set_capacities(Some(capacities))?;
    }
    for &(from, to) in &listed.excluded {
        rules.forbid(from as usize, to as usize)?;
    }
    let pairing = Pairing::new(options, sides);
    let required = pairing.required(sides, listed.required.clone())?;
    labels::apply(&mut rules, sides, groupings, &listed.only)?;
    history.apply(&mut rules, n * each)?;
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
