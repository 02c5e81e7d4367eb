//! The choices that settle what a graph file leaves open. Their comments are the help of the command line.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use encoding_rs::Encoding;

use crate::files::read::number;
use crate::model::builder::MAX_CAPACITY;

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Settings {
    /// The format of the graph [default: found from its content]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    pub format: Option<Format>,
    /// The column or attribute that holds the capacities of supply edges, or one capacity for all
    /// [default: the column "capacity", else 1]
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub capacity: Option<CapacityRule>,
    /// The same for demands, where the number may be inf
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub demand_capacity: Option<CapacityRule>,
    /// The capacity of an edge or demand that has no value in that column
    #[arg(long, value_name = "NUMBER", value_parser = finite, help_heading = HEADING)]
    pub default_capacity: Option<u64>,
    /// How to make fractional capacities whole
    #[arg(long, value_enum, value_name = "WAY", help_heading = HEADING)]
    pub round: Option<Rounding>,
    /// What to make of edges listed as both U V and V U [default: merge in a directed graph, else keep]
    #[arg(long, value_enum, value_name = "RULE", help_heading = HEADING)]
    pub opposite_arcs: Option<OppositeArcs>,
    /// What names the vertices of a file that has ids and labels [default: what the demands use]
    #[arg(long, value_enum, value_name = "KIND", help_heading = HEADING)]
    pub names: Option<Naming>,
    /// Add N to both ends of every demand, as when they count from 0 and the graph from 1
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = HEADING)]
    pub shift: Option<i32>,
    /// The two columns of a table that hold the ends of edges, by heading or by number
    #[arg(long, value_name = "A,B", help_heading = HEADING)]
    pub columns: Option<EndColumns>,
    /// The same for the table of demands
    #[arg(long, value_name = "A,B", help_heading = HEADING)]
    pub demand_columns: Option<EndColumns>,
    /// The code page of files that are not Unicode, such as windows-1250 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    pub encoding: Option<&'static Encoding>,
}

/// The section of the help in which these flags stand.
pub(crate) const HEADING: &str = "Reading";

/// Whether some edges are supply edges or demands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Supply,
    Demand,
}

impl Role {
    /// The flag with this name for supply edges, or its twin for demands.
    pub fn flag(self, name: &str) -> String {
        match self {
            Self::Supply => format!("--{name}"),
            Self::Demand => format!("--demand-{name}"),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Supply => "supply edge",
            Self::Demand => "demand",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// This program's own format
    Edp,
    /// An edge list, CSV or TSV: an edge on each line
    #[value(aliases = ["edges", "edgelist", "edge-list", "csv", "tsv"])]
    Table,
    /// GraphML
    Graphml,
    /// GML
    Gml,
    /// Node-link JSON, as networkx writes it
    #[value(alias = "node-link")]
    Json,
    /// DIMACS or PACE, with a p line
    #[value(aliases = ["pace", "gr"])]
    Dimacs,
    /// METIS: line i lists the neighbours of vertex i
    Metis,
    /// Matrix Market, in coordinates
    #[value(name = "mtx", alias = "matrix-market")]
    MatrixMarket,
    /// SNDlib's native format
    Sndlib,
    /// The counts n and m, then m edges, then optionally k and k pairs
    #[value(alias = "bb")]
    Benchmark,
}

impl Format {
    /// Whether nothing in a file announces this format, so that detection goes by its shape.
    pub(super) fn is_easily_mistaken(self) -> bool {
        matches!(self, Self::Table | Self::Metis | Self::Benchmark)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Edp => ".edp",
            Self::Table => "a table of edges",
            Self::Graphml => "GraphML",
            Self::Gml => "GML",
            Self::Json => "node-link JSON",
            Self::Dimacs => "DIMACS",
            Self::Metis => "METIS",
            Self::MatrixMarket => "Matrix Market",
            Self::Sndlib => "SNDlib",
            Self::Benchmark => "the benchmark layout",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Capacity {
    Finite(u64),
    Unlimited,
}

impl fmt::Display for Capacity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Finite(capacity) => capacity.fmt(f),
            Self::Unlimited => f.write_str("inf"),
        }
    }
}

/// Where capacities come from.
#[derive(Clone, Debug)]
pub(crate) enum CapacityRule {
    Uniform(Capacity),
    Column(String),
}

impl FromStr for CapacityRule {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("inf") {
            Ok(Self::Uniform(Capacity::Unlimited))
        } else if number::real(text).is_some() {
            finite(text).map(|capacity| Self::Uniform(Capacity::Finite(capacity)))
        } else {
            Ok(Self::Column(text.to_owned()))
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OppositeArcs {
    /// One edge, with the smaller capacity
    Merge,
    /// Two parallel edges
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Naming {
    Ids,
    Labels,
}

/// The columns of a table that hold the ends.
#[derive(Clone, Debug)]
pub(crate) enum EndColumns {
    /// Counted from 0.
    Positions([usize; 2]),
    Headings([String; 2]),
}

impl FromStr for EndColumns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let columns = text
            .split_once(',')
            .map(|(first, second)| [first.trim(), second.trim()]);
        let columns = columns
            .filter(|[first, second]| first != second)
            .ok_or("give two columns, as in from,to or 2,3")?;
        match columns.map(str::parse::<usize>) {
            [Ok(0), Ok(_)] | [Ok(_), Ok(0)] => Err("columns are numbered from 1"),
            [Ok(first), Ok(second)] => Ok(Self::Positions([first - 1, second - 1])),
            _ => Ok(Self::Headings(columns.map(str::to_owned))),
        }
    }
}

fn finite(text: &str) -> Result<u64, &'static str> {
    let value = number::real(text)
        .filter(|value| value.fract() == 0.0 && (0.0..=MAX_CAPACITY as f64).contains(value));
    value
        .map(|value| value as u64)
        .ok_or("a capacity is a whole number from 0 to 10^12")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or(
        "some known encodings are windows-1250, windows-1251, iso-8859-2, macintosh, shift_jis and gbk",
    )
}
