//! Pictures of an instance with a certificate or an answer, as SVG or as one HTML page.
//!
//! [`Evidence`] reads what is to be shown, [`layout`] places the vertices, [`canvas`] shapes the edges,
//! [`layers`] paints them, and [`document`] frames the result. A picture shows what a certificate says and
//! proves none of it: that is the checker's job.

mod answer;
mod canvas;
mod certificate;
mod document;
mod labels;
mod layers;
mod layout;
mod markup;
pub(crate) mod public;
mod routes;
#[cfg(test)]
mod tests;

use typed_index_collections::TiVec;

use crate::files::read;
use crate::files::read::fault::Result;
use crate::graph::plane::Dart;
use crate::model::ids::{DemandId, Link, VertexId};
use crate::model::instance::Instance;
pub(crate) use answer::Mistake;
use canvas::Canvas;
use certificate::Proof;
pub(crate) use document::Picture;
pub(crate) use layers::Layer;
pub(crate) use layout::Positions;

/// What is drawn over the instance. Every index in it is in range.
#[derive(Default)]
pub(crate) struct Evidence {
    routing: Option<Routing>,
    proof: Proof,
    /// Where the answer goes wrong.
    pub mistakes: Vec<Mistake>,
}

/// Paths, which need not be feasible.
struct Routing {
    /// In order of their demands.
    trails: Vec<Trail>,
    load: TiVec<Link, u128>,
}

impl Routing {
    fn new(mut trails: Vec<Trail>, load: TiVec<Link, u128>) -> Self {
        trails.sort_by_key(|trail| trail.demand);
        Self { trails, load }
    }
}

/// One path of a routing. That of an answer may have gaps, and may serve no demand.
struct Trail {
    demand: Option<DemandId>,
    ends: Vec<VertexId>,
    /// The darts by which it leaves its vertices.
    darts: Vec<Dart>,
    amount: u64,
    /// Its line in an answer.
    line: Option<usize>,
}

impl Evidence {
    /// Reads a certificate, which must be for this instance.
    pub fn from_certificate(instance: &Instance, bytes: &[u8]) -> Result<Self> {
        let (routing, proof) = certificate::read(instance, bytes)?;
        Ok(Self {
            routing: Some(routing),
            proof,
            mistakes: Vec::new(),
        })
    }

    /// Reads an answer, whose paths take the place of the certificate's.
    pub fn add_answer(&mut self, instance: &Instance, bytes: &[u8]) -> Result<()> {
        let (routing, mistakes) = answer::review(instance, &read::answer::parse(bytes)?);
        (self.routing, self.mistakes) = (Some(routing), mistakes);
        Ok(())
    }
}

/// The user's choices.
pub(crate) struct Style {
    pub positions: Positions,
    pub show: Vec<Layer>,
    pub hide: Vec<Layer>,
    pub title: String,
    pub has_legend: bool,
}

/// Lays out and paints.
pub(crate) fn picture(instance: &Instance, evidence: &Evidence, style: Style) -> Picture {
    let layout = layout::layout(instance, style.positions, evidence.proof.embedding.as_ref());
    let canvas = Canvas::new(instance, &layout);
    let (layers, frame) = layers::paint(&canvas, evidence, &style);

    let mut facts = Vec::new();
    if let Some(routing) = &evidence.routing {
        let value: u128 = routing
            .trails
            .iter()
            .map(|trail| u128::from(trail.amount))
            .sum();
        facts.push(match evidence.mistakes.len() {
            0 => format!("{value} routed"),
            1 => format!("{value} claimed, 1 fault"),
            faults => format!("{value} claimed, {faults} faults"),
        });
    }
    facts.extend(evidence.proof.bound.map(|bound| format!("bound {bound}")));
    let faults = evidence
        .mistakes
        .iter()
        .take(layers::NUMBERED_FAULTS)
        .map(Mistake::caption)
        .collect();
    Picture {
        layers,
        frame,
        pen: canvas.pen,
        caption: facts.join(", "),
        faults,
        layout: layout.origin,
        style,
    }
}
