//! A cheapest perfect matching in a complete graph: Edmonds' algorithm in its plainest form.
//!
//! Each *node* is a point, or a blossom of nodes, and has a dual value, which for a blossom is never negative.
//! A pair of points costs at least the duals of the nodes that hold exactly one of them, and every matched pair
//! and every link of a blossom costs just that. So a perfect matching of this kind is cheapest. One tree grows
//! at a time. Costs are doubled, which gives all points of a tree one parity, and so keeps the duals whole.

/// An index into the table of costs.
pub type Point = usize;
/// An index into the nodes, of which the first are the points.
type NodeId = usize;
/// A pair of points, read as going from the first to the second.
type Link = [Point; 2];

#[derive(Default)]
struct Node {
    points: Vec<Point>,
    /// A blossom's odd cycle: each child, with the link from it to the next.
    cycle: Vec<(NodeId, Link)>,
    dual: i128,
    /// Its matched pair, from inside to outside. This is kept only while the node is outermost.
    matched: Option<Link>,
}

struct Matcher<'a> {
    cost: &'a [Vec<i128>],
    nodes: Vec<Node>,
    /// The outermost node that holds each point.
    top: Vec<NodeId>,
    /// For each point, the sum of the duals of the nodes that hold it.
    potential: Vec<i128>,
}

/// An alternating tree of outermost nodes.
struct Tree {
    even: Vec<NodeId>,
    /// Each with the link into it from its parent.
    odd: Vec<(NodeId, Link)>,
}

/// Pairs up an even number of points, given the symmetric, non-negative cost of each pair.
pub fn cheapest(cost: &[Vec<i128>]) -> Vec<Link> {
    let points = 0..cost.len();
    let single = |point| Node {
        points: vec![point],
        ..Node::default()
    };
    let mut matcher = Matcher {
        cost,
        nodes: points.clone().map(single).collect(),
        top: points.clone().collect(),
        potential: vec![0; cost.len()],
    };
    for point in points.clone() {
        while matcher.nodes[matcher.top[point]].matched.is_none() {
            matcher.search(point);
        }
    }
    for point in points.clone() {
        while matcher.top[point] != point {
            matcher.open(matcher.top[point]);
        }
    }
    let links = points.filter_map(|point| matcher.nodes[point].matched);
    links.filter(|[from, to]| from < to).collect()
}

impl Matcher<'_> {
    /// Grows a tree from `root` until that is matched, or an odd blossom has to be opened.
    ///
    /// Tight links are all followed before a blossom is opened. So what was even is even again by then in the next
    /// tree, only blossoms of earlier roots are ever opened, and the searches from one root come to an end.
    fn search(&mut self, root: Point) {
        let mut tree = Tree {
            even: vec![self.top[root]],
            odd: Vec::new(),
        };
        loop {
            let (step, [from, to]) = self.nearest(&tree);
            let blossoms = tree
                .odd
                .iter()
                .map(|&(node, _)| node)
                .filter(|&node| node >= self.cost.len());
            let weakest = blossoms.min_by_key(|&node| self.nodes[node].dual);
            if let Some(blossom) = weakest.filter(|&node| self.nodes[node].dual < step) {
                self.shift(&tree, self.nodes[blossom].dual);
                return self.open(blossom);
            }
            self.shift(&tree, step);
            let reached = self.top[to];
            if tree.even.contains(&reached) {
                self.shrink(&mut tree, [from, to]);
            } else if let Some([_, mate]) = self.nodes[reached].matched {
                tree.odd.push((reached, [from, to]));
                tree.even.push(self.top[mate]);
            } else {
                return self.augment(&tree, [from, to]);
            }
        }
    }

    /// The link out of an even node that a shift makes tight first, and the size of that shift.
    fn nearest(&self, tree: &Tree) -> (i128, Link) {
        // How fast the slack of a link from an even node into each node falls.
        let mut rate = vec![1; self.nodes.len()];
        tree.even.iter().for_each(|&node| rate[node] = 2);
        tree.odd.iter().for_each(|&(node, _)| rate[node] = 0);
        let mut best = (i128::MAX, [0, 0]);
        for &node in &tree.even {
            for &from in &self.nodes[node].points {
                for (to, &other) in self.top.iter().enumerate() {
                    if other != node && rate[other] > 0 {
                        let slack =
                            2 * self.cost[from][to] - self.potential[from] - self.potential[to];
                        best = best.min((slack / rate[other], [from, to]));
                    }
                }
            }
        }
        best
    }

    /// Raises the duals of the even nodes, and lowers those of the odd ones.
    fn shift(&mut self, tree: &Tree, step: i128) {
        let even = tree.even.iter().map(|&node| (node, step));
        for (node, change) in even.chain(tree.odd.iter().map(|&(node, _)| (node, -step))) {
            self.nodes[node].dual += change;
            for &point in &self.nodes[node].points {
                self.potential[point] += change;
            }
        }
    }

    /// The links from the even node of `point` up to the root, matched and unmatched in turn.
    fn climb(&self, tree: &Tree, mut point: Point) -> Vec<Link> {
        let mut links = Vec::new();
        while let Some(matched) = self.nodes[self.top[point]].matched {
            let parent = tree
                .odd
                .iter()
                .find(|(node, _)| *node == self.top[matched[1]]);
            let &(_, [above, below]) = parent.expect("an even node is matched to an odd one");
            links.extend([matched, [below, above]]);
            point = above;
        }
        links
    }

    fn augment(&mut self, tree: &Tree, link: Link) {
        let unmatched = self.climb(tree, link[0]).into_iter().skip(1).step_by(2);
        unmatched.chain([link]).for_each(|link| self.pair(link));
    }

    fn pair(&mut self, [from, to]: Link) {
        self.nodes[self.top[from]].matched = Some([from, to]);
        self.nodes[self.top[to]].matched = Some([to, from]);
    }

    /// Makes a blossom of the cycle that a link between two even nodes closes.
    fn shrink(&mut self, tree: &mut Tree, link: Link) {
        let [mut down, mut up] = link.map(|point| self.climb(tree, point));
        while !down.is_empty() && down.last() == up.last() {
            down.pop();
            up.pop();
        }
        let down = down.into_iter().rev().map(|[below, above]| [above, below]);
        let links = down.chain([link]).chain(up);
        let cycle: Vec<_> = links.map(|link| (self.top[link[0]], link)).collect();
        let points = cycle
            .iter()
            .flat_map(|&(child, _)| self.nodes[child].points.clone());
        let points: Vec<_> = points.collect();

        let blossom = self.nodes.len();
        points.iter().for_each(|&point| self.top[point] = blossom);
        let is_outermost = |node: NodeId| self.top[self.nodes[node].points[0]] == node;
        tree.even.retain(|&node| is_outermost(node));
        tree.odd.retain(|&(node, _)| is_outermost(node));
        tree.even.push(blossom);
        let matched = self.nodes[cycle[0].0].matched;
        self.nodes.push(Node {
            points,
            cycle,
            dual: 0,
            matched,
        });
    }

    /// Replaces a matched blossom by its children: one takes over its pair, and the others pair up round the cycle.
    fn open(&mut self, blossom: NodeId) {
        let Node {
            mut cycle, matched, ..
        } = std::mem::take(&mut self.nodes[blossom]);
        for &(child, _) in &cycle {
            for &point in &self.nodes[child].points {
                self.top[point] = child;
            }
        }
        let base = self.top[matched.expect("only matched blossoms are opened")[0]];
        self.nodes[base].matched = matched;
        let position = cycle.iter().position(|&(child, _)| child == base);
        cycle.rotate_left(position.expect("a child holds the matched point"));
        for &(_, link) in cycle.iter().skip(1).step_by(2) {
            self.pair(link);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By dynamic programming over the sets of points.
    fn least_cost(cost: &[Vec<i128>]) -> i128 {
        let mut least = vec![0; 1 << cost.len()];
        for set in (1..least.len()).filter(|set| set.count_ones() % 2 == 0) {
            let first = set.trailing_zeros() as usize;
            let mates = (first + 1..cost.len()).filter(|mate| set >> mate & 1 == 1);
            let totals = mates.map(|mate| cost[first][mate] + least[set ^ 1 << first ^ 1 << mate]);
            least[set] = totals.min().unwrap();
        }
        least[least.len() - 1]
    }

    #[test]
    fn the_matching_is_perfect_and_cheapest() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..3000 {
            let count = 2 * random.usize(0..=6);
            let most = [2, 5, 1000][round % 3];
            // Cheap pairs within clusters of three make blossoms, and blossoms of blossoms.
            let cluster = |a: usize, b: usize| {
                if round % 2 == 0 && a / 3 != b / 3 {
                    most
                } else {
                    0
                }
            };
            let mut cost = vec![vec![0; count]; count];
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                cost[a][b] = random.i128(0..=most) + cluster(a, b);
                cost[b][a] = cost[a][b];
            }
            let links = cheapest(&cost);
            let mut points = links.concat();
            points.sort_unstable();
            assert!(points.into_iter().eq(0..count));
            assert_eq!(
                links.iter().map(|&[a, b]| cost[a][b]).sum::<i128>(),
                least_cost(&cost),
                "{cost:?}"
            );
        }
    }
}
