//! Hopeful guesses at the steps that one draw takes, by which hopeless methods are passed over.
//!
//! Seeded output depends on these, so they use only the arithmetic that IEEE 754 fixes exactly.

use super::Family;
use crate::rules::exact::{Copies, LABEL_STEPS, factor};
use crate::rules::graph::{Column, Graph, Member, Row};
use crate::rules::stated::Shape;

/// Curbing the greediest row makes each draw of copies dearer, by about this much.
const CURBING_COST: f64 = 8.0;

fn root(x: f64) -> f64 {
    (x as u128).isqrt().max(1) as f64
}

/// Close to e^x while that is below about 10^9.
fn exp(x: f64) -> f64 {
    (0..10).fold(1.0 + x / 1024.0, |power, _| power * power)
}

/// The greater of two products over the numbers of choices: the rows', and the columns'.
fn worse_side(graph: &Graph, term: impl Fn(f64) -> f64) -> f64 {
    let rows = graph.rows().map(|row| term(graph.choices(row) as f64)).product();
    f64::max(rows, graph.columns().map(|column| term(graph.choices(column) as f64)).product())
}

/// It is 0 where there is no guess, so that a trial decides.
pub(super) fn steps(family: Family, graph: &Graph, shape: Shape) -> f64 {
    let n = graph.size() as f64;
    // The tries that a shuffle needs, if the rules are light.
    let shuffles = || worse_side(graph, |choices| n / choices);
    match family {
        Family::Shuffled | Family::Cyclic => shuffling(graph, shuffles()),
        // A pairing makes half as many choices as a shuffle.
        Family::Paired => shuffling(graph, root(shuffles())),
        // The tries are the looseness over √(2πn). Each weighs every column, and moves a row for
        // every listed pair.
        Family::Bounded => {
            let looseness = worse_side(graph, |choices| factor(choices) / (choices + 0.5));
            (looseness / root(6.3 * n)).max(1.0) * (20.0 * n + 4.0 * listed_by_bound(graph))
        }
        // Two shuffles, and about twenty tries at the table.
        Family::Flows => 4.0 * n + 2000.0,
        Family::LooseFlows if graph.all_holes().total() == 0 || is_labelled(graph) => f64::INFINITY,
        Family::LooseFlows => (4.0 * n + 2000.0) * draws_to_miss_holes(graph),
        Family::Labels if is_labelled(graph) || alternates(graph) => {
            LABEL_STEPS as f64 * n * draws_to_miss_holes(graph)
        }
        Family::Labels => f64::INFINITY,
        // A few derangements, as if no cycle could be odd.
        Family::EvenCycles => 100.0 * n,
        // For one cycle: about n/e derangements.
        Family::UntilShaped if shape == Shape::SingleCycle && graph.is_permutation() => 4.0 * n * n,
        Family::Copies => copying(graph, None),
        Family::CurbedCopies => {
            greediest(graph).map_or(f64::INFINITY, |row| CURBING_COST * copying(graph, Some(row)))
        }
        _ => 0.0,
    }
}

/// Whether groups of elements and holes are the only rules, so that a draw under labels will serve.
pub(super) fn is_labelled(graph: &Graph) -> bool {
    graph.rows().all(|row| {
        let (twin, group) = (graph.twin(row), graph.group(row));
        graph.block(row).len() == graph.size()
            && group.contains(twin)
            && group.len() == graph.group(twin).len()
            && 2 * group.len() <= graph.size()
    })
}

/// Whether two halves go to each other, with no other rule but holes. The halves then serve as
/// labels. A group of exactly half leaves such a graph, once the pairs among the rest are ruled out.
pub(super) fn alternates(graph: &Graph) -> bool {
    graph.rows().all(|row| {
        let block = graph.block(row);
        2 * block.len() == graph.size()
            && !block.contains(graph.twin(row))
            && graph.group(row).len() == 0
            && graph.extras(row).is_empty()
    })
}

/// The draws that ignore the holes, before one has none of them.
pub(super) fn draws_to_miss_holes(graph: &Graph) -> f64 {
    let open = |row| graph.choices(row) as f64;
    graph.rows().map(|row| 1.0 + graph.holes(row).len() as f64 / open(row)).product()
}

/// A try stops at its first forbidden pair, but copies the order first.
fn shuffling(graph: &Graph, tries: f64) -> f64 {
    let n = graph.size() as f64;
    let excluded = (n - graph.allowed() as f64 / n).max(1.0);
    2.0 * n + tries * (8.0 + n / 32.0 + 2.0 * n / excluded)
}

/// The forbidden pairs that the bound on the permanent has to list: all but those within a group.
pub(super) fn listed_by_bound(graph: &Graph) -> f64 {
    let rows = graph.rows();
    rows.map(|row| (rows.len() - graph.choices(row) - graph.group(row).len()) as f64).sum()
}

/// The draws of copies that are needed before no pair comes twice.
pub(super) fn draws_of_copies(graph: &Graph, greedy: Option<Row>) -> f64 {
    fn pairs<X: Member>(graph: &Graph, left_out: Option<X>) -> f64 {
        let wants = graph.members().filter(|&x| Some(x) != left_out).map(|x| graph.wants(x));
        wants.map(|wants| wants as f64 * wants.saturating_sub(1) as f64).sum()
    }
    let size = graph.size() as f64;
    exp(pairs(graph, greedy) * pairs::<Column>(graph, None) / (2.0 * size * size))
}

/// The steps of the draws of copies, and of listing their rules.
fn copying(graph: &Graph, greedy: Option<Row>) -> f64 {
    let draws = draws_of_copies(graph, greedy);
    4.0 * draws * graph.size() as f64 + 4.0 * Copies::listed(graph, greedy) as f64
}

/// The row that wants more than any other, if one does.
pub(super) fn greediest(graph: &Graph) -> Option<Row> {
    let most = graph.most_wanted::<Row>();
    let mut rows = graph.rows().filter(|&row| graph.wants(row) == most);
    rows.next().filter(|_| rows.next().is_none())
}

/// The derangements that are drawn before one has only even cycles, if cycles can be odd.
pub(super) fn draws_for_even_cycles(graph: &Graph) -> f64 {
    root(graph.size() as f64) / 2.0
}

/// The derangements that are drawn before one is a single cycle.
pub(super) fn draws_for_one_cycle(graph: &Graph) -> f64 {
    graph.size() as f64 / 4.0
}
