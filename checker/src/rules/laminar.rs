//! The laminar family: a packing of cuts that proves the cycle condition for J, and the chain behind 1/32.
//!
//! The sets form a tree under set 0, which holds all faces and has no cut. An edge is in the cuts of the
//! sets on the tree's path between its two faces, without their lowest common ancestor.

use crate::{Instance, Result, Total, refuse, sum, total};
use crate::{
    read::certificate::Laminar, read::certificate::Number, rules::distinct, rules::planarity,
};

/// Returns what is proved, in words.
pub fn check(
    instance: &Instance,
    laminar: &Laminar,
    value: u64,
    bound: u64,
) -> Result<Vec<String>> {
    let (face_of, faces) = planarity::faces(instance, &laminar.rotation)?;
    let tree = Tree::new(&laminar.sets)?;
    let (entries, sets) = (laminar.faces.len(), laminar.sets.len());
    let set_of: Option<Vec<_>> = laminar
        .faces
        .iter()
        .map(|set| set.below(tree.parent.len()))
        .collect();
    let Some(set_of) = set_of.filter(|_| entries == faces) else {
        refuse!(
            Forest,
            "faces has {entries} entries, and needs {faces}, each from 0 to {sets}"
        );
    };
    let sides: Vec<_> = face_of
        .chunks(2)
        .map(|faces| [set_of[faces[0]], set_of[faces[1]]])
        .collect();

    let name = |edge| instance.show_edge(edge);
    distinct(
        laminar.join.iter().map(|pair| instance.demand(pair[0])),
        |id| format!("join: {}", name(id)),
    )?;
    let mut amounts = vec![0; instance.edges.len()];
    for &[demand, Number(amount)] in &laminar.join {
        amounts[instance.demand(demand)?] = amount;
    }
    // The demands that leave a set are their ends in its subtree, less both ends of those that stay inside.
    let mut leaving = vec![0i64; tree.parent.len()];
    for &[left, right] in &sides[instance.demands.clone()] {
        let changes = [
            (left, 1),
            (right, 1),
            (tree.lowest_common_ancestor(left, right), -2),
        ];
        changes
            .into_iter()
            .for_each(|(set, change)| leaving[set] = leaving[set].saturating_add(change));
    }
    for set in (1..leaving.len()).rev() {
        if leaving[set] != 1 {
            refuse!(
                SetDemand,
                "the cut of set {set} holds {} demands, not 1",
                leaving[set]
            );
        }
        leaving[tree.parent[set]] = leaving[tree.parent[set]].saturating_add(1);
    }
    for (id, &[left, right]) in sides.iter().enumerate() {
        let top = tree.lowest_common_ancestor(left, right);
        let [halves, chosen] = tree
            .sums
            .each_ref()
            .map(|sum| sum[left] + sum[right] - sum[top] - sum[top]);
        let (capacity, amount) = (total(instance.edges[id].capacity), total(amounts[id]));
        if amount > capacity {
            refuse!(
                JoinCapacity,
                "{} has amount {amount} in J, but its capacity is {capacity}",
                name(id)
            );
        } else if instance.demands.contains(&id) && halves != amount + amount {
            refuse!(
                JoinWeight,
                "the sets of {} weigh {halves}/2, but its amount in J is {amount}",
                name(id)
            );
        } else if halves > capacity + capacity {
            refuse!(
                Packing,
                "the sets of {} weigh {halves}/2, but its capacity is {capacity}",
                name(id)
            );
        } else if chosen > capacity {
            refuse!(
                ChosenDisjoint,
                "{} is in {chosen} chosen cuts; its capacity is {capacity}",
                name(id)
            );
        }
    }

    let (join, chosen) = (
        sum(amounts),
        sum(laminar.sets.iter().map(|[_, _, chosen]| chosen.0)),
    );
    if total(16) * join < total(bound) {
        refuse!(
            JoinSize,
            "|J| is {join}, which is less than 1/16 of the bound, {bound}"
        );
    } else if chosen + chosen < join {
        refuse!(
            ChosenSize,
            "{chosen} cuts are chosen, which is less than half of |J|, {join}"
        );
    } else if total(value) < chosen {
        refuse!(
            ChosenValue,
            "the value, {value}, is less than the number of chosen cuts, {chosen}"
        );
    }
    Ok(vec![
        format!(
            "planarity: the edges and demands can be drawn together without crossings ({faces} faces)"
        ),
        format!(
            "cycle condition: no cut holds more of the demand set J than it holds supply (|J| = {join})"
        ),
        format!(
            "guarantee: value {value} ≥ chosen cuts {chosen} ≥ |J|/2 = {join}/2 ≥ bound/32 = {bound}/32"
        ),
    ])
}

struct Tree {
    parent: Vec<usize>,
    /// The highest set of each set's heavy path. A set continues its parent's path if it has most of the
    /// parent's subtree, so the way up from any set meets O(log n) paths.
    head: Vec<usize>,
    /// `halves` and `chosen`, summed over each set and its ancestors. Far below 2^128, they subtract exactly.
    sums: [Vec<Total>; 2],
}

impl Tree {
    fn new(sets: &[[Number; 3]]) -> Result<Self> {
        let (mut parent, mut halves_above, mut chosen_above) =
            (vec![0], vec![total(0)], vec![total(0)]);
        for (set, &[number, Number(halves), Number(chosen)]) in (1..).zip(sets) {
            let Some(above) = number.below(set) else {
                refuse!(
                    Forest,
                    "set {set} has parent {}, which does not come before it",
                    number.0
                );
            };
            parent.push(above);
            halves_above.push(halves_above[above] + total(halves));
            chosen_above.push(chosen_above[above] + total(chosen));
        }
        let (mut size, mut head) = (vec![1usize; parent.len()], vec![0]);
        (1..parent.len())
            .rev()
            .for_each(|at| size[parent[at]] = size[parent[at]].saturating_add(size[at]));
        for set in 1..parent.len() {
            head.push(if size[set] > size[parent[set]] / 2 {
                head[parent[set]]
            } else {
                set
            });
        }
        Ok(Self {
            parent,
            head,
            sums: [halves_above, chosen_above],
        })
    }

    fn lowest_common_ancestor(&self, mut left: usize, mut right: usize) -> usize {
        while self.head[left] != self.head[right] {
            // The head with the larger number is no ancestor of the other set.
            let lower = if self.head[left] > self.head[right] {
                &mut left
            } else {
                &mut right
            };
            *lower = self.parent[self.head[*lower]];
        }
        left.min(right)
    }
}
