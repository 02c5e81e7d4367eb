//! The promises that every solve must keep.

use std::sync::atomic::Ordering;

use planar_edp::{Algorithm, Infeasibility, Instance, Options, Solution, SolveError};
use planar_edp_check::{Limits, Ratio, check_certificate, check_claim};

use crate::case::{Case, Failure};
use crate::verified;

/// A quarter, less the relative error by which a certified bound may exceed the LP.
const QUARTER: &str = "0.24999";

/// Up to this many vertices, default effort must meet the minimums or refute them.
const ALWAYS_DECIDED: usize = 12;

/// Solves a case in every way, and has the checker judge each certificate.
pub fn judge(case: &Case) -> Result<(), Failure> {
    let trial = Trial::read(case)?;
    let mut options = Options::default();
    options.seed = case.seed;
    options.threads = 1;
    let with = |change: &dyn Fn(&mut Options)| {
        let mut changed = options.clone();
        change(&mut changed);
        changed
    };

    // An accepted laminar section proves planarity, so the paper's algorithm decides it for the others. It may
    // have none where only edges of capacity 0 spoil planarity.
    let mut edges = trial
        .instance
        .supply()
        .iter()
        .chain(trial.instance.demands());
    let drawable = case.planar || edges.all(|edge| edge.capacity > 0);
    let paper = with(&|options| options.algorithm = Algorithm::Paper);
    let paper = match planar_edp::solve(&trial.instance, &paper) {
        Err(SolveError::NotPlain(_)) if !case.is_plain() => None,
        Err(SolveError::NotPlanar(_)) if !case.planar => None,
        outcome => Some(trial.check("paper", outcome, "1/32", drawable)?),
    };
    let planar = paper.is_some();
    let laminar = planar && drawable;
    if planar {
        trial.solve(
            "quarter",
            &with(&|options| options.algorithm = Algorithm::Quarter),
            QUARTER,
            false,
        )?;
    }
    let ratio = if planar { QUARTER } else { "0" };
    let auto = match planar_edp::solve(&trial.instance, &options) {
        Err(SolveError::Infeasible(proof)) => return trial.check_infeasibility(&proof),
        Err(SolveError::Undecided) if trial.instance.vertex_count() > ALWAYS_DECIDED => {
            return Ok(());
        }
        outcome => trial.check("auto", outcome, ratio, laminar)?,
    };
    if !case.thorough {
        return Ok(());
    }

    let threaded = trial.solve(
        "auto on 3 threads",
        &with(&|options| options.threads = 3),
        ratio,
        laminar,
    )?;
    if certificate(&threaded) != certificate(&auto) {
        return Err(Failure::new(
            "auto on 3 threads",
            "the certificate differs from that of one thread",
        ));
    }
    options.start = auto.routes().to_vec();
    options.interrupt.store(true, Ordering::Relaxed);
    let stopped = trial.solve("auto, interrupted after a start", &options, "0", false)?;
    if stopped.value() < auto.value() {
        let detail = format!("{} is less than {}", stopped.value(), auto.value());
        return Err(Failure::new("auto lost some of its start", detail));
    }
    Ok(())
}

/// One file as each of the two readers has read it.
struct Trial {
    text: String,
    instance: Instance,
    checked: planar_edp_check::Instance,
}

impl Trial {
    fn read(case: &Case) -> Result<Self, Failure> {
        let text = case.edp();
        Ok(Self {
            instance: Instance::from_edp(text.as_bytes())
                .map_err(|error| Failure::new("the solver refuses the file", error))?,
            checked: planar_edp_check::Instance::read(text.as_bytes(), Limits::DEFAULT).map_err(
                |refusal| Failure::new("the checker refuses the file", &refusal.faults[0].message),
            )?,
            text,
        })
    }

    fn solve(
        &self,
        step: &str,
        options: &Options,
        ratio: &str,
        laminar: bool,
    ) -> Result<Solution, Failure> {
        self.check(
            step,
            planar_edp::solve(&self.instance, options),
            ratio,
            laminar,
        )
    }

    fn check_infeasibility(&self, proof: &Infeasibility) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        proof
            .write_certificate(&mut bytes)
            .expect("memory accepts all bytes");
        match check_claim(&self.checked, &bytes, Ratio::ZERO, false) {
            Ok(proof) if proof.infeasible => verified::confirm(&self.text, &bytes, &proof)
                .map_err(|detail| Failure::new("the checkers differ on a refutation", detail)),
            Ok(_) => Err(Failure::new("a refutation is read as a routing", "")),
            Err(refusal) => Err(Failure::new(
                format_args!("a refutation breaks [{}]", refusal.rule().id()),
                &refusal.faults[0].message,
            )),
        }
    }

    fn check(
        &self,
        step: &str,
        outcome: Result<Solution, SolveError>,
        ratio: &str,
        laminar: bool,
    ) -> Result<Solution, Failure> {
        let solution =
            outcome.map_err(|error| Failure::new(format_args!("{step} fails"), error))?;
        let ratio = ratio.parse().expect("a ratio");
        let proof = check_certificate(&self.checked, &certificate(&solution), ratio, laminar)
            .map_err(|refusal| {
                Failure::new(
                    format_args!("{step} breaks [{}]", refusal.rule().id()),
                    &refusal.faults[0].message,
                )
            })?;
        let (claimed, proved) = (
            (solution.value(), solution.bound()),
            (proof.value, proof.bound),
        );
        if claimed != proved {
            let detail =
                format!("value and bound are {claimed:?}, and the checker finds {proved:?}");
            return Err(Failure::new(
                format_args!("{step} and the checker differ"),
                detail,
            ));
        }
        verified::confirm(&self.text, &certificate(&solution), &proof).map_err(|detail| {
            Failure::new(format_args!("the checkers differ on {step}"), detail)
        })?;
        Ok(solution)
    }
}

fn certificate(solution: &Solution) -> Vec<u8> {
    let mut bytes = Vec::new();
    solution
        .write_certificate(&mut bytes)
        .expect("memory accepts all bytes");
    bytes
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_seeds_pass() {
        for seed in 0..300 {
            assert_eq!(
                super::judge(&crate::shapes::draw(seed)),
                Ok(()),
                "run: make soak SOAK='1 {seed}'"
            );
        }
    }
}
