//! Shrinks a graph before many long searches, by bypassing nodes of small degree.
//!
//! A node at which no search ends is removed, and each arc into it is joined to each arc out of it.
//! Every path between the other nodes is still there with the same length, and every new arc stands
//! for an old path, so their distances stay the same.
//!
//! Then each arc is dropped for which two others give a strictly shorter way. No shortest path uses
//! such an arc.

use crate::fast::digraph::Digraph;
use crate::fast::graph::{Direction, Network, Node, TOO_LONG, Trip};
use crate::fault::Result;
use crate::index::Table;
use crate::limits::Work;

/// Small degrees go first, as they add the fewest arcs.
const DEGREES: [usize; 4] = [4, 6, 9, 14];
/// No shorter way is sought through a node with more arcs than this, as that could be quadratic.
const HUB_DEGREE: usize = 32;
/// A node costs a search about as much as this many arcs, as it passes through the queue.
const ARCS_PER_NODE: usize = 12;

/// A smaller graph with the same distances between the trips' ends, which are renumbered for it.
pub fn shrink(mut graph: Digraph, trips: &mut [Trip], work: &mut Work) -> Result<Digraph> {
    for degree in DEGREES {
        loop {
            work.spend(graph.arc_count())?;
            let (smaller, kept) = bypass(&graph, trips, degree);
            // Each round must save a sixteenth, so all together cost a few passes over the graph.
            if cost(&smaller).saturating_add(cost(&graph) / 16) >= cost(&graph) {
                break;
            }
            graph = smaller;
            for (ends, _) in trips.iter_mut() {
                *ends = ends.map(|end| kept[end]);
            }
        }
    }
    Ok(graph)
}

fn cost(graph: &Digraph) -> usize {
    graph
        .node_count()
        .saturating_mul(ARCS_PER_NODE)
        .saturating_add(graph.arc_count())
}

/// Bypasses nodes of at most this degree. Returns the new number of each node that is kept.
fn bypass(graph: &Digraph, trips: &[Trip], degree: usize) -> (Digraph, Table<Node, Node>) {
    let is_removed = choose(graph, trips, degree);
    let mut kept: Table<Node, ()> = Table::default();
    let mut number: Table<Node, Node> = is_removed.ids().collect();
    for node in is_removed.ids() {
        if !is_removed[node] {
            number[node] = kept.push(());
        }
    }
    let mut arcs = Vec::new();
    for tail in is_removed.ids().filter(|&node| !is_removed[node]) {
        for (middle, first) in graph.arcs(tail, Direction::Forward) {
            if !is_removed[middle] {
                arcs.push((number[tail], (number[middle], first)));
                continue;
            }
            for (head, second) in graph.arcs(middle, Direction::Forward) {
                arcs.push((number[tail], (number[head], first.saturating_add(second))));
            }
        }
    }
    (drop_detours(&Digraph::new(kept.len(), arcs)), number)
}

/// The nodes to remove: no end of a trip, and no two that an arc joins.
fn choose(graph: &Digraph, trips: &[Trip], degree: usize) -> Table<Node, bool> {
    let mut must_stay: Table<Node, bool> = Table::filled(graph.node_count(), false);
    let mut is_removed = must_stay.clone();
    for &([source, target], _) in trips {
        must_stay[source] = true;
        must_stay[target] = true;
    }
    for node in must_stay.ids() {
        let leaving = graph.arcs(node, Direction::Forward);
        let entering = graph.arcs(node, Direction::Backward);
        if !must_stay[node] && leaving.len() <= degree && entering.len() <= degree {
            is_removed[node] = true;
            for (neighbour, _) in leaving.chain(entering) {
                must_stay[neighbour] = true;
            }
        }
    }
    is_removed
}

fn drop_detours(graph: &Digraph) -> Digraph {
    // For each head of the tail in hand, the length of the shortest way found so far.
    let mut shortest: Table<Node, u64> = Table::filled(graph.node_count(), TOO_LONG);
    let mut arcs = Vec::new();
    for tail in shortest.ids() {
        for (head, length) in graph.arcs(tail, Direction::Forward) {
            shortest[head] = length;
        }
        for (middle, first) in graph.arcs(tail, Direction::Forward) {
            let onward = graph.arcs(middle, Direction::Forward);
            if onward.len() <= HUB_DEGREE {
                for (head, second) in onward {
                    shortest[head] = shortest[head].min(first.saturating_add(second));
                }
            }
        }
        for (head, length) in graph.arcs(tail, Direction::Forward) {
            if shortest[head] == length {
                arcs.push((tail, (head, length)));
            }
        }
    }
    Digraph::new(graph.node_count(), arcs)
}
