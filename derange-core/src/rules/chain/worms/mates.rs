//! Worms for the shape "pairs", in which an element is given by its column. Each returns whether it
//! closed.

use super::{Allowance, STEP, Trail};
use crate::error::Result;
use crate::random::Source;
use crate::rules::graph::{Column, Editor, Graph, Pair};

/// A loose member of the trio tries to join a pair in one step of this many.
const JOINING_ODDS: usize = 4;

struct Worm<'a, 'g> {
    editor: &'a mut Editor<'g>,
    trail: &'a mut Trail,
    allowance: Allowance<'a>,
    loose: Column,
}

fn arrow(graph: &Graph, from: Column, to: Column) -> Pair {
    (graph.twin(from), to)
}

fn both_ways(graph: &Graph, a: Column, b: Column) -> [Pair; 2] {
    [arrow(graph, a, b), arrow(graph, b, a)]
}

impl Worm<'_, '_> {
    fn neighbour(&mut self, rng: &mut impl Source) -> Result<Column> {
        let (graph, row) = (self.editor.graph, self.editor.graph.twin(self.loose));
        self.editor.budget.spend(2 * STEP * self.allowance.slowness())?;
        Ok(graph.choice(row, rng.index(graph.choices(row))?))
    }

    #[inline(always)]
    fn change(&mut self, old: &[Pair], new: &[Pair], closes: bool) -> bool {
        let is_admitted = self.allowance.admits(old, new, closes);
        if is_admitted {
            self.trail.replace(&mut self.editor.edit.matching, old, new);
        }
        is_admitted
    }

    /// The loose element takes a neighbour from its mate, who becomes loose, unless that is in the trio.
    fn take(&mut self, neighbour: Column) {
        let (graph, mate) = (self.editor.graph, self.editor.next(neighbour));
        if self.editor.next(mate) == neighbour
            && graph.goes(neighbour, self.loose)
            && self.change(
                &both_ways(graph, neighbour, mate),
                &both_ways(graph, neighbour, self.loose),
                false,
            )
        {
            self.loose = mate;
        }
    }
}

/// A random pair is parted. One of the two wanders, until the loose element takes the other.
pub(crate) fn change_mates<'a>(
    editor: &'a mut Editor<'_>,
    trail: &'a mut Trail,
    allowance: Allowance<'a>,
    most_steps: u64,
    rng: &mut impl Source,
) -> Result<bool> {
    let graph = editor.graph;
    let waiting = graph.columns().get(rng.index(graph.size())?);
    let loose = editor.next(waiting);
    let is_pair = editor.next(loose) == waiting;
    let mut worm = Worm { editor, trail, allowance, loose };
    if !is_pair || !worm.change(&both_ways(graph, waiting, loose), &[], false) {
        return Ok(false);
    }
    for _ in 0..most_steps {
        let neighbour = worm.neighbour(rng)?;
        if neighbour != waiting {
            worm.take(neighbour);
        } else if graph.goes(waiting, worm.loose)
            && worm.change(&[], &both_ways(graph, waiting, worm.loose), true)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A random member leaves the trio, and wanders until the loose element joins a pair. If it does,
/// `member` becomes one of the new trio.
pub(crate) fn move_trio<'a>(
    editor: &'a mut Editor<'_>,
    trail: &'a mut Trail,
    allowance: Allowance<'a>,
    member: &mut Column,
    most_steps: u64,
    rng: &mut impl Source,
) -> Result<bool> {
    let graph = editor.graph;
    // How x stands in the trio x → a → b, and the step that a and b have in its place without it.
    let joined = |x, a, b| ([arrow(graph, x, a), arrow(graph, b, x)], [arrow(graph, b, a)]);
    let loose = (0..rng.index(3)?).fold(*member, |element, _| editor.next(element));
    let (a, b) = (editor.next(loose), editor.next(editor.next(loose)));
    let (with, without) = joined(loose, a, b);
    let mut worm = Worm { editor, trail, allowance, loose };
    if !graph.goes(b, a) || !worm.change(&with, &without, false) {
        return Ok(false);
    }
    for _ in 0..most_steps {
        let a = worm.neighbour(rng)?;
        if rng.index(JOINING_ODDS)? > 0 {
            worm.take(a);
            continue;
        }
        let b = worm.editor.next(a);
        let (with, without) = joined(worm.loose, a, b);
        if graph.goes(b, worm.loose) && worm.change(&without, &with, true) {
            *member = a;
            return Ok(true);
        }
    }
    Ok(false)
}
