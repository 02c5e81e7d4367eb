//! What a summary says of a routing: its value, its bound, the guarantee and the demands left out.

use serde::Serialize;
use serde_json::Value;

use crate::cli::report::{Report, gap};
use crate::model::ids::DemandId;
use crate::model::instance::{Edge, Instance};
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
    if demands.iter().any(|demand| demand.unlimited) {
        report.row("routed", value);
    } else {
        report.row("routed", format_args!("{value} of {asked}"));
    }
    let quality = if solution.is_optimal() {
        "the routing is optimal"
    } else {
        "no routing is larger"
    };
    report.row(
        "bound",
        format_args!("{bound} (gap {}): {quality}", gap(value, bound)),
    );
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
                "{} are outside the paper's model",
                instance.extensions().join(" and ")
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

/// A demand that got less than its capacity or, if it is unlimited, nothing.
#[derive(Serialize)]
struct Shortfall<'a> {
    demand: DemandId,
    ends: [&'a str; 2],
    capacity: Value,
    routed: u64,
}

fn add_left_out(instance: &Instance, solution: &Solution, report: &mut Report) {
    let mut routed = vec![0; instance.demands().len()];
    for route in solution.routes() {
        routed[route.demand.index()] += route.amount;
    }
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
    let shortfalls: Vec<_> = instance
        .demands
        .iter_enumerated()
        .zip(routed)
        .filter_map(shortfall)
        .collect();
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
