//! Small MIPs that route a neighbourhood anew, over the LP's paths and with its cuts.
//!
//! A routing falls short of the LP where it departs from the LP's flow. A neighbourhood grows from such a place,
//! until enough columns lie inside it. The routes inside are freed, and all others keep their capacity.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::PathLp;
use super::matrix::Matrix;
use super::pool::{Column, Pool};
use crate::coin::cbc::PackingMip;
use crate::model::control::Control;
use crate::model::ids::{DemandId, EdgeId, Link, VertexId};
use crate::model::routing::{self, Route};

/// The most units that are taken off one route. The MIP's numbers so stay small whatever the capacities are.
const FREED: u64 = 8;

/// The most nodes of a MIP's search tree.
const NODES: usize = 100;

/// What the nodes may cost together, which keeps a MIP to a fraction of a second.
const TREE_COST: usize = 40_000_000;

impl PathLp<'_> {
    /// A better routing that differs from `routes` in a neighbourhood of so many `columns`, if a MIP finds one.
    pub fn improve_neighbourhood(
        &self,
        routes: &[Route],
        columns: usize,
        rng: &mut Rng,
        control: &Control,
    ) -> Option<Vec<Route>> {
        let instance = &self.part.instance;
        let rank = self.ranks_from(self.centre(routes, rng)?);
        let reach = |edges: &[EdgeId]| {
            edges
                .iter()
                .flat_map(|&edge| instance.supply[edge].ends)
                .map(|end| rank[end])
                .max()
        };
        let own = routes.iter().map(|route| (route.demand, &route.edges[..]));
        let pooled = self
            .pool
            .all_columns()
            .map(|(demand, column)| (demand, &column.edges[..]));
        let mut paths: Vec<_> = own
            .chain(pooled)
            .map(|(demand, edges)| (reach(edges), demand, edges))
            .collect();
        paths.sort_unstable();
        paths.dedup();
        let radius = paths.get(columns).map_or(Some(u32::MAX), |path| path.0);

        let mut kept = routes.to_vec();
        let mut freed = 0;
        for route in kept.iter_mut().filter(|route| reach(&route.edges) < radius) {
            freed += route.amount.min(FREED);
            route.amount = route.amount.saturating_sub(FREED);
        }
        kept.retain(|route| route.amount > 0);
        let mut local = Pool {
            room: routing::room(instance, &kept),
            cuts: self.pool.cuts.clone(),
            ..Pool::new(instance, &[], 1)
        };
        for &(_, demand, edges) in paths.iter().take_while(|path| path.0 < radius) {
            if routing::cycle(instance, demand, edges).all(|link| local.room[link] > 0) {
                local.columns[demand].push(Column::new(edges.to_vec(), 0.0));
            }
        }
        let mip = self.model(&local);
        // A node costs in proportion to the entries, and far more where the columns are dense.
        let entries = mip.columns.items().len();
        let node_cost = entries * (entries / mip.columns.len().max(1)).pow(2);
        let nodes =
            Some(NODES.min(TREE_COST / node_cost.max(1))).filter(|&nodes| nodes >= NODES / 10)?;
        let amounts = mip.improve(freed, nodes, control.time_left())?;
        let added = local
            .all_columns()
            .zip(amounts)
            .filter(|&(_, amount)| amount > 0);
        kept.extend(added.map(|((demand, column), amount)| Route {
            demand,
            edges: column.edges.to_vec(),
            amount,
        }));
        Some(kept)
    }

    /// An end of a demand that the routing serves less than the LP does, drawn in proportion to the shortfall.
    fn centre(&self, routes: &[Route], rng: &mut Rng) -> Option<VertexId> {
        let flow = |columns: &Vec<Column>| columns.iter().map(|column| column.flow).sum();
        let mut shortfall: TiVec<DemandId, f64> = self.pool.columns.iter().map(flow).collect();
        routes
            .iter()
            .for_each(|route| shortfall[route.demand] -= route.amount as f64);
        let mut ticket = rng.f64() * shortfall.iter().map(|short| short.max(0.0)).sum::<f64>();
        let demand = shortfall.position(|short| {
            ticket -= short.max(0.0);
            ticket < 0.0
        })?;
        Some(self.part.instance.demands[demand].ends[0])
    }

    /// The position of each vertex in a breadth-first search of G+H.
    fn ranks_from(&self, centre: VertexId) -> TiVec<VertexId, u32> {
        let mut rank: TiVec<VertexId, u32> =
            vec![u32::MAX; self.part.instance.vertex_count()].into();
        let mut order = vec![centre];
        rank[centre] = 0;
        let mut next = 0;
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &(head, _) in &self.part.incidence[vertex] {
                if rank[head] == u32::MAX {
                    rank[head] = order.len() as u32;
                    order.push(head);
                }
            }
        }
        rank
    }

    /// The MIP over all columns of a pool, with the rows that they touch.
    fn model(&self, pool: &Pool) -> PackingMip {
        let instance = &self.part.instance;
        let matrix = Matrix::new(instance, pool);
        let mut mip = PackingMip::default();
        let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
        let mut scratch = Vec::new();
        for (demand, column) in pool.all_columns() {
            let link: Link = instance.demand_link(demand);
            let rows = matrix.entries(instance, demand, &column.edges, &mut scratch);
            let rows = rows.map(|entry| {
                (
                    entry.row.index(),
                    matrix.rows[entry.row].limit(pool) as u64,
                    entry.times as u64,
                )
            });
            let number = |(key, limit, times)| {
                let new_row = || {
                    mip.limits.push(limit);
                    mip.limits.len() - 1
                };
                (*numbers.entry(key).or_insert_with(new_row), times)
            };
            let mut entries: Vec<_> = rows
                .chain([(matrix.rows.len() + demand.index(), pool.room[link], 1)])
                .map(number)
                .collect();
            entries.sort_unstable();
            mip.columns.push(entries);
        }
        mip
    }
}
