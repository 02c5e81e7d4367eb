//! The library's explanations.

use std::io::{self, Write};

use super::findings::Depth;
use super::labels::Labels;
use super::outcome::Outcome;
use super::table::TableFormat;
use super::words::Teller;
use crate::files::error::ReadError;
#[cfg(feature = "cli")]
use crate::files::reader::Input;
use crate::model::ids::DemandId;
use crate::model::instance::Instance;

/// Why a routing leaves demands out, and what each edge carries.
///
/// ```
/// use planar_edp::{Explanation, Instance, Options, TableFormat, solve};
///
/// let instance = Instance::from_edp(b"e a b\nd a b 2\n")?;
/// let mut certificate = Vec::new();
/// solve(&instance, &Options::default())?.write_certificate(&mut certificate)?;
///
/// let explanation = Explanation::new(&instance, &certificate)?;
/// assert_eq!(explanation.reason(0.into()), Some("cut"));
/// assert!(explanation.statements(0.into())[0].starts_with("[proved]"));
/// explanation.write_loads(TableFormat::Csv, std::io::stdout())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation<'a> {
    instance: &'a Instance,
    found: super::Explanation,
}

impl<'a> Explanation<'a> {
    /// Explains a certificate for `instance`. Its bound is taken on trust: only `edp-check` verifies that.
    pub fn new(instance: &'a Instance, certificate: &[u8]) -> Result<Self, ReadError> {
        Self::labelled(instance, certificate, Labels::default())
    }

    /// The same, with the ids and lines that the edges and demands have in the files that were read.
    #[cfg(feature = "cli")]
    pub fn of_input(input: &'a Input, certificate: &[u8]) -> Result<Self, ReadError> {
        Self::labelled(input.instance(), certificate, Labels::of(&input.0.origins))
    }

    fn labelled(
        instance: &'a Instance,
        certificate: &[u8],
        labels: Labels,
    ) -> Result<Self, ReadError> {
        let (outcome, _) =
            Outcome::read(instance, certificate).map_err(ReadError::of("certificate"))?;
        let found = super::Explanation::of_outcome(instance, &outcome, labels, Depth::Thorough);
        Ok(Self { instance, found })
    }

    fn teller(&self) -> Teller<'_> {
        self.found.teller(self.instance)
    }

    /// Why a demand gets no more, in the words of the table of results. `None` if it gets all that it asks for.
    pub fn reason(&self, demand: DemandId) -> Option<&'static str> {
        Some(self.found.findings.short.get(&demand)?.reason().name())
    }

    /// The same in sentences. Each begins with `[proved]`, or with `[here]` if it holds only of this routing.
    pub fn statements(&self, demand: DemandId) -> Vec<String> {
        let finding = self.found.findings.short.get(&demand);
        let statements = finding.map(|finding| self.teller().of_demand(demand, finding));
        let statements = statements.iter().flatten();
        statements.map(ToString::to_string).collect()
    }

    /// Writes a row for each demand: what it asks for, what it gets, and why no more.
    pub fn write_results(&self, format: TableFormat, out: impl Write) -> io::Result<()> {
        self.teller().write_results(format, out)
    }

    /// Writes a row for each supply edge and each vertex with a capacity: its load, price and demands.
    pub fn write_loads(&self, format: TableFormat, out: impl Write) -> io::Result<()> {
        self.teller().write_loads(format, out)
    }
}
