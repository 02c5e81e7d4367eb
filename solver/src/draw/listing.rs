//! The data behind the page's table: each demand, its reason, and the shape of what is in its way.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Routing;
use super::canvas::Canvas;
use super::layers::NUMBERED_CUTS;
use crate::explain::labels::Namer;
use crate::explain::words::{Statement, Teller};
use crate::model::ids::{DemandId, Link};

/// What `page/table.js` reads. Many demands share a sentence or a barrier, so rows hold their positions.
#[derive(Default, Serialize)]
pub(super) struct Listing {
    is_large: bool,
    /// What stands between the ends of a demand.
    joint: &'static str,
    rows: Vec<Row>,
    sentences: Vec<String>,
    /// The `d` attribute of each. The first are the bottlenecks, in their order.
    barriers: Vec<String>,
    /// A line on each of the main cuts.
    pub cuts: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    id: String,
    ends: [String; 2],
    at: [[f64; 2]; 2],
    asked: String,
    routed: Option<String>,
    is_short: bool,
    reason: String,
    sentences: Vec<usize>,
    barrier: Option<usize>,
}

impl Listing {
    /// The main cuts, without any rows.
    pub fn new(canvas: &Canvas, teller: Option<Teller>) -> Self {
        let cuts = |teller: Teller| {
            let main = teller.findings.bottlenecks.iter().take(NUMBERED_CUTS);
            main.map(|one| teller.headline(&one.cut)).collect()
        };
        Self {
            is_large: canvas.is_large(),
            joint: if canvas.instance.is_directed() {
                "→"
            } else {
                "–"
            },
            cuts: teller.map_or_else(Vec::new, cuts),
            ..Self::default()
        }
    }

    /// Adds a row for each demand.
    pub fn add_rows(&mut self, canvas: &Canvas, namer: Namer, routing: Option<&Routing>) {
        let instance = canvas.instance;
        let row = |demand: DemandId| {
            let (link, pair) = (instance.demand_link(demand), instance.demands[demand]);
            let points = pair.ends.map(|end| canvas.points[end]);
            Row {
                id: (namer.id(link)).map_or_else(|| namer.key(link), str::to_owned),
                ends: pair.ends.map(|end| instance.name(end).to_owned()),
                at: points.map(|at| [at.x, at.y].map(|one| canvas.pixels(one).into())),
                asked: match pair.unlimited {
                    true => "inf".to_owned(),
                    false => pair.capacity.to_string(),
                },
                routed: routing.map(|routing| routing.load[link].to_string()),
                is_short: routing.is_some_and(|routing| routing.leaves_out(instance, demand)),
                reason: String::new(),
                sentences: Vec::new(),
                barrier: None,
            }
        };
        self.rows = instance.demands.keys().map(row).collect();
    }

    /// Gives the rows their reasons.
    pub fn add_reasons(&mut self, canvas: &Canvas, teller: Teller) {
        let findings = teller.findings;
        let shape = |links: &[Link]| canvas.chained(links).into_text();
        let cuts = findings.bottlenecks.iter();
        self.barriers = cuts.map(|one| shape(&one.cut.links)).collect();
        let (mut sentences, mut walls) = (FxHashMap::default(), FxHashMap::default());
        for (&demand, finding) in &findings.short {
            let row = &mut self.rows[demand.index()];
            row.is_short |= !findings.usage.is_feasible;
            row.reason = match finding.bottleneck {
                Some(number) => format!("cut {}", number + 1),
                None if findings.usage.is_feasible || finding.is_pathless => {
                    finding.reason().name().to_owned()
                }
                None => String::new(),
            };
            let place = |statement: &Statement| {
                *sentences.entry(statement.to_string()).or_insert_with(|| {
                    self.sentences.push(statement.to_string());
                    self.sentences.len() - 1
                })
            };
            row.sentences = teller
                .of_demand(demand, finding)
                .iter()
                .map(place)
                .collect();
            let links = findings.barrier(finding);
            row.barrier = finding.bottleneck.or_else(|| {
                let add = || {
                    self.barriers.push(shape(links));
                    self.barriers.len() - 1
                };
                (!links.is_empty()).then(|| *walls.entry(links.as_ptr()).or_insert_with(add))
            });
        }
    }
}
