//! The rules of docs/certificate-format.md, which also proves that they imply the claims.

pub(crate) mod answer;
mod cycles;
mod dual;
pub(crate) mod laminar;
mod multicut;
mod planarity;

use serde::Serialize;

use crate::fault::{Fault, Refusal, quote, refuse};
use crate::instance::Instance;
use crate::number::{Ratio, total};
use crate::read::certificate::{self, Number, Object};

/// What an accepted certificate proves.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The digest of the instance.
    pub instance: String,
    /// The value of a feasible routing.
    pub value: u64,
    /// floor(B): no routing has a larger value.
    pub bound: u64,
    /// The dual's bound B.
    pub exact_bound: Ratio,
    /// Whether B also bounds fractional routings, as it does without odd cuts and groups.
    pub bounds_relaxation: bool,
    /// Present if planarity, the cycle condition and the chain behind 1/32 are proved.
    pub laminar: Option<laminar::Chain>,
    /// The value F of a fractional multiflow.
    pub flow: Option<Ratio>,
    /// The capacity of a multicut.
    pub multicut: Option<u128>,
    /// Whether there is a multicut, and its capacity is at most twice F or twice the value.
    pub multicut_factor_2: bool,
}

/// Checks every rule of a certificate, and stops at the first fault.
pub fn check_certificate(
    instance: &Instance,
    bytes: &[u8],
    min_ratio: Ratio,
    require_laminar: bool,
) -> Result<Proof, Refusal> {
    let certificate = certificate::read(bytes, instance.limits)?;
    let (Number(value), Number(claimed), Object(dual)) =
        (certificate.value, certificate.upper_bound, &certificate.dual);
    let digest = instance.digest();
    if certificate.instance != format!("sha256:{digest}") {
        refuse!(Instance, "the certificate is for {}, not sha256:{digest}", quote(&certificate.instance));
    }
    cycles::check_routing(instance, &certificate.cycles, value)?;

    let exact_bound = dual::bound(instance, dual, bytes.len())?;
    let Some(bound) = u64::try_from(exact_bound.floor()).ok().filter(|&bound| bound <= claimed) else {
        refuse!(UpperBound, "upper_bound is {claimed}, but the dual proves only {}", exact_bound.floor());
    };
    check_ratio(value, bound, min_ratio)?;

    let laminar =
        certificate.laminar.map(|section| laminar::check(instance, &section, value, bound)).transpose()?;
    if require_laminar && laminar.is_none() {
        refuse!(LaminarMissing, "a laminar section is required, but the certificate has none");
    }
    let flow = certificate.flow.map(|section| cycles::check_flow(instance, &section)).transpose()?;
    let capacity = certificate.multicut.map(|section| multicut::check(instance, &section)).transpose()?;
    if let Some(capacity) = capacity
        && laminar.is_some()
        && capacity > total(64u8) * total(value)
    {
        refuse!(MulticutRatio, "the multicut's capacity, {capacity}, is over 64 times the value, {value}");
    }

    let mut flows = flow.into_iter().chain([Ratio::new(total(value), 1)]);
    let multicut_factor_2 =
        capacity.is_some_and(|capacity| flows.any(|flow| flow.is_half_or_more_of(capacity)));
    let multicut = capacity.map(|capacity| capacity.0);
    let bounds_relaxation = dual.odd_cuts.is_empty() && dual.groups.is_empty();
    Ok(Proof {
        instance: digest,
        value,
        bound,
        exact_bound,
        bounds_relaxation,
        laminar,
        flow,
        multicut,
        multicut_factor_2,
    })
}

fn check_ratio(value: u64, bound: u64, min_ratio: Ratio) -> Result<(), Fault> {
    if !min_ratio.is_reached(value, bound) {
        refuse!(Ratio, "the value, {value}, is less than {min_ratio} of the bound, {bound}");
    }
    Ok(())
}

/// The edges or vertices that a list refers to, in ascending order, if each is known and listed once.
fn distinct(
    list: impl Iterator<Item = Result<usize, Fault>>,
    describe: impl Fn(usize) -> String,
) -> Result<Vec<usize>, Fault> {
    let mut items = list.collect::<Result<Vec<_>, _>>()?;
    if let Some(item) = sort_and_find_repeat(&mut items) {
        refuse!(Repeated, "{} is listed twice", describe(item));
    }
    Ok(items)
}

fn sort_and_find_repeat(items: &mut [usize]) -> Option<usize> {
    items.sort_unstable();
    items.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}
