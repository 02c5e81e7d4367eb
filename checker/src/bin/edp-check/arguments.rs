//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Parser;
use planar_edp_check::Ratio;

/// Checks a routing of edge-disjoint paths, and the proof of how good it is. One file may be -, for stdin.
#[derive(Clone, Parser)]
#[command(name = "edp-check", version, after_help = include_str!("help.txt"))]
pub struct Arguments {
    /// The instance, an .edp file
    pub instance: PathBuf,
    /// The certificate, a JSON file
    #[arg(required_unless_present_any = ["answer", "print"])]
    pub cert: Option<PathBuf>,
    /// Judge these paths from another program; CERT then supplies the bound
    #[arg(long, value_name = "FILE")]
    pub answer: Option<PathBuf>,
    /// The answer is a bare count
    #[arg(long, requires_all = ["answer", "cert"])]
    pub count_only: bool,
    /// Reject a value below this part of CERT's bound, such as 0.9
    #[arg(long, value_name = "RATIO", default_value = "1/32")]
    pub min_ratio: Ratio,
    /// Require CERT to prove planarity, the cycle condition and the chain behind 1/32
    #[arg(long, requires = "cert")]
    pub require_laminar: bool,
    /// Print a JSON record, with the SHA-256 of each file
    #[arg(long)]
    pub json: bool,
    /// Print the instance's canonical text
    #[arg(long, conflicts_with_all = ["cert", "answer", "json", "count_only", "require_laminar"])]
    pub print: bool,
    /// Multiply every limit on size and work by this factor
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    pub raise_limits: NonZeroUsize,
}
