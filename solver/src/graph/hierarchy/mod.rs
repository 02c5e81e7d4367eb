//! A customizable contraction hierarchy (Dibbelt, Strasser and Wagner): shortest paths without a search.
//!
//! The vertices are eliminated in the order of a nested dissection. Eliminating a vertex joins its remaining
//! neighbours by *shortcuts*, so those neighbours are all its ancestors in the elimination tree. For given lengths,
//! each shortcut weighs as much as the shortest path that it spans through earlier vertices (`metric`). Some
//! shortest path then goes only up the tree and down again, and a query walks up from both ends (`query`).
//!
//! A chain of vertices with nearly the same neighbours is kept as one dense *front*, so that the inner loops run
//! over adjacent numbers. All of this is cheap exactly when the graph has small separators.

mod elimination;
mod metric;
mod query;
#[cfg(test)]
mod tests;

use typed_index_collections::TiVec;

use crate::model::ids::{EdgeId, VertexId, index_type};
use crate::model::instance::Instance;
use crate::model::lists::Lists;
use elimination::Elimination;
pub(crate) use metric::Metric;
pub(crate) use query::Query;

index_type! {
    /// A vertex's place in the elimination. Vertices that are near in the graph mostly have near ranks.
    Rank
}
index_type! {
    /// A front. Children come before their parents.
    FrontId
}

/// The most weights and positions, of four bytes each, that a hierarchy may hold.
const MOST_WORDS: usize = 150_000_000;

/// This many additions in a dense row take about as long as one arc of a search.
const ADDITIONS_PER_WORK: u64 = 32;

/// A chain of the elimination tree. Its *members* are its own vertices and then their later neighbours.
#[derive(Clone, Copy, Debug)]
struct Front {
    own: u32,
    parent: Option<FrontId>,
    /// Where its weights begin: a row for each of its own vertices, and a column for each member.
    start: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Member {
    vertex: Rank,
    /// How many vertices come after it in its own front and those above. On a way up, no two are alike.
    depth: u32,
}

/// A position among the members of a front.
#[derive(Clone, Copy, Debug, Default)]
struct Seat {
    front: FrontId,
    position: u32,
}

/// A supply edge, seen from the end that is eliminated first.
#[derive(Clone, Copy, Debug, Default)]
struct Rise {
    head: Rank,
    edge: EdgeId,
    slot: u32,
    /// Whether it can be taken upwards, and downwards.
    open: [bool; 2],
}

/// What does not depend on the lengths.
pub(crate) struct Hierarchy {
    order: TiVec<Rank, VertexId>,
    ranks: TiVec<VertexId, Rank>,
    fronts: TiVec<FrontId, Front>,
    members: Lists<FrontId, Member>,
    /// The front that owns each vertex.
    home: TiVec<Rank, Seat>,
    /// All fronts of which a vertex is a member, in order.
    seats: Lists<Rank, Seat>,
    rises: Lists<Rank, Rise>,
    /// For each front and each two members that it does not own, the slot of the arc between them.
    shortcuts: Vec<u32>,
    slots: usize,
    height: usize,
    /// Whether an arc needs a weight for each direction.
    directed: bool,
    triangles: u64,
}

impl Hierarchy {
    /// `None` if one [`Metric`] would take more than about `most_work`, or too much memory.
    pub fn new(instance: &Instance, most_work: u64) -> Option<Self> {
        let elimination = Elimination::new(instance, most_work.saturating_mul(ADDITIONS_PER_WORK))?;
        let mut hierarchy = Self::of_fronts(elimination)?;
        hierarchy.directed = instance.supply.iter().any(|edge| edge.one_way);
        hierarchy.rises = hierarchy.find_rises(instance);
        hierarchy.shortcuts = hierarchy.find_shortcuts();
        Some(hierarchy)
    }

    /// The vertices in an order that keeps near ones together.
    pub fn order(&self) -> &[VertexId] {
        &self.order.raw
    }

    /// `None` if it would take too much memory.
    fn of_fronts(elimination: Elimination) -> Option<Self> {
        let chains = elimination.chains();
        let Elimination {
            order,
            ranks,
            later,
            triangles,
        } = elimination;
        let mut home: TiVec<Rank, Seat> = vec![Seat::default(); order.len()].into();
        let mut depth: TiVec<Rank, u32> = vec![0; order.len()].into();
        let above = |chain: &[Rank]| &later[chain[chain.len() - 1]];
        for front in (0..chains.len()).rev().map(FrontId::from) {
            let chain = &chains[front];
            let parent = above(chain).first().map(|&up| home[up].front);
            let top = parent.map_or(0, |parent| depth[chains[parent][0]] + 1);
            for (position, &vertex) in (0..).zip(chain) {
                home[vertex] = Seat { front, position };
                depth[vertex] = top + chain.len() as u32 - 1 - position;
            }
        }
        let mut fronts: TiVec<FrontId, Front> = TiVec::new();
        let mut members: Lists<FrontId, Member> = Lists::default();
        let (mut slots, mut shortcuts) = (0, 0);
        for chain in chains.iter() {
            let member = |&vertex: &Rank| Member {
                vertex,
                depth: depth[vertex],
            };
            let id = members.push(chain.iter().chain(above(chain)).map(member));
            fronts.push(Front {
                own: chain.len() as u32,
                parent: above(chain).first().map(|&up| home[up].front),
                start: slots as u32,
            });
            slots += chain.len() * members[id].len();
            shortcuts += above(chain).len().pow(2) / 2;
        }
        if slots + shortcuts > MOST_WORDS {
            return None;
        }
        let seats = members.iter().enumerate().flat_map(|(front, members)| {
            let front = front.into();
            (0..)
                .zip(members)
                .map(move |(position, member)| (member.vertex, Seat { front, position }))
        });
        Some(Self {
            seats: Lists::grouped(order.len(), seats),
            height: depth.iter().max().map_or(0, |&most| most as usize + 1),
            fronts,
            members,
            home,
            rises: Lists::default(),
            shortcuts: Vec::new(),
            slots,
            directed: false,
            triangles,
            order,
            ranks,
        })
    }

    fn find_rises(&self, instance: &Instance) -> Lists<Rank, Rise> {
        let usable = instance
            .supply
            .iter_enumerated()
            .filter(|(_, edge)| edge.capacity > 0 && !edge.is_loop());
        let rises = usable.map(|(id, edge)| {
            let [a, b] = edge.ends.map(|end| self.member(self.home[self.ranks[end]]));
            let rising = a.depth > b.depth;
            let (low, high) = if rising { (a, b) } else { (b, a) };
            let seat = self.home[low.vertex];
            let column = self.members[seat.front].partition_point(|other| other.depth > high.depth);
            let rise = Rise {
                head: high.vertex,
                edge: id,
                slot: (self.row(seat) + column) as u32,
                open: [rising || !edge.one_way, !rising || !edge.one_way],
            };
            (low.vertex, rise)
        });
        Lists::grouped(instance.vertex_count(), rises)
    }

    fn find_shortcuts(&self) -> Vec<u32> {
        let mut shortcuts = Vec::new();
        for (front, members) in self.fronts.iter().zip(self.members.iter()) {
            for (position, low) in members.iter().enumerate().skip(front.own as usize) {
                let seat = self.home[low.vertex];
                let (row, theirs) = (self.row(seat), &self.members[seat.front]);
                let mut column = seat.position as usize;
                for high in &members[position + 1..] {
                    while theirs[column].vertex != high.vertex {
                        column += 1;
                    }
                    shortcuts.push((row + column) as u32);
                }
            }
        }
        shortcuts
    }

    #[inline]
    fn member(&self, seat: Seat) -> Member {
        self.members[seat.front][seat.position as usize]
    }

    /// The first slot of the row of a front's own vertex.
    #[inline]
    fn row(&self, seat: Seat) -> usize {
        let width = self.members[seat.front].len();
        self.fronts[seat.front].start as usize + seat.position as usize * width
    }

    /// The fronts from that of a vertex up to the root.
    fn way_up(&self, vertex: Rank) -> impl Iterator<Item = FrontId> {
        std::iter::successors(Some(self.home[vertex].front), |&front| {
            self.fronts[front].parent
        })
    }
}
