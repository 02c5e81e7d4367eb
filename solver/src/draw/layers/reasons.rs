//! The layers that show why demands were left out.

use std::collections::BTreeSet;

use super::{INK, Layer, NUMBERED_CUTS, Painter, RED, Stroke};
use crate::model::ids::Link;

const CUT: Stroke = Stroke {
    colour: RED,
    width: 6.0,
    dashes: None,
};
const WALL: Stroke = Stroke {
    colour: INK,
    width: 3.0,
    dashes: None,
};

/// How many links of a cut bear its number.
const BADGES: usize = 8;

impl Painter<'_> {
    /// What is in the way of the demands that no cut explains.
    pub(super) fn walls(&mut self) {
        let Some(teller) = self.teller else { return };
        let findings = teller.findings;
        let others = findings
            .short
            .values()
            .filter(|one| one.bottleneck.is_none());
        // Many demands share one wall.
        let mut seen = BTreeSet::new();
        let barriers = others.map(|finding| findings.barrier(finding));
        let distinct = barriers.filter(|links| seen.insert(links.as_ptr()));
        let links: BTreeSet<Link> = distinct.flatten().copied().collect();
        let looks = (links.into_iter()).map(|link| (link, self.look(Layer::Walls, link, WALL)));
        let body = self.links(looks, |link| self.describe(link));
        self.add_lines(Layer::Walls, "full, and in a demand's way", WALL, body);
    }

    pub(super) fn cuts(&mut self) {
        let Some(teller) = self.teller else { return };
        let cuts = teller.findings.bottlenecks.iter().map(|one| &one.cut.links);
        let links: BTreeSet<Link> = cuts.clone().flatten().copied().collect();
        let looks = (links.into_iter()).map(|link| (link, self.look(Layer::Cuts, link, CUT)));
        let mut body = self.links(looks, |link| self.describe(link));
        let mut taken = Vec::new();
        for (number, links) in (1..=NUMBERED_CUTS).zip(cuts) {
            for &link in links.iter().step_by(links.len().div_ceil(BADGES).max(1)) {
                let (at, tooltip) = (self.canvas.middle(link), self.describe(link));
                // A vertex's own dot would cover the number.
                taken.extend(self.canvas.instance.as_vertex(link).map(|_| at));
                body += &self.badge(Layer::Cuts, number, at, &mut taken, tooltip);
            }
        }
        self.add_lines(Layer::Cuts, "cut of which too much is asked", CUT, body);
    }

    /// A vertex is a dot, which must be wider than a line to be seen.
    fn look(&self, layer: Layer, link: Link, stroke: Stroke) -> String {
        match self.canvas.instance.as_vertex(link) {
            Some(_) => self.width(layer, stroke.width + 8.0),
            None => String::new(),
        }
    }
}
