//! The rules of docs/certificate-format.md, which also proves that they imply the claims.

pub mod answer;
mod cycles;
mod dual;
mod laminar;
mod multicut;
mod planarity;

use crate::{Instance, Ratio, Result, quote, read::certificate::read, refuse, total};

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
    /// The same in words, a line for each fact.
    pub proved: Vec<String>,
}

/// Checks every rule of a certificate, with the least `ratio`. `laminar` requires that section.
pub fn check_certificate(
    instance: &Instance,
    bytes: &[u8],
    ratio: Ratio,
    laminar: bool,
) -> Result<Proof> {
    let certificate = read(bytes, instance.limits)?;
    let (value, claimed, dual) = (
        certificate.value.0,
        certificate.upper_bound.0,
        certificate.dual,
    );
    let digest = format!(
        "sha256:{}",
        crate::sha256(instance.canonical_text().as_bytes())
    );
    if certificate.instance != digest {
        refuse!(
            Instance,
            "the certificate is for {}, not for {digest}",
            quote(&certificate.instance)
        );
    } else if laminar && certificate.laminar.is_none() {
        refuse!(
            LaminarMissing,
            "a laminar section is required, but the certificate has none"
        );
    }
    let routing = cycles::check(instance, &certificate.cycles, None)?;
    if routing.numerator != total(value) {
        refuse!(
            Value,
            "value is {value}, but the amounts of the cycles sum to {}",
            routing.numerator
        );
    }
    let exact_bound = dual::bound(instance, &dual, bytes.len())?;
    let Some(bound) = u64::try_from(exact_bound.floor())
        .ok()
        .filter(|&bound| bound <= claimed)
    else {
        refuse!(
            UpperBound,
            "upper_bound is {claimed}, but the dual proves only {}",
            exact_bound.floor()
        );
    };
    check_ratio(value, bound, ratio)?;
    let mut proved = vec![
        format!(
            "cycles: each path joins the two ends of its demand, and their amounts sum to {value}"
        ),
        "disjointness: no edge and no demand is used more often than its capacity allows"
            .to_owned(),
        format!("bound: no routing has a value above {bound} (the dual gives {exact_bound})"),
    ];

    let laminar = certificate.laminar.is_some();
    proved.extend(
        certificate
            .laminar
            .map_or(Ok(vec![]), |it| laminar::check(instance, &it, value, bound))?,
    );
    let flow = certificate
        .flow
        .map(|it| cycles::check(instance, &it.cycles, Some(it.scale.0)))
        .transpose()?;
    if let Some(low) = flow.map(Ratio::approximate) {
        // Odd cuts and groups bound whole routings only.
        let high =
            (dual.odd_cuts.is_empty() && dual.groups.is_empty()).then(|| exact_bound.approximate());
        let high = high
            .map(|high| format!(" and at most {high:.6}"))
            .unwrap_or_default();
        proved.push(format!(
            "flow: the fractional optimum (the LP) is at least {low:.6}{high}"
        ));
    }
    let multicut = certificate
        .multicut
        .map(|section| multicut::check(instance, &section))
        .transpose()?;
    if let Some(capacity) = multicut {
        if laminar && capacity > total(64) * total(value) {
            refuse!(
                MulticutRatio,
                "the multicut's capacity, {capacity}, is over 64 times {value}"
            );
        }
        proved.push(format!(
            "multicut: its capacity is {capacity}, and nothing can be routed without it"
        ));
        proved.push(multicut::compare(capacity, "routing", routing, 64));
        proved.extend(flow.map(|flow| multicut::compare(capacity, "fractional flow", flow, 2)));
    }
    Ok(Proof {
        value,
        bound,
        exact_bound,
        laminar,
        flow,
        multicut: multicut.map(|total| total.0),
        proved,
    })
}

fn check_ratio(value: u64, bound: u64, least: Ratio) -> Result<u64> {
    if !least.is_reached(value, bound) {
        refuse!(
            Ratio,
            "the value, {value}, is less than {least} of the bound, {bound}"
        );
    }
    Ok(value)
}

/// The edges or vertices that a list refers to, in ascending order, if each is known and listed once.
fn distinct(
    list: impl Iterator<Item = Result<usize>>,
    show: impl Fn(usize) -> String,
) -> Result<Vec<usize>> {
    let mut items = list.collect::<Result<Vec<_>>>()?;
    items.sort_unstable();
    match items.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => refuse!(Repeated, "{} appears twice", show(pair[0])),
        None => Ok(items),
    }
}
