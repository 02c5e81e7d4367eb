//! The restricted master problem: the paths and cuts found so far, with their flows and prices.

use std::sync::Arc;

use typed_index_collections::TiVec;

use crate::model::certificate::Dual;
use crate::model::ids::{DemandId, EdgeId, Link, VertexId};
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};
use crate::parts::Part;

/// A path of one demand.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub edges: Box<[EdgeId]>,
    pub flow: f64,
    /// For how many rounds it has had no flow.
    pub idle: u8,
    pub basic: bool,
}

/// Why the load on some edges of G+H is limited.
#[derive(Debug)]
pub(super) enum Reason {
    /// They cross this odd cut.
    OddCut(Vec<VertexId>),
    /// They are the demands of a group, which has this dual.
    Group(Dual),
}

/// An inequality that whole routings obey: the total load on `links` leaves `spare` of their room unused.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    /// In increasing order.
    pub links: Arc<[Link]>,
    pub spare: u128,
    pub reason: Arc<Reason>,
    pub price: f64,
    /// For how many rounds it has had no price.
    pub idle: u8,
    pub basic: bool,
}

impl Cut {
    pub fn new(mut links: Vec<Link>, spare: u128, reason: Reason) -> Self {
        links.sort_unstable();
        Self { links: links.into(), spare, reason: Arc::new(reason), price: 0.0, idle: 0, basic: true }
    }

    /// The most that the edges may still carry together.
    pub fn limit(&self, room: &TiVec<Link, u64>) -> u128 {
        self.links.iter().map(|&link| u128::from(room[link])).sum::<u128>().saturating_sub(self.spare)
    }
}

/// The state that the masters, the pricing and the separation hand to each other.
#[derive(Clone, Debug)]
pub(super) struct Pool {
    /// The capacities, less the routes that have been fixed.
    pub room: TiVec<Link, u64>,
    pub columns: TiVec<DemandId, Vec<Column>>,
    pub price: TiVec<EdgeId, f64>,
    pub cuts: Vec<Cut>,
    /// Whether the slack of each capacity row is in the simplex basis.
    pub basic: TiVec<Link, bool>,
}

impl Pool {
    /// Starts from a flow of `routes` in units of 1/`scale`.
    pub fn new(instance: &Instance, routes: &[Route], scale: u64) -> Self {
        let mut columns: TiVec<DemandId, Vec<Column>> = vec![Vec::new(); instance.demands.len()].into();
        for route in routes {
            columns[route.demand].push(Column::new(route.edges.clone(), route.amount as f64 / scale as f64));
        }
        Self::with_columns(instance, columns)
    }

    /// Starts from these columns, with no cuts, no prices and no basis.
    pub fn with_columns(instance: &Instance, mut columns: TiVec<DemandId, Vec<Column>>) -> Self {
        columns.iter_mut().flatten().for_each(|column| column.basic = false);
        Self {
            room: instance.capacities(),
            columns,
            price: vec![0.0; instance.supply.len()].into(),
            cuts: Vec::new(),
            basic: vec![true; instance.link_count()].into(),
        }
    }

    /// Takes from the pool of a part with more demands its prices, and those of its cuts that are odd here too.
    pub fn inherit_cuts(&mut self, part: &Part, parent: &Pool) {
        self.price.clone_from(&parent.price);
        let mut inside = vec![false; part.instance.vertex_count()].into();
        for cut in parent.cuts.iter().filter(|cut| cut.price > 0.0) {
            if let Reason::OddCut(vertices) = &*cut.reason {
                let links = part.crossing(vertices, &mut inside);
                if links.iter().filter(|&&link| self.room[link] % 2 == 1).count() % 2 == 1 {
                    self.cuts.push(Cut {
                        price: cut.price,
                        ..Cut::new(links, 1, Reason::OddCut(vertices.clone()))
                    });
                }
            }
        }
    }

    /// Every column, with its demand.
    pub fn all_columns(&self) -> impl Iterator<Item = (DemandId, &Column)> + Clone {
        self.columns
            .iter_enumerated()
            .flat_map(|(demand, list)| list.iter().map(move |column| (demand, column)))
    }

    /// The flow on each edge of G+H.
    pub fn loads(&self, instance: &Instance) -> TiVec<Link, f64> {
        let mut load: TiVec<Link, f64> = vec![0.0; instance.link_count()].into();
        for (demand, column) in self.all_columns().filter(|(_, column)| column.flow > 0.0) {
            routing::cycle(instance, demand, &column.edges).for_each(|link| load[link] += column.flow);
        }
        load
    }

    /// A column's flow, divided by the worst overload along it.
    pub fn feasible_flow(
        &self,
        instance: &Instance,
        load: &TiVec<Link, f64>,
        demand: DemandId,
        column: &Column,
    ) -> f64 {
        if column.flow <= 0.0 {
            return 0.0;
        }
        let overloads =
            routing::cycle(instance, demand, &column.edges).map(|link| load[link] / self.room[link] as f64);
        column.flow / overloads.fold(1.0, f64::max)
    }

    /// The sum of the feasible flows.
    pub fn feasible_value(&self, instance: &Instance) -> f64 {
        let load = self.loads(instance);
        self.all_columns().map(|(demand, column)| self.feasible_flow(instance, &load, demand, column)).sum()
    }

    /// The number of edges on the average unit's path.
    pub fn mean_hops(&self) -> f64 {
        let add = |(flow, hops), (_, column): (_, &Column)| {
            (flow + column.flow, hops + column.flow * column.edges.len() as f64)
        };
        let (flow, hops) = self.all_columns().fold((1.0, 1.0), add);
        hops / flow
    }

    /// The function L of the certificate on each edge of G+H.
    pub fn lengths(&self) -> TiVec<Link, f64> {
        let mut length: TiVec<Link, f64> = self.price.raw.clone().into();
        length.resize(self.room.len(), 0.0);
        for cut in self.cuts.iter().filter(|cut| cut.price > 0.0) {
            cut.links.iter().for_each(|&link| length[link] += cut.price);
        }
        length
    }

    /// Forgets the odd cuts that have been loose for a few rounds. A tight one stays even without a price.
    pub fn retire_cuts(&mut self, load: &TiVec<Link, f64>) {
        let loose = crate::tune::tune("CSLACK", 0.05);
        self.cuts.retain_mut(|cut| {
            let slack =
                || cut.limit(&self.room) as f64 - cut.links.iter().map(|&link| load[link]).sum::<f64>();
            let useful = cut.price > 0.0 || !cut.basic || slack() < loose;
            cut.idle = if useful { 0 } else { cut.idle.saturating_add(1) };
            cut.idle <= 2 || matches!(*cut.reason, Reason::Group(_))
        });
    }
}

impl Column {
    pub fn new(edges: Vec<EdgeId>, flow: f64) -> Self {
        Self { edges: edges.into(), flow, idle: 0, basic: false }
    }
}
