//! The laminar family: a packing of cuts that proves the cycle condition for J, and the chain behind 1/32.
//!
//! The sets form a tree under set 0, which holds all faces and has no cut. An edge is in the cuts of the
//! sets on the tree's path between its two faces, without their lowest common ancestor.

use serde::Serialize;

use super::{distinct, planarity};
use crate::fault::{Fault, refuse};
use crate::instance::Instance;
use crate::number::{Total, sum, total};
use crate::read::certificate::{Laminar, Number};

/// The middle of the chain value ≥ chosen ≥ |J|/2 ≥ floor(B)/32.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Chain {
    /// |J|, the size of a demand set that satisfies the cycle condition.
    pub join: u128,
    /// The number of disjoint cuts that are chosen from the family.
    pub chosen: u128,
}

pub(super) fn check(instance: &Instance, laminar: &Laminar, value: u64, bound: u64) -> Result<Chain, Fault> {
    let (face_of, face_count) = planarity::faces(instance, &laminar.rotation)?;
    let tree = Tree::new(&laminar.sets)?;
    let set_of: Option<Vec<_>> = laminar.faces.iter().map(|set| set.below(tree.parent.len())).collect();
    let Some(set_of) = set_of.filter(|sets| sets.len() == face_count) else {
        let (entries, sets) = (laminar.faces.len(), laminar.sets.len());
        refuse!(Forest, "faces needs {face_count} entries, each at most {sets}; it has {entries} entries");
    };
    let sides: Vec<_> = face_of.chunks(2).map(|faces| [set_of[faces[0]], set_of[faces[1]]]).collect();
    let amounts = join_amounts(instance, &laminar.join)?;
    check_one_demand_each(instance, &tree, &sides)?;

    for (edge, &[left, right]) in sides.iter().enumerate() {
        let top = tree.lowest_common_ancestor(left, right);
        let between = |above: &[Total]| (above[left] - above[top]) + (above[right] - above[top]);
        let (halves, chosen) = (between(&tree.halves_above), between(&tree.chosen_above));
        let (capacity, amount) = (total(instance.edges[edge].capacity), total(amounts[edge]));
        let name = || instance.describe_edge(edge);
        if instance.is_demand(edge) && halves != amount + amount {
            refuse!(JoinWeight, "the sets of {} weigh {halves}/2, but its amount in J is {amount}", name());
        } else if halves > capacity + capacity {
            refuse!(Packing, "the sets of {} weigh {halves}/2, but its capacity is {capacity}", name());
        } else if chosen > capacity {
            refuse!(ChosenDisjoint, "{} is in {chosen} chosen cuts, but its capacity is {capacity}", name());
        }
    }

    let (join, chosen) = (sum(amounts), sum(laminar.sets.iter().map(|[_, _, chosen]| chosen.0)));
    if total(16u8) * join < total(bound) {
        refuse!(JoinSize, "|J| is {join}, which is less than 1/16 of the bound, {bound}");
    } else if chosen + chosen < join {
        refuse!(ChosenSize, "{chosen} cuts are chosen, which is less than half of |J|, {join}");
    } else if total(value) < chosen {
        refuse!(ChosenValue, "the value, {value}, is less than the number of chosen cuts, {chosen}");
    }
    Ok(Chain { join: join.0, chosen: chosen.0 })
}

/// The amount in J of each edge; 0 for supply edges.
fn join_amounts(instance: &Instance, join: &[[Number; 2]]) -> Result<Vec<u64>, Fault> {
    let name = |demand| format!("join: {}", instance.describe_edge(demand));
    distinct(join.iter().map(|[demand, _]| instance.demand(demand.0)), name)?;
    let mut amounts = vec![0; instance.edges.len()];
    for &[Number(number), Number(amount)] in join {
        let demand = instance.demand(number)?;
        let capacity = instance.edges[demand].capacity;
        if amount > capacity {
            refuse!(JoinCapacity, "{} has amount {amount}, but its capacity is {capacity}", name(demand));
        }
        amounts[demand] = amount;
    }
    Ok(amounts)
}

/// Walks each demand's path in the tree. It stops at a set that is met twice, so it takes linear time.
fn check_one_demand_each(instance: &Instance, tree: &Tree, sides: &[[usize; 2]]) -> Result<(), Fault> {
    let name = |demand| instance.describe_edge(demand);
    let mut held = vec![None; tree.parent.len()];
    for demand in instance.demands() {
        let [mut left, mut right] = sides[demand];
        while left != right {
            // Parents have smaller numbers, so the larger number is no ancestor of the other.
            let set = left.max(right);
            if let Some(other) = held[set].replace(demand) {
                refuse!(SetDemand, "the cut of set {set} holds both {} and {}", name(other), name(demand));
            }
            (left, right) = (left.min(right), tree.parent[set]);
        }
    }
    if let Some(set) = (1..held.len()).find(|&set| held[set].is_none()) {
        refuse!(SetDemand, "the cut of set {set} holds no demand");
    }
    Ok(())
}

struct Tree {
    parent: Vec<usize>,
    /// The highest set of each set's heavy path. A set continues its parent's path if it has most of the
    /// parent's subtree, so the way up from any set meets O(log n) paths.
    head: Vec<usize>,
    /// Sums over each set and its ancestors. They stay far below 2^128, so their differences are exact.
    halves_above: Vec<Total>,
    chosen_above: Vec<Total>,
}

impl Tree {
    fn new(sets: &[[Number; 3]]) -> Result<Self, Fault> {
        let mut parent = vec![0];
        let (mut halves_above, mut chosen_above) = (vec![Total::default()], vec![Total::default()]);
        for (set, &[number, Number(halves), Number(chosen)]) in (1..).zip(sets) {
            let Some(above) = number.below(set) else {
                refuse!(Forest, "set {set} has parent {}, which does not come before it", number.0);
            };
            parent.push(above);
            halves_above.push(halves_above[above] + total(halves));
            chosen_above.push(chosen_above[above] + total(chosen));
        }
        let mut size = vec![1usize; parent.len()];
        for set in (1..parent.len()).rev() {
            size[parent[set]] = size[parent[set]].saturating_add(size[set]);
        }
        let mut head = vec![0];
        for set in 1..parent.len() {
            head.push(if size[set] > size[parent[set]] / 2 { head[parent[set]] } else { set });
        }
        Ok(Self { parent, head, halves_above, chosen_above })
    }

    fn lowest_common_ancestor(&self, mut left: usize, mut right: usize) -> usize {
        while self.head[left] != self.head[right] {
            // The head with the larger number is no ancestor of the other set.
            let lower = if self.head[left] > self.head[right] { &mut left } else { &mut right };
            *lower = self.parent[self.head[*lower]];
        }
        left.min(right)
    }
}
