//! A whole flow that is conserved is a sum of paths and of cycles. The model allows the cycles and they route
//! nothing, so they are dropped.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::files::read::answer::Path;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::text::excerpt;
use crate::model::ids::{DemandId, VertexId};
use crate::model::instance::Instance;

/// The variables of one demand.
#[derive(Default)]
pub(super) struct Commodity {
    pub line: usize,
    pub amount: u64,
    /// The head and the flow of each arc that leaves a vertex and has some.
    pub arcs: BTreeMap<VertexId, Vec<(VertexId, u64)>>,
}

impl Commodity {
    pub fn confirm_conserved(&self, instance: &Instance, demand: DemandId) -> Result<()> {
        let [source, target] = instance.demands[demand].ends;
        let arcs = self
            .arcs
            .iter()
            .flat_map(|(&tail, arcs)| arcs.iter().map(move |&(head, flow)| (tail, head, flow)));
        let mut excess: BTreeMap<VertexId, i128> = BTreeMap::new();
        for (tail, head, flow) in arcs.chain([(target, source, self.amount)]) {
            *excess.entry(tail).or_default() -= i128::from(flow);
            *excess.entry(head).or_default() += i128::from(flow);
        }
        let Some((&vertex, excess)) = excess.iter().find(|&(_, &excess)| excess != 0) else {
            return Ok(());
        };
        let (number, name) = (demand.index() + 1, excerpt(instance.name(vertex)));
        let cause = format!(
            "the flow of demand {number} is off by {} at {name:?}, so it is no set of paths in this instance",
            excess.abs()
        );
        Err(Fault::at(self.line, cause))
    }

    /// Follows the flow from the source. Each arrival at the target takes off a path, and each return to a
    /// vertex a cycle; either empties an arc. Conservation leaves a way out of every other vertex.
    pub fn decompose(mut self, instance: &Instance, demand: DemandId, paths: &mut Vec<Path>) {
        let [source, target] = instance.demands[demand].ends;
        let mut walk = vec![source];
        let mut positions = FxHashMap::from_iter([(source, 0)]);
        while self.amount > 0 {
            let at = walk[walk.len() - 1];
            let keep = if at == target {
                let amount = self.take_off(&walk[..walk.len() - 1], self.amount);
                let names = walk
                    .iter()
                    .map(|&vertex| instance.name(vertex).to_owned())
                    .collect();
                paths.push(Path {
                    line: self.line,
                    names,
                    amount,
                });
                self.amount -= amount;
                0
            } else {
                let (next, _) = self.way_out(at);
                let Some(&earlier) = positions.get(&next) else {
                    positions.insert(next, walk.len());
                    walk.push(next);
                    continue;
                };
                self.take_off(&walk[earlier..], u64::MAX);
                earlier
            };
            walk.drain(keep + 1..)
                .for_each(|vertex| _ = positions.remove(&vertex));
        }
    }

    fn way_out(&self, tail: VertexId) -> (VertexId, u64) {
        *self.arcs[&tail]
            .last()
            .expect("flow that enters a vertex leaves it")
    }

    /// Lowers the flow on the way out of each of `tails` by as much as all have, up to `limit`.
    fn take_off(&mut self, tails: &[VertexId], limit: u64) -> u64 {
        let amount = tails
            .iter()
            .fold(limit, |least, &tail| least.min(self.way_out(tail).1));
        for &tail in tails {
            let (head, flow) = self.way_out(tail);
            let arcs = self.arcs.entry(tail).or_default();
            arcs.pop();
            arcs.extend((flow > amount).then(|| (head, flow - amount)));
        }
        amount
    }
}
