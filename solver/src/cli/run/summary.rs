//! What a summary says of a routing: its value, its bound, the guarantee and the demands left out.

use serde::Serialize;
use serde_json::{Value, json};

use crate::cli::report::{Report, gap};
use crate::model::error::Infeasibility;
use crate::model::ids::DemandId;
use crate::model::instance::{Edge, Instance};
use crate::model::routing::{self, Route};
use crate::solve::solution::Guarantee;
use crate::solve::solution::Solution;

/// How many of the demands left out the text names. The JSON lists them all.
const NAMED: usize = 8;

/// The opening rows of a summary.
pub(crate) fn routing_report(instance: &Instance, solution: &Solution) -> Report {
    let (value, bound) = (solution.value(), solution.bound());
    let demands = instance.demands();
    let mut report = Report::default();

    let asked: u64 = demands
        .iter()
        .filter(|demand| !demand.unlimited)
        .map(|demand| demand.capacity)
        .sum();
    let units = routing::value(solution.routes());
    if demands.iter().any(|demand| demand.unlimited) {
        report.row("routed", units);
    } else {
        report.row("routed", format_args!("{units} of {asked}"));
    }
    if instance.has_profits() {
        report.row("profit", value);
    }
    let quality = if solution.is_optimal() {
        "the routing is optimal"
    } else if instance.has_profits() {
        "no routing is worth more"
    } else {
        "no routing is larger"
    };
    report.row(
        "bound",
        format_args!("{bound} (gap {}): {quality}", gap(value, bound)),
    );
    report.field("infeasible", false);
    report.field("value", value);
    report.field("bound", bound);
    report.field("optimal", solution.is_optimal());
    report.field(
        "gap",
        bound.saturating_sub(value) as f64 / bound.max(1) as f64,
    );

    let none =
        |reason| format!("none in advance, as {reason}; the certificate proves the gap above");
    let (sentence, key) = match solution.guarantee {
        Guarantee::Factor(k) => (
            format!("at least 1/{k} of the optimum, as G+H is planar"),
            format!("1/{k}"),
        ),
        Guarantee::NotPlanar => (none("G+H is not planar"), "not-planar".to_owned()),
        Guarantee::NotPlain => (
            none(&format!(
                "the paper's model has no {}",
                instance.extensions().join(", ")
            )),
            "not-plain".to_owned(),
        ),
        Guarantee::NotSought => (none("the aim was a flow"), "not-sought".to_owned()),
        Guarantee::StoppedEarly => (none("the solve stopped early"), "stopped-early".to_owned()),
    };
    report.row("guarantee", sentence);
    report.field("guarantee", key);

    add_left_out(instance, solution, &mut report);
    report
}

/// The opening rows of the summary of an instance that has no routing.
pub(crate) fn conflict_report(instance: &Instance, proof: &Infeasibility) -> Report {
    let mut report = Report::default();
    report.row("infeasible", "no routing meets the minimums");
    let ends = |demand: DemandId| instance.demands[demand].ends.map(|end| instance.name(end));
    match proof.conflict().len() {
        1 => report.row("conflict", "this minimum cannot be met even alone:"),
        count if count <= NAMED => report.row(
            "conflict",
            format_args!("these {count} minimums cannot all be met:"),
        ),
        count => report.row(
            "conflict",
            format_args!("these {count} minimums cannot all be met (--json lists them all):"),
        ),
    }
    for &demand in proof.conflict().iter().take(NAMED) {
        let ([from, to], number) = (ends(demand), demand.index() + 1);
        let minimum = instance.minimum(demand);
        report.row(
            "",
            format_args!("  {from} – {to} (demand {number}, at least {minimum})"),
        );
    }
    let entry = |&demand: &DemandId| json!({"demand": demand, "ends": ends(demand), "minimum": instance.minimum(demand)});
    report.field("infeasible", true);
    report.field(
        "conflict",
        Value::from_iter(proof.conflict().iter().map(entry)),
    );
    report
}

/// A demand that got less than its capacity or, if it is unlimited, nothing.
#[derive(Serialize)]
pub(crate) struct Shortfall<'a> {
    demand: DemandId,
    ends: [&'a str; 2],
    capacity: Value,
    routed: u64,
}

/// The demands that `routes` leave out.
pub(crate) fn shortfalls<'a>(instance: &'a Instance, routes: &[Route]) -> Vec<Shortfall<'a>> {
    let routed = routing::amounts(instance, routes);
    let shortfall = |((demand, edge), routed): ((DemandId, &Edge), u64)| {
        let (enough, capacity) = if edge.unlimited {
            (1, "inf".into())
        } else {
            (edge.capacity, edge.capacity.into())
        };
        let ends = edge.ends.map(|end| instance.name(end));
        (routed < enough).then_some(Shortfall {
            demand,
            ends,
            capacity,
            routed,
        })
    };
    instance
        .demands
        .iter_enumerated()
        .zip(routed)
        .filter_map(shortfall)
        .collect()
}

fn add_left_out(instance: &Instance, solution: &Solution, report: &mut Report) {
    let shortfalls = shortfalls(instance, solution.routes());
    report.field("unrouted", &shortfalls);

    let total = instance.demands().len();
    match shortfalls.len() {
        0 => report.row("left out", "nothing"),
        count if count <= NAMED => {
            report.row("left out", format_args!("{count} of {total} demands:"))
        }
        count => report.row(
            "left out",
            format_args!("{count} of {total} demands (--json lists them all):"),
        ),
    }
    for Shortfall {
        demand,
        ends: [from, to],
        capacity,
        routed,
    } in shortfalls.iter().take(NAMED)
    {
        let part = if *routed > 0 {
            format!(", routed {routed} of {capacity}")
        } else {
            String::new()
        };
        report.row(
            "",
            format_args!("  {from} – {to} (demand {}{part})", demand.index() + 1),
        );
    }
}
