//! What a picture shows of a certificate. The file is not trusted: each number is checked before it is used.

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{Routing, Trail};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::{start, text};
use crate::graph::plane::{self, Dart, Embedding, Ends};
use crate::model::certificate::{Certificate, Dual, FORMAT, Laminar, Multicut};
use crate::model::ids::{EdgeId, Link, VertexId};
use crate::model::instance::{Edge, Instance};
use crate::model::lists::Lists;
use crate::model::routing::Route;

/// The sections of a certificate other than its routing.
#[derive(Default)]
pub(super) struct Proof {
    pub bound: Option<u64>,
    /// The dual's length for each supply edge, those of its groups included, where 1 is a whole path.
    pub lengths: TiVec<EdgeId, f64>,
    /// The supply edges that cross an odd cut.
    pub odd_cut_edges: Vec<EdgeId>,
    pub multicut: Vec<Link>,
    pub embedding: Option<Embedding>,
    /// For sets of the laminar family, the darts of the closed walks that bound them.
    pub regions: Vec<Vec<Dart>>,
    /// How many sets the family has.
    pub sets: usize,
}

pub(super) fn read(instance: &Instance, bytes: &[u8]) -> Result<(Routing, Proof)> {
    let text = text::decode(bytes)?;
    if !start::is_certificate(&text) {
        return Err(Fault::new(
            "this is not a certificate; a list of paths is drawn with --answer",
        ));
    }
    let routes = start::certified(instance, &text)?.cycles;
    let certificate: Certificate = serde_json::from_str(&text)?;
    if certificate.format != FORMAT {
        return Err(Fault::new(format_args!(
            "the format is {:?}, not {FORMAT:?}",
            text::excerpt(&certificate.format)
        )));
    }
    let mut proof = Proof {
        bound: Some(certificate.upper_bound),
        ..Proof::default()
    };
    proof.add_dual(instance, &certificate.dual)?;
    if let Some(Multicut { edges, demands }) = &certificate.multicut {
        let edges = edges
            .iter()
            .map(|&edge| Ok(known("the multicut", "supply edge", edge, instance.supply())?.into()));
        let demands = demands.iter().map(|&demand| {
            Ok(instance.demand_link(known("the multicut", "demand", demand, instance.demands())?))
        });
        proof.multicut = edges.chain(demands).collect::<Result<_>>()?;
    }
    if let Some(laminar) = &certificate.laminar {
        proof.add_family(instance, laminar)?;
    }
    Ok((routing(instance, &routes), proof))
}

/// Returns `id` if it is that of one of `all`.
fn known<Id: Copy + Into<usize>>(section: &str, kind: &str, id: Id, all: &[Edge]) -> Result<Id> {
    let (number, count) = (id.into() + 1, all.len());
    if number > count {
        return Err(Fault::new(format_args!(
            "{section} names {kind} {number}, but the instance has {count}"
        )));
    }
    Ok(id)
}

/// The routes must be valid.
fn routing(instance: &Instance, routes: &[Route]) -> Routing {
    let mut load: TiVec<Link, u128> = vec![0; instance.link_count()].into();
    let trail = |route: &Route| {
        let used = route
            .edges
            .iter()
            .map(|&edge| edge.into())
            .chain([instance.demand_link(route.demand)]);
        used.for_each(|link| load[link] += u128::from(route.amount));
        let steps = route.edges.iter().zip(route.vertices(instance));
        let darts = steps.map(|(&edge, from)| Dart::leaving(from, edge.into(), instance));
        let ends = instance.demands[route.demand].ends.to_vec();
        Trail {
            demand: Some(route.demand),
            ends,
            darts: darts.collect(),
            amount: route.amount,
            line: None,
        }
    };
    Routing::new(routes.iter().map(trail).collect(), load)
}

impl Proof {
    fn add_dual(&mut self, instance: &Instance, dual: &Dual<String>) -> Result<()> {
        let share = |weight: u64, dual: &Dual<String>| weight as f64 / dual.scale.max(1) as f64;
        let groups = dual
            .groups
            .iter()
            .map(|group| (&group.dual, share(group.weight, dual)));
        let names = instance.name_index();
        self.lengths = vec![0.0; instance.supply.len()].into();
        // Two vertices lie in the same cuts if the random tags of their cuts have the same sum. Scanning the
        // edges of each cut instead could take quadratic time.
        let mut tags = vec![0u64; instance.vertex_count()];
        let mut random = fastrand::Rng::with_seed(0);
        for (part, weight) in [(dual, 1.0)]
            .into_iter()
            .chain(groups)
            .filter(|part| part.1 > 0.0)
        {
            for &(edge, length) in &part.lengths {
                self.lengths[known("the dual", "supply edge", edge, instance.supply())?] +=
                    weight * share(length, part);
            }
            for cut in part.odd_cuts.iter().filter(|cut| cut.weight > 0) {
                let tag = random.u64(..);
                for name in &cut.vertices {
                    let unknown = || {
                        Fault::new(format_args!(
                            "an odd cut names {:?}, which is no vertex",
                            text::excerpt(name)
                        ))
                    };
                    tags[names.get(name).ok_or_else(unknown)?.index()] ^= tag;
                }
            }
        }
        let crosses = |&edge: &EdgeId| {
            let [a, b] = instance.supply[edge].ends;
            tags[a.index()] != tags[b.index()]
        };
        self.odd_cut_edges = instance.supply.keys().filter(crosses).collect();
        Ok(())
    }

    fn add_family(&mut self, instance: &Instance, laminar: &Laminar) -> Result<()> {
        let edges = plane::all_edges(instance);
        let embedding =
            Embedding::from_certificate(instance.vertex_count(), &edges, &laminar.rotation)
                .ok_or_else(|| {
                    Fault::new(
                        "the laminar section's rotation is not a planar embedding of the instance",
                    )
                })?;
        // Set 0 stands for the whole sphere.
        let parent: Vec<usize> = [0]
            .into_iter()
            .chain(laminar.sets.iter().map(|set| set.0 as usize))
            .collect();
        let is_forest = (1..parent.len()).all(|set| parent[set] < set)
            && laminar.faces.len() == embedding.boundaries.len()
            && laminar
                .faces
                .iter()
                .all(|&set| (set as usize) < parent.len());
        if !is_forest {
            return Err(Fault::new(
                "the laminar section's sets and faces are not a forest over the faces",
            ));
        }
        let sides: Vec<[usize; 2]> = (0..edges.len())
            .map(|edge| {
                embedding
                    .sides(edge)
                    .map(|face| laminar.faces[face.index()] as usize)
            })
            .collect();
        let mut strides = std::iter::successors(Some(1), |stride| Some(2 * stride));
        let cuts = strides
            .find_map(|stride| cuts(&parent, &sides, stride))
            .expect("no set is left in the end");
        self.regions = cuts
            .iter()
            .filter(|cut| !cut.is_empty())
            .map(|cut| closed_walks(cut, &edges))
            .collect();
        self.sets = laminar.sets.len();
        self.embedding = Some(embedding);
        Ok(())
    }
}

/// The cuts of the sets at every `stride`-th depth, or `None` if they are too long to draw: a deep family's
/// cuts can have quadratic size. `sides` holds the smallest set on either side of each edge.
fn cuts(parent: &[usize], sides: &[[usize; 2]], stride: usize) -> Option<Lists<usize, usize>> {
    let (mut depth, mut nearest_kept) = (vec![0; parent.len()], vec![0; parent.len()]);
    for set in 1..parent.len() {
        depth[set] = depth[parent[set]] + 1;
        nearest_kept[set] = if depth[set] % stride == 0 {
            set
        } else {
            nearest_kept[parent[set]]
        };
    }
    let mut crossings = Vec::new();
    for (edge, sets) in sides.iter().enumerate() {
        let [mut a, mut b] = sets.map(|set| nearest_kept[set]);
        while a != b {
            let inner = a.max(b);
            crossings.push((inner, edge));
            (a, b) = (a.min(b), nearest_kept[parent[inner]]);
        }
        if crossings.len() > 100_000 + 4 * sides.len() {
            return None;
        }
    }
    Some(Lists::grouped(parent.len(), crossings.iter().copied()))
}

/// Chains the edges of a cut of the dual, which has even degree at every vertex, into closed walks.
fn closed_walks(cut: &[usize], edges: &[Ends]) -> Vec<Dart> {
    let mut waiting: FxHashMap<VertexId, Vec<(usize, Dart)>> = FxHashMap::default();
    for (place, &edge) in cut.iter().enumerate() {
        for dart in Dart::pair(edge) {
            waiting
                .entry(dart.vertex(edges))
                .or_default()
                .push((place, dart));
        }
    }
    let mut is_walked = vec![false; cut.len()];
    let mut walks = Vec::with_capacity(cut.len());
    for &edge in cut {
        let mut at = edges[edge][0];
        while let Some((place, dart)) = waiting.get_mut(&at).and_then(Vec::pop) {
            if !std::mem::replace(&mut is_walked[place], true) {
                walks.push(dart);
                at = dart.twin().vertex(edges);
            }
        }
    }
    walks
}
