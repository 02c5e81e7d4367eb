//! The one way to accept a certificate: each of its sections in turn.

use crate::fault::{Result, refuse};
use crate::instance::Instance;
use crate::limits::Work;
use crate::number::Ratio;
use crate::read::certificate::{Certificate, read};
use crate::rules::proof::{self, Proof};
use crate::rules::{cycles, dual, flow, laminar, multicut, references};

/// Checks every rule of a certificate, with the least `ratio`. `laminar` requires that section.
pub fn check_certificate(
    instance: &Instance,
    bytes: &[u8],
    ratio: Ratio,
    laminar: bool,
) -> Result<Proof> {
    let certificate = read(bytes, instance.limits)?;
    references::check_instance(instance, &certificate.instance)?;
    check_laminar_missing(&certificate, laminar)?;

    let value = certificate.value.0;
    cycles::check_section(instance, &certificate.cycles, value)?;

    let work = Work::new(instance.limits, instance.edge_count(), bytes.len());
    let exact_bound = dual::bound(instance, &certificate.dual, work)?;
    let bound = dual::check_upper_bound(exact_bound, certificate.upper_bound.0)?;
    check_ratio(value, bound, ratio)?;
    let mut proved = proof::of_routing_and_bound(value, bound, exact_bound);

    if let Some(section) = &certificate.laminar {
        let sizes = laminar::check_section(instance, section, value, bound)?;
        proved.extend(proof::of_laminar(&sizes, value, bound));
    }

    let mut flow = None;
    if let Some(section) = &certificate.flow {
        let flow_value = flow::check_section(instance, section)?;
        // Odd cuts and groups bound whole routings only.
        let dual = &certificate.dual;
        let bounds_flows = dual.odd_cuts.is_empty() && dual.groups.is_empty();
        proved.push(proof::of_flow(
            flow_value,
            bounds_flows.then_some(exact_bound),
        ));
        flow = Some(flow_value);
    }

    let mut multicut = None;
    if let Some(section) = &certificate.multicut {
        let capacity = multicut::check_section(instance, section)?;
        if certificate.laminar.is_some() {
            multicut::check_multicut_ratio(capacity, value)?;
        }
        proved.extend(proof::of_multicut(capacity, value, flow));
        multicut = Some(capacity.0);
    }

    Ok(Proof {
        value,
        bound,
        exact_bound,
        laminar: certificate.laminar.is_some(),
        flow,
        multicut,
        proved,
    })
}

/// `[laminar-missing]`
fn check_laminar_missing(certificate: &Certificate, is_required: bool) -> Result {
    if is_required && certificate.laminar.is_none() {
        refuse!(
            LaminarMissing,
            "a laminar section is required, but the certificate has none"
        );
    }
    Ok(())
}

/// `[ratio]`, of certificates and of answers.
pub fn check_ratio(value: u64, bound: u64, least: Ratio) -> Result {
    if !least.is_reached(value, bound) {
        refuse!(
            Ratio,
            "the value, {value}, is less than {least} of the bound, {bound}"
        );
    }
    Ok(())
}
