//! The ways in which a claim is not accepted.

use serde::Serialize;

pub type Result<T = ()> = std::result::Result<T, Refusal>;

macro_rules! rules {
    ($($name:ident $id:literal),*) => {
        /// A rule of the certificate or answer format, or a reason to give no judgement.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
        #[non_exhaustive]
        pub enum Rule { $(#[doc = $id] #[serde(rename = $id)] $name),* }
        impl Rule {
            /// The rule's stable id.
            pub fn id(self) -> &'static str { match self { $(Rule::$name => $id),* } }
        }
    };
}

rules! {
    Syntax "syntax", Instance "instance", Repeated "repeated", UnknownEdge "unknown-edge",
    UnknownDemand "unknown-demand", UnknownVertex "unknown-vertex", Path "path", Simple "simple",
    Capacity "capacity", DemandCapacity "demand-capacity", Value "value", OddCut "odd-cut",
    GroupLimit "group-limit", UpperBound "upper-bound", Ratio "ratio", Rotation "rotation",
    Planarity "planarity", Forest "forest", JoinCapacity "join-capacity", SetDemand "set-demand",
    JoinWeight "join-weight", Packing "packing", ChosenDisjoint "chosen-disjoint", JoinSize "join-size",
    ChosenSize "chosen-size", ChosenValue "chosen-value", LaminarMissing "laminar-missing",
    FlowCapacity "flow-capacity", Multicut "multicut", MulticutRatio "multicut-ratio",
    NoEdge "no-edge", NoDemand "no-demand", Count "count",
    Usage "usage", BadInput "bad-input", Limit "limit", Undecided "undecided"
}

/// What a refusal says of the claim. Its number is the exit status of `edp-check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is well formed, and wrong.
    Rejected = 1,
    /// It cannot be read.
    Malformed = 2,
    /// Nothing: the fault is not the claimant's.
    Unjudged = 3,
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

/// Why a file was not accepted.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Refusal {
    /// The first faults that were found, 50 at most.
    pub faults: Vec<Fault>,
    /// The likely cause, where it is plain.
    pub hint: Option<String>,
}

impl Refusal {
    /// A refusal for one fault.
    pub fn new(rule: Rule, line: Option<usize>, message: &str) -> Self {
        Self {
            faults: vec![Fault {
                rule,
                line,
                message: printable(message, 500),
            }],
            hint: None,
        }
    }

    /// The rule of the first fault.
    pub fn rule(&self) -> Rule {
        self.faults.first().map_or(Rule::Usage, |fault| fault.rule)
    }

    /// The verdict that the rule calls for.
    pub fn verdict(&self) -> Verdict {
        match self.rule() {
            Rule::Usage | Rule::BadInput | Rule::Limit | Rule::Undecided => Verdict::Unjudged,
            Rule::Syntax => Verdict::Malformed,
            _ => Verdict::Rejected,
        }
    }

    /// The same refusal, of a file that is not the claimant's.
    pub fn excused(self) -> Self {
        self.edit(|fault| {
            fault.rule = if fault.rule == Rule::Limit {
                Rule::Limit
            } else {
                Rule::BadInput
            }
        })
    }

    pub(crate) fn at(self, line: usize) -> Self {
        self.edit(|fault| fault.line = Some(line))
    }

    /// Says in which item of a list, counted from 1, the fault lies.
    pub(crate) fn within(self, item: &str, number: usize) -> Self {
        self.edit(|fault| fault.message = format!("{item} {number}: {}", fault.message))
    }

    pub(crate) fn edit(mut self, change: impl Fn(&mut Fault)) -> Self {
        self.faults.iter_mut().for_each(change);
        self
    }
}

/// Returns from the function with a fault under the rule, and a message as for `format!`.
macro_rules! refuse {
    ($rule:ident, $($message:tt)+) => {
        return Err($crate::Refusal::new($crate::Rule::$rule, None, &format!($($message)+)))
    };
}
pub(crate) use refuse;

/// The factor by which the limits of docs/checking.md are raised. Past a limit, a claim is not judged.
#[derive(Clone, Copy, Debug)]
pub struct Limits(pub usize);

impl Limits {
    /// The limits as stated.
    pub const DEFAULT: Self = Self(1);
    /// The stated limit on the size of a file.
    pub const FILE_BYTES: usize = 536_870_912;

    /// Refuses a `count` of things that is above the `stated` limit, as raised.
    pub fn allow(self, count: usize, stated: usize, things: &str) -> Result {
        match self.0.saturating_mul(stated) {
            limit if count > limit => {
                refuse!(Limit, "over {limit} {things}; --raise-limits allows more")
            }
            _ => Ok(()),
        }
    }
}

/// At most `length` characters of the text, with those that a terminal would act on or hide escaped.
pub fn printable(text: &str, length: usize) -> String {
    let escape = |c: char| {
        if "\"'\\".contains(c) {
            c.to_string()
        } else {
            c.escape_debug().to_string()
        }
    };
    text.chars()
        .take(length)
        .map(escape)
        .chain(text.chars().nth(length).map(|_| "…".into()))
        .collect()
}

/// A word of a file as messages show it.
pub fn quote(word: &str) -> String {
    format!("\"{}\"", printable(word, 80))
}
