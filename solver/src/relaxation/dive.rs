//! LP-guided rounding: fix the paths with the most flow, solve the rest again, and repeat.

use fastrand::Rng;
use typed_index_collections::TiVec;

use super::pool::Pool;
use super::pricing::{self, Keenness};
use super::{first_order, odd_cuts};
use crate::control::Control;
use crate::model::ids::{DemandId, Link};
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};
use crate::parts::Part;
use crate::tune::*;

/// Flow below this is noise.
const TRACE: f64 = 0.02;

/// Rounds the pool's flow. More `steps` fix fewer paths at a time; with none, all are fixed at once.
pub(super) fn dive(
    part: &Part,
    mut pool: Pool,
    steps: usize,
    stiffness: f64,
    seed: u64,
    control: &Control,
) -> Vec<Route> {
    let instance = &part.instance;
    let mut rng = Rng::with_seed(seed);
    let mut routes = Vec::new();
    let keenness = Keenness { hop: 1e-4, margin: 1e-2, patience: 2 };
    for step in 0..steps {
        let share = tune("DS", 0.1).max(1.0 / (steps - step) as f64);
        if fix(instance, &mut pool, share, &mut rng, &mut routes) == 0 {
            break;
        }
        first_order::solve(instance, &mut pool, tune("DW", 5.0) as usize, stiffness, control);
        let Some(priced) = pricing::price(part, &mut pool, keenness, control) else { break };
        if tune("DC", 1.0) > 0.0 {
            odd_cuts::separate(part, &mut pool, 0.1);
        }
        first_order::solve(instance, &mut pool, tune("DW", 5.0) as usize, stiffness, control);
        if tune("DT", 0.0) > 0.0 {
            trace!(
                "  dive {step} fixed {} +flow {:.1} B {:.1} cols {} cuts {}",
                routing::value(&routes),
                routing::value(&routes) as f64 + pool.all_columns().map(|c| c.1.flow).sum::<f64>(),
                routing::value(&routes) as f64 + priced.bound,
                pool.all_columns().count(),
                pool.cuts.len()
            );
        }
    }
    fix(instance, &mut pool, 1.0, &mut rng, &mut routes);
    routes
}

/// Fixes the whole units of every flow, and rounds up the largest `share` of the fractions where they fit.
/// Returns the number of columns that still have flow.
fn fix(instance: &Instance, pool: &mut Pool, share: f64, rng: &mut Rng, routes: &mut Vec<Route>) -> usize {
    let mut take = |pool: &mut Pool, demand: DemandId, position: usize, wish: u64| {
        let column = &mut pool.columns[demand][position];
        let links = routing::cycle(instance, demand, &column.edges);
        let amount = links.clone().map(|link| pool.room[link]).fold(wish, u64::min);
        if amount > 0 {
            links.for_each(|link| pool.room[link] -= amount);
            column.flow = (column.flow - amount as f64).max(0.0);
            routes.push(Route { demand, edges: column.edges.to_vec(), amount });
        }
        amount > 0
    };
    let mut fractions = Vec::new();
    let near = tune("DN", 0.02);
    for demand in pool.columns.keys() {
        for position in 0..pool.columns[demand].len() {
            let whole = (pool.columns[demand][position].flow + near) as u64;
            if whole > 0 {
                take(pool, demand, position, whole);
            }
            let flow = pool.columns[demand][position].flow;
            if flow > TRACE {
                let hops = pool.columns[demand][position].edges.len() as f64;
                fractions.push((flow + 0.05 * rng.f64() + 0.2 / hops, demand, position));
            }
        }
    }
    fractions.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    for &(_, demand, position) in &fractions[..(fractions.len() as f64 * share).ceil() as usize] {
        take(pool, demand, position, 1);
    }
    let room: &TiVec<Link, u64> = &pool.room;
    for (demand, columns) in pool.columns.iter_mut_enumerated() {
        columns.retain(|column| routing::cycle(instance, demand, &column.edges).all(|link| room[link] > 0));
    }
    pool.cuts.retain(|cut| cut.links.iter().filter(|&&link| room[link] > 0).count() > 1);
    fractions.len()
}
