//! `edp completions` and `edp manual`: the table of subcommands, for shells and for `man`.

use std::fs;
use std::path::PathBuf;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::output::Outputs;
use super::{Cli, Error, Result};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp completions bash > ~/.local/share/bash-completion/completions/edp
  edp completions fish > ~/.config/fish/completions/edp.fish")]
pub(crate) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(args: Args) -> Result<()> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "edp", &mut script);
    Outputs::default()
        .claim_or_stdout(None)?
        .write(|out| out.write_all(&script))
}

/// Write a manual page for each command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp manual ~/.local/share/man/man1 && man edp-solve")]
pub(crate) struct ManualArgs {
    /// The folder for the pages; it is made if need be
    folder: PathBuf,
}

pub(crate) fn run_manual(ManualArgs { folder }: ManualArgs) -> Result<()> {
    fs::create_dir_all(&folder).map_err(|cause| Error::writing(folder.display(), &cause))?;
    let mut table = Cli::command().disable_help_subcommand(true);
    table.build();
    let mut outputs = Outputs::default();
    for command in table.get_subcommands().chain([&table]) {
        let page = Man::new(command.clone()).source(concat!("edp ", env!("CARGO_PKG_VERSION")));
        outputs
            .claim(&folder.join(page.get_filename()))?
            .write(|out| page.render(out))?;
    }
    Ok(())
}
