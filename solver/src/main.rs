//! The `edp` command.

fn main() -> std::process::ExitCode {
    planar_edp::cli::main()
}
