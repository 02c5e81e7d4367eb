//! The ways in which a claim is not accepted.

use serde::Serialize;

macro_rules! rules {
    ($($name:ident $id:literal),*) => {
        /// A rule of the certificate or answer format, or a reason to give no judgement.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`[", $id, "]`")] #[serde(rename = $id)] $name),*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Rule] = &[$(Rule::$name),*];

            /// The rule's stable id.
            pub fn id(self) -> &'static str {
                match self { $(Rule::$name => $id),* }
            }
        }
    };
}

rules! {
    Syntax "syntax", Instance "instance", Repeated "repeated",
    UnknownEdge "unknown-edge", UnknownDemand "unknown-demand", UnknownVertex "unknown-vertex",
    Path "path", Simple "simple", Capacity "capacity", DemandCapacity "demand-capacity", Value "value",
    OddCut "odd-cut", GroupLimit "group-limit", UpperBound "upper-bound", Ratio "ratio",
    Rotation "rotation", Planarity "planarity", Forest "forest", LaminarMissing "laminar-missing",
    JoinCapacity "join-capacity", SetDemand "set-demand", JoinWeight "join-weight", Packing "packing",
    ChosenDisjoint "chosen-disjoint", JoinSize "join-size", ChosenSize "chosen-size",
    ChosenValue "chosen-value", FlowCapacity "flow-capacity", Multicut "multicut",
    MulticutRatio "multicut-ratio", NoEdge "no-edge", NoDemand "no-demand", Count "count",
    Usage "usage", BadInstance "bad-instance", BadCertificate "bad-certificate", Limit "limit",
    Undecided "undecided"
}

/// What a refusal says of the claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is well formed, and wrong.
    Rejected,
    /// It cannot be read.
    Malformed,
    /// Nothing: the fault is not the claimant's.
    Unjudged,
}

/// One breach of a rule.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// The rule that is broken.
    pub rule: Rule,
    /// The line of the file, counted from 1, if the fault has one.
    pub line: Option<usize>,
    /// The object and the cause: one short line without control characters.
    pub message: String,
}

impl Fault {
    /// A fault with no line.
    pub fn new(rule: Rule, message: impl AsRef<str>) -> Self {
        Self { rule, line: None, message: printable(message.as_ref(), 500) }
    }

    pub(crate) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Says in which item of a list, counted from 1, the fault lies.
    pub(crate) fn within(self, item: &str, number: usize) -> Self {
        Self { message: format!("{item} {number}: {}", self.message), ..self }
    }
}

/// Returns from the function with a fault under the rule, and a message as for `format!`.
macro_rules! refuse {
    ($rule:ident, $($message:tt)+) => {
        return Err($crate::Fault::new($crate::Rule::$rule, format!($($message)+)).into())
    };
}
pub(crate) use refuse;

/// Why a file was not accepted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Refusal {
    /// The first faults that were found: one at least.
    pub faults: Vec<Fault>,
    /// How many more were found.
    pub unlisted: usize,
    /// The likely cause, where it is plain.
    pub hint: Option<String>,
}

impl Refusal {
    /// The rule of the first fault.
    pub fn rule(&self) -> Rule {
        self.faults.first().map_or(Rule::Usage, |fault| fault.rule)
    }

    /// The verdict that the rule calls for.
    pub fn verdict(&self) -> Verdict {
        use Rule::{BadCertificate, BadInstance, Limit, Syntax, Undecided, Usage};
        match self.rule() {
            Usage | BadInstance | BadCertificate | Limit | Undecided => Verdict::Unjudged,
            Syntax => Verdict::Malformed,
            _ => Verdict::Rejected,
        }
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault], unlisted: 0, hint: None }
    }
}

/// At most `length` characters of the text, with those that a terminal would act on or hide escaped.
pub fn printable(text: &str, length: usize) -> String {
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == length => return format!("{shown}…"),
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// A word of a file as messages show it.
pub(crate) fn quote(word: &str) -> String {
    format!("\"{}\"", printable(word, 40))
}
