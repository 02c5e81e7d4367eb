//! The nest of regions: terminals, and blossoms around odd cycles of regions.
//!
//! A region has a radius, and a *shell* of the nodes that it reached while it was outermost. A blossom
//! takes over the territory of its largest child, so that forming or breaking it moves only the nodes of
//! the smaller ones, and no operation walks up through the nest.

use typed_index_collections::TiVec;

use super::frontier::{Frontier, Length, Territory};
use super::trails::{Tie, Trails};
use crate::model::ids::index_type;
use crate::paper::family::{Family, Set};
use crate::paper::graph::Node;

index_type! {
    /// The region of terminal i is number i; blossoms follow.
    RegionId
}

#[derive(Default)]
struct Region {
    /// The territory that it has whenever it is outermost.
    territory: Territory,
    parent: Option<RegionId>,
    /// Around the odd cycle: each child, with the tie from it to the next.
    children: Vec<(RegionId, Tie)>,
    /// The newest node of the shell.
    newest: Option<Node>,
    /// The cost of moving it: its nodes and their degrees, children included.
    volume: usize,
    /// Kept only while it has a parent.
    radius: Length,
}

pub(super) struct Regions {
    regions: TiVec<RegionId, Region>,
    unused: Vec<RegionId>,
    /// The node that joined the same shell just before.
    older: TiVec<Node, Option<Node>>,
    /// The outermost region, and the territory's level at which that has radius 0.
    tops: TiVec<Territory, (RegionId, Length)>,
    moving: Vec<Node>,
}

impl Regions {
    pub fn new(
        nodes: usize,
        terminals: impl Iterator<Item = (Territory, Node)>,
        frontier: &Frontier,
    ) -> Self {
        let region = |(territory, node)| Region {
            territory,
            newest: Some(node),
            volume: 1 + frontier.degree(node),
            ..Region::default()
        };
        let regions: TiVec<RegionId, Region> = terminals.map(region).collect();
        let tops = regions.keys().map(|region| (region, 0)).collect();
        Self {
            regions,
            unused: Vec::new(),
            older: vec![None; nodes].into(),
            tops,
            moving: Vec::new(),
        }
    }

    /// The node that a shrinking territory gives up next, unless its shell is empty.
    pub fn newest(&self, territory: Territory) -> Option<Node> {
        self.regions[self.tops[territory].0].newest
    }

    /// How far a territory can shrink before it must give up a node or break.
    pub fn depth(&self, territory: Territory, frontier: &Frontier) -> Length {
        self.newest(territory).map_or_else(
            || self.radius(territory, frontier),
            |node| frontier.reach(node),
        )
    }

    fn radius(&self, territory: Territory, frontier: &Frontier) -> Length {
        frontier.level(territory) - self.tops[territory].1
    }

    pub fn claim(&mut self, territory: Territory, node: Node, frontier: &mut Frontier) {
        let region = &mut self.regions[self.tops[territory].0];
        self.older[node] = region.newest.replace(node);
        region.volume += 1 + frontier.degree(node);
        frontier.hand_over(&[node], Some(territory));
    }

    /// Gives up the newest node of a territory.
    pub fn release(&mut self, territory: Territory, node: Node, frontier: &mut Frontier) {
        let region = &mut self.regions[self.tops[territory].0];
        region.newest = self.older[node];
        region.volume -= 1 + frontier.degree(node);
        frontier.hand_over(&[node], None);
    }

    /// The territory that a blossom around this cycle would take over.
    pub fn largest(&self, cycle: &[(Territory, Tie)]) -> Territory {
        let territories = cycle.iter().map(|&(territory, _)| territory);
        territories
            .max_by_key(|&territory| self.regions[self.tops[territory].0].volume)
            .unwrap_or_default()
    }

    /// Forms a blossom of radius 0 in the territory `heir`, which is one of the cycle's.
    pub fn enclose(
        &mut self,
        cycle: &[(Territory, Tie)],
        heir: Territory,
        frontier: &mut Frontier,
    ) {
        let id = self
            .unused
            .pop()
            .unwrap_or_else(|| self.regions.push_and_get_key(Region::default()));
        let mut blossom = Region {
            territory: heir,
            ..Region::default()
        };
        for &(territory, tie) in cycle {
            let child = self.tops[territory].0;
            self.regions[child].radius = self.radius(territory, frontier);
            self.regions[child].parent = Some(id);
            blossom.volume += self.regions[child].volume;
            blossom.children.push((child, tie));
        }
        self.move_nodes(
            blossom.children.iter().map(|child| child.0),
            heir,
            heir,
            frontier,
        );
        cycle
            .iter()
            .filter(|child| child.0 != heir)
            .for_each(|child| frontier.retire(child.0));
        self.regions[id] = blossom;
        self.tops[heir] = (id, frontier.level(heir));
    }

    /// Breaks a blossom of radius 0 with an empty shell, and returns its cycle.
    pub fn break_up(&mut self, heir: Territory, frontier: &mut Frontier) -> Vec<(Territory, Tie)> {
        let id = self.tops[heir].0;
        self.unused.push(id);
        let children = std::mem::take(&mut self.regions[id]).children;
        let free = |(child, tie): (RegionId, Tie)| {
            let Region {
                territory, radius, ..
            } = self.regions[child];
            self.move_nodes([child].into_iter(), heir, territory, frontier);
            self.regions[child].parent = None;
            self.tops[territory] = (child, frontier.level(territory) - radius);
            (territory, tie)
        };
        children.into_iter().map(free).collect()
    }

    /// Hands all nodes of these regions to `owner`, except for the region whose territory is `heir`.
    fn move_nodes(
        &mut self,
        regions: impl Iterator<Item = RegionId>,
        heir: Territory,
        owner: Territory,
        frontier: &mut Frontier,
    ) {
        let mut stack: Vec<RegionId> = regions
            .filter(|&id| self.regions[id].territory != heir)
            .collect();
        self.moving.clear();
        while let Some(id) = stack.pop() {
            let region = &self.regions[id];
            self.moving
                .extend(std::iter::successors(region.newest, |&node| {
                    self.older[node]
                }));
            stack.extend(region.children.iter().map(|child| child.0));
        }
        frontier.hand_over(&self.moving, Some(owner));
    }

    /// The ties of a perfect matching of the terminals, from one of the outermost regions, each tie given once.
    pub fn pair_up(&self, mut ties: Vec<Tie>, trails: &Trails) -> Vec<Tie> {
        // Each entry is a tie's end, and the blossom to whose cycle the tie belongs.
        let mut open: Vec<_> = ties
            .iter()
            .flat_map(|&tie| [(tie, None), (tie.reversed(), None)])
            .collect();
        while let Some((tie, limit)) = open.pop() {
            let mut matched = RegionId::from(trails.terminal(tie).index());
            while let Some(blossom) = self.regions[matched]
                .parent
                .filter(|&parent| Some(parent) != limit)
            {
                let children = &self.regions[blossom].children;
                let rest = children
                    .iter()
                    .cycle()
                    .skip_while(|child| child.0 != matched)
                    .take(children.len());
                for &(_, tie) in rest.skip(1).step_by(2) {
                    ties.push(tie);
                    open.extend([(tie, Some(blossom)), (tie.reversed(), Some(blossom))]);
                }
                matched = blossom;
            }
        }
        ties
    }

    /// The dual solution. Within a region the sets are the prefixes of its shell, on top of its children,
    /// and each weighs the difference between two successive reaches.
    pub fn family(&self, frontier: &Frontier) -> Family {
        let mut family = Family::empty(self.older.len());
        let outermost = self
            .tops
            .iter_enumerated()
            .filter(|(_, top)| self.regions[top.0].parent.is_none());
        let mut stack: Vec<(RegionId, Length, Length, Option<Set>)> = outermost
            .map(|(territory, top)| (top.0, self.radius(territory, frontier), 0, None))
            .collect();
        while let Some((id, radius, outside, mut set)) = stack.pop() {
            let region = &self.regions[id];
            let mut covered = outside;
            let shell = std::iter::successors(region.newest, |&node| self.older[node]);
            for node in shell.map(Some).chain([None]) {
                let reach = node.map_or(outside + radius, |node| frontier.reach(node));
                if reach > covered {
                    set = Some(family.add(set, (reach - covered).unsigned_abs()));
                    covered = reach;
                }
                if let Some(node) = node {
                    family.innermost[node] = set;
                }
            }
            stack.extend(
                region
                    .children
                    .iter()
                    .map(|&(id, _)| (id, self.regions[id].radius, covered, set)),
            );
        }
        family
    }
}
