//! The distance between two vertices of a hierarchy, and a path of that length.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::metric::{DOWN, Metric, UP, relax};
use super::{ADDITIONS_PER_WORK, FrontId, Member, Rank, Seat};
use crate::model::ids::{EdgeId, VertexId};

/// The work of finding what one shortcut stands for.
const UNPACKING_WORK: u64 = 8;

/// The distances between one vertex and its ancestors, along arcs that all go one way.
#[derive(Default)]
struct Climb {
    /// By depth.
    distances: Vec<f32>,
    /// The fronts from the vertex up.
    way: Vec<FrontId>,
    /// The distances of one front's members.
    gathered: Vec<f32>,
}

impl Climb {
    fn begin(&mut self, metric: &Metric, vertex: Rank) {
        let hierarchy = metric.hierarchy;
        self.distances.clear();
        self.distances.resize(hierarchy.height, f32::INFINITY);
        self.distances[hierarchy.member(hierarchy.home[vertex]).depth as usize] = 0.0;
        self.way.clear();
        self.way.extend(hierarchy.way_up(vertex));
    }

    /// Relaxes the arcs of those of a front's own vertices that are nearer than `cutoff`, and returns the work.
    fn pass(&mut self, metric: &Metric, front: FrontId, direction: usize, cutoff: f32) -> u64 {
        let members = &metric.hierarchy.members[front];
        let own = metric.hierarchy.fronts[front].own as usize;
        let distance = |member: &Member| self.distances[member.depth as usize];
        self.gathered.clear();
        self.gathered.extend(members.iter().map(distance));
        let rows = metric.rows(front, direction).chunks_exact(members.len());
        let mut additions = 8 * members.len();
        for (position, row) in rows.take(own).enumerate() {
            let reached = self.gathered[position];
            if reached < cutoff {
                let later = position + 1;
                relax(&mut self.gathered[later..], reached, &row[later..]);
                additions += row.len() - position;
            }
        }
        for (member, &distance) in members.iter().zip(&self.gathered) {
            self.distances[member.depth as usize] = distance;
        }
        additions as u64 / ADDITIONS_PER_WORK + 1
    }

    /// The vertex before `high` on a shortest way up to it, and the weight of the arc between them.
    fn before(&self, metric: &Metric, high: Member, direction: usize) -> (Member, f32) {
        let hierarchy = metric.hierarchy;
        let goal = self.distances[high.depth as usize];
        for &front in &self.way {
            let members = &hierarchy.members[front];
            let Ok(column) = members.binary_search_by(|other| high.depth.cmp(&other.depth)) else {
                continue;
            };
            let (own, weights) = (hierarchy.fronts[front].own, metric.rows(front, direction));
            for (row, &low) in members[..column.min(own as usize)].iter().enumerate() {
                let weight = weights[row * members.len() + column];
                if self.distances[low.depth as usize] + weight == goal {
                    return (low, weight);
                }
            }
        }
        unreachable!("a finite distance came along some arc")
    }
}

/// An arc of the hierarchy, in the direction of a path.
#[derive(Clone, Copy)]
struct Leg {
    from: Member,
    to: Member,
    weight: f32,
}

enum Task {
    Unpack(Leg),
    /// The edges from this position on are those of the shortcut between these ends.
    Remember([Rank; 2], u32),
}

/// The memory of some queries, which must all be in one metric.
#[derive(Default)]
pub(crate) struct Query {
    climbs: [Climb; 2],
    ends: [Rank; 2],
    /// The highest vertex of the last shortest path.
    summit: Member,
    /// All paths so far. Long shortest paths share most of their shortcuts, and each is unpacked once.
    unpacked: Vec<EdgeId>,
    known: FxHashMap<[Rank; 2], Range<u32>>,
    tasks: Vec<Task>,
    /// In units of about one arc of a search.
    pub work: u64,
}

impl Query {
    /// The distance from the first end to the second, if it is less than `cutoff`.
    pub fn distance(&mut self, metric: &Metric, ends: [VertexId; 2], cutoff: f32) -> Option<f32> {
        let hierarchy = metric.hierarchy;
        self.ends = ends.map(|end| hierarchy.ranks[end]);
        for (climb, end) in self.climbs.iter_mut().zip(self.ends) {
            climb.begin(metric, end);
        }
        let (mut best, mut passed) = (cutoff, [0; 2]);
        loop {
            let next = |side: usize| self.climbs[side].way.get(passed[side]).copied();
            let next = [next(UP), next(DOWN)];
            let [Some(first), Some(second)] = next else {
                return (best < cutoff).then_some(best);
            };
            let front = first.min(second);
            for side in [UP, DOWN] {
                if next[side] == Some(front) {
                    self.work += self.climbs[side].pass(metric, front, side, best);
                    passed[side] += 1;
                }
            }
            if first == second {
                for &member in &hierarchy.members[front][..hierarchy.fronts[front].own as usize] {
                    let depth = member.depth as usize;
                    let total =
                        self.climbs[UP].distances[depth] + self.climbs[DOWN].distances[depth];
                    if total < best {
                        (best, self.summit) = (total, member);
                    }
                }
            }
        }
    }

    /// The path whose length the last query returned. It is simple if all lengths are positive and sums exact.
    pub fn path(&mut self, metric: &Metric) -> Vec<EdgeId> {
        // The legs still to take, the next one last.
        let mut legs = Vec::new();
        for side in [DOWN, UP] {
            let mut high = self.summit;
            while high.vertex != self.ends[side] {
                let (low, weight) = self.climbs[side].before(metric, high, side);
                let (from, to) = if side == UP { (low, high) } else { (high, low) };
                legs.push(Leg { from, to, weight });
                high = low;
            }
            if side == DOWN {
                legs.reverse();
            }
        }
        let start = self.unpacked.len();
        self.tasks.extend(legs.into_iter().map(Task::Unpack));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Unpack(leg) => self.unpack(metric, leg),
                Task::Remember(ends, start) => {
                    self.known.insert(ends, start..self.unpacked.len() as u32);
                }
            }
        }
        self.work += (self.unpacked.len() - start) as u64;
        self.unpacked[start..].to_vec()
    }

    /// Appends a leg's edges, or leaves tasks that will.
    fn unpack(&mut self, metric: &Metric, leg: Leg) {
        if let Some(edge) = leg.edge(metric) {
            return self.unpacked.push(edge);
        }
        let (ends, start) = ([leg.from.vertex, leg.to.vertex], self.unpacked.len());
        let known = |ends| {
            self.known
                .get(&ends)
                .map(|span| span.start as usize..span.end as usize)
        };
        if let Some(span) = known(ends) {
            self.unpacked.extend_from_within(span);
        } else if let Some(span) = known([ends[1], ends[0]]).filter(|_| !metric.hierarchy.directed)
        {
            self.unpacked.extend_from_within(span);
            self.unpacked[start..].reverse();
        } else {
            let [first, second] = leg.halves(metric);
            self.tasks.push(Task::Remember(ends, start as u32));
            self.tasks.push(Task::Unpack(second));
            self.tasks.push(Task::Unpack(first));
            self.work += UNPACKING_WORK;
        }
    }
}

impl Leg {
    /// The supply edge that it is, unless it is a shortcut.
    fn edge(self, metric: &Metric) -> Option<EdgeId> {
        let (low, high, direction) = if self.from.depth > self.to.depth {
            (self.from, self.to, UP)
        } else {
            (self.to, self.from, DOWN)
        };
        let mut rises = metric.hierarchy.rises[low.vertex].iter();
        let rise = rises.find(|rise| {
            rise.head == high.vertex
                && rise.open[direction]
                && metric.lengths[rise.edge] == self.weight
        })?;
        Some(rise.edge)
    }

    /// The two legs through an earlier vertex that a shortcut stands for.
    fn halves(self, metric: &Metric) -> [Self; 2] {
        let Self { from, to, weight } = self;
        let hierarchy = metric.hierarchy;
        let mut theirs: &[Seat] = &hierarchy.seats[to.vertex];
        for seat in &hierarchy.seats[from.vertex] {
            while theirs[0].front < seat.front {
                theirs = &theirs[1..];
            }
            if theirs[0].front != seat.front {
                continue;
            }
            let members = &hierarchy.members[seat.front];
            let (down, up) = (metric.rows(seat.front, DOWN), metric.rows(seat.front, UP));
            let own = hierarchy.fronts[seat.front].own;
            let earlier = own.min(seat.position).min(theirs[0].position) as usize;
            for (row, &middle) in members[..earlier].iter().enumerate() {
                let first = down[row * members.len() + seat.position as usize];
                let second = up[row * members.len() + theirs[0].position as usize];
                if first + second == weight {
                    let leg = |from, to, weight| Self { from, to, weight };
                    return [leg(from, middle, first), leg(middle, to, second)];
                }
            }
        }
        unreachable!("a shortcut's weight came from some triangle")
    }
}
