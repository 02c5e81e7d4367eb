//! An explanation for programs.

use serde_json::{Value, json};

use crate::cli::report::Report;
use crate::explain::cut::Cut;
use crate::explain::results::rounded_up;
use crate::explain::words::Teller;
use crate::model::ids::{DemandId, Link};

/// Adds the bottlenecks, and one demand or else all that ask for more.
pub(super) fn add(teller: &Teller, only: Option<DemandId>, report: &mut Report) {
    let findings = teller.findings;
    report.field("checked", findings.is_trusted);
    report.field("infeasible", findings.bound.is_none());
    report.field("value", findings.bound.map(|_| findings.value));
    report.field("bound", findings.bound);
    report.field("optimal", findings.is_optimal());
    let bottlenecks = (1..)
        .zip(&findings.bottlenecks)
        .map(|(number, bottleneck)| {
            let mut entry = cut(teller, &bottleneck.cut);
            entry["cut"] = number.into();
            entry["holds_back"] = json!(bottleneck.blocked);
            entry["lost"] = whole(bottleneck.lost);
            entry["statements"] = json!(teller.of_cut(&bottleneck.cut));
            entry
        });
    report.field("bottlenecks", Vec::from_iter(bottlenecks));
    let all = findings.short.keys().copied().filter(|_| only.is_none());
    let demands = all.chain(only).map(|id| demand(teller, id));
    report.field("demands", Vec::from_iter(demands));
}

fn demand(teller: &Teller, demand: DemandId) -> Value {
    let (findings, instance) = (teller.findings, teller.namer.instance);
    let pair = instance.demands[demand];
    let finding = findings.short.get(&demand);
    let wall = finding.and_then(|finding| finding.obstacles.wall.as_deref());
    json!({
        "demand": demand,
        "id": teller.namer.id(instance.demand_link(demand)),
        "ends": pair.ends.map(|end| instance.name(end)),
        "capacity": if pair.unlimited { json!("inf") } else { json!(pair.capacity) },
        "routed": findings.usage.routed[demand],
        "reason": finding.map(|finding| finding.reason().name()),
        "cut": finding.and_then(|finding| Some(finding.bottleneck? + 1)),
        "too_costly": finding.is_some_and(|finding| finding.is_too_costly),
        "parity": finding.and_then(|finding| Some(cut(teller, finding.parity.as_deref()?))),
        "trades": finding.map_or(&[][..], |finding| &finding.obstacles.partners),
        "wall": wall.filter(|_| finding.is_some_and(|found| found.bottleneck.is_none())).map(|wall| links(teller, wall)),
        "statements": finding.map(|finding| teller.of_demand(demand, finding)).unwrap_or_default(),
    })
}

fn cut(teller: &Teller, cut: &Cut) -> Value {
    let is_open_ended = cut.is_open_ended(teller.namer.instance, &teller.findings.usage);
    json!({
        "links": links(teller, &cut.links),
        "capacity": whole(cut.capacity),
        "load": whole(cut.load),
        "demands": cut.demands,
        "asked": if is_open_ended { json!("inf") } else { whole(cut.wanted) },
        "routed": whole(cut.routed),
    })
}

fn links(teller: &Teller, links: &[Link]) -> Value {
    links.iter().map(|&one| link(teller, one)).collect()
}

/// A supply edge, or a vertex with a capacity.
pub(super) fn link(teller: &Teller, link: Link) -> Value {
    let (findings, namer, instance) = (teller.findings, &teller.namer, teller.namer.instance);
    let ends = instance.link(link).ends.map(|end| instance.name(end));
    let mut entry = match instance.as_vertex(link) {
        Some(_) => json!({"vertex": ends[0]}),
        None => json!({"edge": namer.number(link), "id": namer.id(link), "ends": ends}),
    };
    entry["capacity"] = instance.link(link).capacity.into();
    entry["load"] = findings.usage.load(instance, link).into();
    entry["price"] = rounded_up(findings.prices[link]).into();
    entry
}

/// Only sums over unlimited demands or over vertices can pass 2^64.
fn whole(number: u128) -> Value {
    u64::try_from(number).map_or((number as f64).into(), Value::from)
}
