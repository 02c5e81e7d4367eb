//! The choices that settle what a graph file leaves open. Their comments are the help of the command line.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;

use crate::files::read::number;
use crate::model::builder::MAX_CAPACITY;

#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub(crate) struct Settings {
    /// The format of the graph [default: found from its content]
    #[cfg_attr(feature = "cli", arg(long, value_enum, ignore_case = true, help_heading = HEADING))]
    pub format: Option<Format>,
    /// The same for the demands
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "FORMAT", ignore_case = true, hide_possible_values = true, help_heading = HEADING))]
    pub demand_format: Option<Format>,
    /// The column or attribute that holds the capacities of supply edges, or one capacity for all
    /// [default: the column "capacity", else 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER", help_heading = HEADING))]
    pub capacity: Option<CapacityRule>,
    /// The same for demands, where the number may be inf
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER", help_heading = HEADING))]
    pub demand_capacity: Option<CapacityRule>,
    /// The capacity of an edge or demand that has no value in that column
    #[cfg_attr(feature = "cli", arg(long, value_name = "NUMBER", value_parser = finite, help_heading = HEADING))]
    pub default_capacity: Option<u64>,
    /// The mark that starts a fraction, where a number such as 1.000 has two readings
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "MARK", help_heading = HEADING))]
    pub decimal_mark: Option<DecimalMark>,
    /// How to make fractional numbers whole
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "WAY", help_heading = HEADING))]
    pub round: Option<Rounding>,
    /// Keep the file's arcs one-way, and take the rows of a table as arcs
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING))]
    pub directed: bool,
    /// The attribute that holds the capacities of vertices, or one for all; 1 gives vertex-disjoint paths
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER", help_heading = HEADING))]
    pub vertex_capacity: Option<CapacityRule>,
    /// The column that holds what each unit of a demand is worth, or one profit for all [default: 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER", help_heading = HEADING))]
    pub profit: Option<CapacityRule>,
    /// The column that holds the least that each demand must get, or one minimum for all [default: 0]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER", help_heading = HEADING))]
    pub minimum: Option<CapacityRule>,
    /// Make each demand's capacity its minimum
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "minimum", help_heading = HEADING))]
    pub route_all: bool,
    /// What to make of edges listed as both U V and V U [default: merge where directions are ignored, else keep]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "RULE", help_heading = HEADING))]
    pub opposite_arcs: Option<OppositeArcs>,
    /// The same for demands [default: keep]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "RULE", help_heading = HEADING))]
    pub opposite_demands: Option<OppositeArcs>,
    /// What names the vertices of a file that has ids and labels [default: what the demands use]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "KIND", help_heading = HEADING))]
    pub names: Option<Naming>,
    /// Add N to both ends of every demand, as when they count from 0 and the graph from 1
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", allow_negative_numbers = true, help_heading = HEADING))]
    pub shift: Option<i32>,
    /// The two columns of a table that hold the ends of edges, by heading or by number; or four, for the
    /// coordinates X1,Y1,X2,Y2
    #[cfg_attr(feature = "cli", arg(long, value_name = "A,B", help_heading = HEADING))]
    pub columns: Option<EndColumns>,
    /// The same for the table of demands
    #[cfg_attr(feature = "cli", arg(long, value_name = "A,B", help_heading = HEADING))]
    pub demand_columns: Option<EndColumns>,
    /// How many rows of a table stand above its first edge, or 0 if it has no header
    #[cfg_attr(feature = "cli", arg(long, value_name = "ROWS", help_heading = HEADING))]
    pub header: Option<usize>,
    /// The same for the table of demands
    #[cfg_attr(feature = "cli", arg(long, value_name = "ROWS", help_heading = HEADING))]
    pub demand_header: Option<usize>,
    /// The sheet of a workbook that holds the edges [default: found from the sheets' names]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = HEADING))]
    pub sheet: Option<String>,
    /// The same for the demands
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = HEADING))]
    pub demand_sheet: Option<String>,
    /// The code page of files that are not Unicode, such as windows-1250 [default: windows-1252]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING))]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// This program's own format
    Edp,
    /// An edge list, CSV or TSV: an edge on each line
    #[cfg_attr(feature = "cli", value(aliases = ["edges", "edgelist", "edge-list", "csv", "tsv"]))]
    Table,
    /// GraphML
    Graphml,
    /// GML
    Gml,
    /// JSON from networkx, d3, Cytoscape or pandas, GeoJSON, or what Python prints
    #[cfg_attr(feature = "cli", value(aliases = ["node-link", "geojson", "cyjs", "python"]))]
    Json,
    /// DIMACS or PACE, with a p line
    #[cfg_attr(feature = "cli", value(aliases = ["pace", "gr"]))]
    Dimacs,
    /// METIS: line i lists the neighbours of vertex i
    Metis,
    /// Matrix Market, in coordinates
    #[cfg_attr(feature = "cli", value(name = "mtx", alias = "matrix-market"))]
    MatrixMarket,
    /// SNDlib's native format, or its XML
    Sndlib,
    /// The counts n and m, then m edges, then optionally k and k pairs
    #[cfg_attr(feature = "cli", value(alias = "bb"))]
    Benchmark,
    /// An adjacency matrix, with or without the names of its rows and columns
    Matrix,
    /// Adjacency lists: a vertex and its neighbours on each line
    #[cfg_attr(feature = "cli", value(alias = "adjlist"))]
    Adjacency,
    /// Graphviz's DOT
    #[cfg_attr(feature = "cli", value(alias = "gv"))]
    Dot,
    /// Cytoscape's SIF: a vertex, a relation and its other ends on each line
    Sif,
    /// Trivial Graph Format: vertices, a line with #, and edges
    Tgf,
    /// TNTP's networks and trips
    Tntp,
}

impl Format {
    /// Whether this is one of the readings of rows and cells.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Matrix | Self::Adjacency)
    }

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
            Self::Json => "JSON or Python",
            Self::Dimacs => "DIMACS",
            Self::Metis => "METIS",
            Self::MatrixMarket => "Matrix Market",
            Self::Sndlib => "SNDlib",
            Self::Benchmark => "the benchmark layout",
            Self::Matrix => "a matrix",
            Self::Adjacency => "adjacency lists",
            Self::Dot => "DOT",
            Self::Sif => "SIF",
            Self::Tgf => "Trivial Graph Format",
            Self::Tntp => "TNTP",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Capacity {
    Finite(u64),
    Unlimited,
}

impl Capacity {
    pub fn finite(self) -> Option<u64> {
        match self {
            Self::Finite(capacity) => Some(capacity),
            Self::Unlimited => None,
        }
    }
}

impl fmt::Display for Capacity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Finite(capacity) => capacity.fmt(f),
            Self::Unlimited => f.write_str("inf"),
        }
    }
}

/// Where capacities, profits or minimums come from.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum OppositeArcs {
    /// One edge, with the smaller capacity
    Merge,
    /// Two parallel edges
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Naming {
    Ids,
    Labels,
}

/// The columns of a table that hold the ends: two of names, or four of coordinates.
#[derive(Clone, Debug)]
pub(crate) enum EndColumns {
    /// Counted from 0.
    Positions(Vec<usize>),
    Headings(Vec<String>),
}

impl FromStr for EndColumns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // The second of two headings may hold a comma.
        let count = if text.split(',').count() == 4 { 4 } else { 2 };
        let columns: Vec<&str> = text.splitn(count, ',').map(str::trim).collect();
        if columns.len() < 2 || (1..count).any(|at| columns[..at].contains(&columns[at])) {
            return Err("give two columns, as in from,to or 2,3, or four with coordinates");
        }
        match columns
            .iter()
            .map(|column| column.parse().ok())
            .collect::<Option<Vec<usize>>>()
        {
            Some(numbers) if numbers.contains(&0) => Err("columns are numbered from 1"),
            Some(numbers) => Ok(Self::Positions(
                numbers.iter().map(|number| number - 1).collect(),
            )),
            None => Ok(Self::Headings(
                columns.into_iter().map(str::to_owned).collect(),
            )),
        }
    }
}

fn finite(text: &str) -> Result<u64, &'static str> {
    let value = number::real(text)
        .filter(|value| value.fract() == 0.0 && (0.0..=MAX_CAPACITY as f64).contains(value));
    value
        .map(|value| value as u64)
        .ok_or("it must be a whole number from 0 to 10^12")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or(
        "some known encodings are windows-1250, windows-1251, iso-8859-2, macintosh, shift_jis and gbk",
    )
}
