//! What an accepted certificate proves, in numbers and in words. Nothing here decides a verdict.

use crate::instance::Instance;
use crate::number::{Ratio, Total, total};
use crate::read::certificate::Dual;
use crate::rules::laminar::Sizes;
use crate::rules::multicut::{FLOW_FACTOR, ROUTING_FACTOR};

/// What an accepted certificate proves.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The value of a feasible routing.
    pub value: u64,
    /// floor(B): no routing has a larger value.
    pub bound: u64,
    /// The dual's bound B.
    pub exact_bound: Ratio,
    /// Whether planarity, the cycle condition and the chain behind 1/32 are proved.
    pub laminar: bool,
    /// The value F of a fractional multiflow.
    pub flow: Option<Ratio>,
    /// The capacity of a multicut.
    pub multicut: Option<u128>,
    /// Whether the certificate proves that no routing meets the minimums. The numbers above are
    /// then 0, and mean nothing. Only `check_claim` returns such a proof.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub infeasible: bool,
    /// The same in words, a line for each fact.
    pub proved: Vec<String>,
}

pub fn of_routing(instance: &Instance, value: u64) -> Vec<String> {
    let summed = instance.what_a_value_sums();
    let mut facts = vec![
        format!(
            "cycles: each path joins the two ends of its demand, and their {summed} sum to {value}"
        ),
        "disjointness: no edge and no demand is used more often than its capacity allows".into(),
    ];
    if !instance.is_plain() {
        facts.push(
            "model: the paths keep to all one-way edges, vertex capacities and minimums".into(),
        );
    }
    facts
}

pub fn of_cases(outer: &Dual) -> Option<String> {
    let duals = outer.groups.iter().map(|group| &group.dual).chain([outer]);
    let trees = Vec::from_iter(duals.flat_map(|dual| dual.trees.iter().flatten()));
    let cases: usize = trees.iter().map(|tree| tree.cases.len()).sum();
    let trees = trees.len();
    (trees > 0).then(|| {
        format!(
            "cases: the cases of each tree cover every routing (trees: {trees}, cases: {cases})"
        )
    })
}

pub fn of_bound(bound: u64, exact_bound: Ratio) -> String {
    format!("bound: no routing has a value above {bound} (the dual gives {exact_bound})")
}

pub fn of_laminar(sizes: &Sizes, value: u64, bound: u64) -> Vec<String> {
    let Sizes {
        faces,
        join,
        chosen,
    } = sizes;
    vec![
        format!(
            "planarity: the edges and demands can be drawn together without crossings ({faces} faces)"
        ),
        format!(
            "cycle condition: no cut holds more of the demand set J than it holds supply (|J| = {join})"
        ),
        format!(
            "guarantee: value {value} ≥ chosen cuts {chosen} ≥ |J|/2 = {join}/2 ≥ bound/32 = {bound}/32"
        ),
    ]
}

pub fn of_flow(flow: Ratio, upper_bound: Option<Ratio>) -> String {
    let low = flow.approximate();
    let mut fact = format!("flow: the fractional optimum (the LP) is at least {low:.6}");
    if let Some(high) = upper_bound {
        fact += &format!(" and at most {:.6}", high.approximate());
    }
    fact
}

pub fn of_multicut(capacity: Total, value: u64, flow: Option<Ratio>) -> Vec<String> {
    let routing = Ratio::new(total(value), 1);
    let mut facts = vec![
        format!("multicut: its capacity is {capacity}, and nothing can be routed without it"),
        compare(capacity, "routing", routing, ROUTING_FACTOR),
    ];
    if let Some(flow) = flow {
        facts.push(compare(capacity, "fractional flow", flow, FLOW_FACTOR));
    }
    facts
}

/// Says how a multicut's capacity compares with a flow, which is a lower bound on every multicut.
fn compare(capacity: Total, name: &str, flow: Ratio, factor: u64) -> String {
    let holds = capacity * total(flow.denominator) <= total(factor) * flow.numerator;
    let outcome = if holds { "holds" } else { "is not proved" };
    let ratio = match capacity.0 {
        0 => 1.0,
        capacity => capacity as f64 / flow.approximate(),
    };
    format!(
        "multicut ratio: the capacity is {ratio:.4} times the {name}, so the factor {factor} {outcome}"
    )
}
