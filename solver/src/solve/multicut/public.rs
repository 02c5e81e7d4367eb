//! The library's multicuts.

use std::io::{self, Write};

use super::Separation;
use crate::model::error::SolveError;
use crate::model::ids::{DemandId, EdgeId};
use crate::model::instance::Instance;
use crate::solve::options::Options;
use crate::solve::require_plain;

/// Finds supply edges of small capacity without which no demand has a path.
///
/// If G+H is planar, that is at most twice the least. Every demand counts as unlimited, but for one with equal
/// ends, which counts as absent. The instance can have no one-way edges, vertex capacities, profits or minimums.
///
/// ```
/// use planar_edp::{Instance, Options, multicut};
///
/// let instance = Instance::from_edp(b"e a b 5\ne b c 2\nd a c\n")?;
/// let cut = multicut(&instance, &Options::default())?;
/// assert_eq!((cut.capacity(), cut.lower_bound()), (2, 2));
/// assert_eq!(cut.edges()[0].index(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn multicut(instance: &Instance, options: &Options) -> Result<Multicut, SolveError> {
    let mut unlimited = instance.clone();
    unlimited.lift_demand_limits();
    Multicut::of(unlimited, options)
}

/// Like [`multicut`], but a demand may be given up at the price of its capacity.
///
/// ```
/// use planar_edp::{Instance, Options, cycle_cover};
///
/// let instance = Instance::from_edp(b"e a b 5\ne b c 2\nd a c\n")?;
/// let cover = cycle_cover(&instance, &Options::default())?;
/// assert_eq!((cover.capacity(), cover.demands().len()), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cycle_cover(instance: &Instance, options: &Options) -> Result<Multicut, SolveError> {
    Multicut::of(instance.clone(), options)
}

/// A multicut, with a routing and a fractional flow that bound the least one.
#[derive(Clone, Debug)]
pub struct Multicut {
    instance: Instance,
    separation: Separation,
}

impl Multicut {
    fn of(instance: Instance, options: &Options) -> Result<Self, SolveError> {
        require_plain(&instance)?;
        let separation = super::solve(&instance, options, true)?;
        Ok(Self {
            instance,
            separation,
        })
    }

    /// The supply edges to remove.
    pub fn edges(&self) -> &[EdgeId] {
        &self.separation.cut.section.edges
    }

    /// The demands that are given up.
    pub fn demands(&self) -> &[DemandId] {
        &self.separation.cut.section.demands
    }

    /// The sum of the capacities of both.
    pub fn capacity(&self) -> u64 {
        self.separation.cut.capacity
    }

    /// No multicut has a smaller capacity.
    pub fn lower_bound(&self) -> u64 {
        self.separation.lower_bound()
    }

    /// The instance that the certificate refers to. That of [`multicut`] has unlimited demands.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Writes the certificate that `edp-check` reads.
    pub fn write_certificate(&self, out: impl Write) -> io::Result<()> {
        self.separation.solution.write_certificate(out)
    }
}
