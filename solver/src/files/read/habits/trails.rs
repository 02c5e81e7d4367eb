//! From a set of edges, in any order and either direction, to trails that use each of them exactly once, so
//! that every load is kept.
//!
//! As many trails as can be had join the two ends of the demand. What remains is split into open trails, between
//! vertices of odd degree, and then has even degrees: it is spliced into the trails where it touches them
//! (Hierholzer's method), and stands as closed trails where it does not. A broken path thus becomes pieces that
//! the checker rejects.

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::reading::{Context, Reading};
use crate::files::read::answer::Path;
use crate::model::names::plain_spelling;

/// Edges that belong together.
pub(super) struct Group<'a> {
    pub line: usize,
    /// The ends of their demand, if the file tells.
    pub pair: Option<[&'a str; 2]>,
    pub amount: u64,
    pub edges: Vec<[&'a str; 2]>,
}

impl Group<'_> {
    pub fn add_to(&self, reading: &mut Reading, context: &Context) {
        reading.loose_groups += usize::from(self.pair.is_none());
        for names in Multigraph::new(self, context).trails(context) {
            let hops = names.len() - 1;
            let path = Path {
                line: self.line,
                names,
                amount: self.amount,
            };
            reading.add(context, path, self.pair, hops);
        }
    }
}

struct Multigraph<'a> {
    names: Vec<&'a str>,
    edges: Vec<[usize; 2]>,
    pair: [usize; 2],
    /// Whether the edges, in the directions in which they are listed, are a flow between the pair.
    is_flow: bool,
    /// For each vertex, the number and the far end of each edge. They are taken from the back, where those
    /// stand that are listed first and as leaving it.
    incident: Vec<Vec<(usize, usize)>>,
    used: Vec<bool>,
    /// Whether an odd number of unused edges meet each vertex.
    odd: Vec<bool>,
}

impl<'a> Multigraph<'a> {
    fn new(group: &Group<'a>, context: &Context) -> Self {
        let (mut names, mut index) = (Vec::new(), FxHashMap::default());
        let mut vertex = |name: &'a str| {
            *index.entry(plain_spelling(name)).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            })
        };
        let pair = group.pair.map(|pair| pair.map(&mut vertex));
        let edges: Vec<[usize; 2]> = group
            .edges
            .iter()
            .map(|ends| ends.map(&mut vertex))
            .collect();
        let mut incident = vec![Vec::new(); names.len()];
        let mut surplus = vec![0isize; names.len()];
        for (side, change) in [(1, -1), (0, 1)] {
            for (edge, ends) in edges.iter().enumerate().rev() {
                incident[ends[side]].push((edge, ends[1 - side]));
                surplus[ends[side]] += change;
            }
        }
        let odd: Vec<bool> = surplus.iter().map(|surplus| surplus % 2 != 0).collect();
        let all = 0..names.len();
        let flow = match Vec::from_iter(all.clone().filter(|&vertex| surplus[vertex] != 0))[..] {
            [u, v] if surplus[u] > 0 => Some([u, v]),
            [u, v] => Some([v, u]),
            _ => None,
        };
        let is_demand = |&[s, t]: &[usize; 2]| context.is_pair(names[s], names[t]);
        let pair =
            pair.unwrap_or_else(
                || match Vec::from_iter(all.filter(|&vertex| odd[vertex]))[..] {
                    [u, v]
                        if flow == Some([v, u])
                            || (flow.is_none() && !is_demand(&[u, v]) && is_demand(&[v, u])) =>
                    {
                        [v, u]
                    }
                    [u, v, ..] => [u, v],
                    _ => flow.unwrap_or([0, 0]),
                },
            );
        Self {
            names,
            pair,
            is_flow: flow == Some(pair),
            incident,
            used: vec![false; edges.len()],
            edges,
            odd,
        }
    }

    /// As many trails between the pair as there can be. A walk at random could turn back where two of them cross.
    fn most_trails(&mut self, context: &Context) -> Vec<Vec<usize>> {
        let [source, target] = self.pair;
        if source == target || (self.incident[source].len() < 2 && !context.instance.is_directed())
        {
            return Vec::new();
        }
        let mut network = DiGraph::<(), u32>::new();
        self.names.iter().for_each(|_| _ = network.add_node(()));
        let is_barred = |u: usize, v: usize| {
            let [u, v] = [self.names[u], self.names[v]];
            context.is_step(v, u) && !context.is_step(u, v)
        };
        for &[u, v] in &self.edges {
            let forwards = self.is_flow || !is_barred(u, v);
            let backwards = !self.is_flow && !is_barred(v, u);
            network.add_edge(NodeIndex::new(u), NodeIndex::new(v), forwards.into());
            network.add_edge(NodeIndex::new(v), NodeIndex::new(u), backwards.into());
        }
        let (count, flows) = dinics(&network, NodeIndex::new(source), NodeIndex::new(target));
        let mut ways_out = vec![Vec::new(); self.names.len()];
        for (edge, &[u, v]) in self.edges.iter().enumerate().rev() {
            match flows[2 * edge..2 * edge + 2] {
                [1, 0] => ways_out[u].push((edge, v)),
                [0, 1] => ways_out[v].push((edge, u)),
                _ => {}
            }
        }
        let mut trails = Vec::new();
        for _ in 0..count {
            let (mut trail, mut at) = (vec![source], source);
            while at != target
                && let Some((edge, next)) = ways_out[at].pop()
            {
                self.used[edge] = true;
                trail.push(next);
                at = next;
            }
            self.odd[source] ^= true;
            self.odd[at] ^= true;
            trails.push(trail);
        }
        trails
    }

    fn trails(mut self, context: &Context) -> Vec<Vec<String>> {
        let [source, target] = self.pair;
        let mut trails = self.most_trails(context);
        while let Some(mut trail) = self.walk(source, Some(target)) {
            // A last trail that only comes back to the source is a detour at the start of the one before.
            if let Some(previous) =
                trails.pop_if(|_| source != target && trail.last() == Some(&source))
            {
                trail.extend(&previous[1..]);
            }
            trails.push(trail);
        }
        for vertex in 0..self.names.len() {
            if self.odd[vertex] {
                trails.extend(self.walk(vertex, None));
            }
        }
        let lone_vertices = (0..self.names.len()).map(|vertex| vec![vertex]);
        let complete = trails
            .into_iter()
            .chain(lone_vertices)
            .map(|trail| self.with_detours(trail));
        complete.filter(|names| names.len() > 1).collect()
    }

    /// Follows unused edges until it reaches `goal` or is stuck, if it can start at all.
    fn walk(&mut self, start: usize, goal: Option<usize>) -> Option<Vec<usize>> {
        let mut at = self.step(start)?;
        let mut trail = vec![start, at];
        while let Some(next) = (Some(at) != goal).then(|| self.step(at)).flatten() {
            trail.push(next);
            at = next;
        }
        self.odd[start] ^= true;
        self.odd[at] ^= true;
        Some(trail)
    }

    fn step(&mut self, from: usize) -> Option<usize> {
        let mut edges = std::iter::from_fn(|| self.incident[from].pop());
        edges
            .find(|&(edge, _)| !std::mem::replace(&mut self.used[edge], true))
            .map(|(_, to)| to)
    }

    /// The names along a trail, with all unused edges that it can reach spliced in. Their degrees are even.
    fn with_detours(&mut self, mut stack: Vec<usize>) -> Vec<String> {
        let mut names = Vec::new();
        while let Some(at) = stack.pop() {
            match self.step(at) {
                Some(next) => stack.extend([at, next]),
                None => names.push(self.names[at].to_owned()),
            }
        }
        names.reverse();
        names
    }
}
