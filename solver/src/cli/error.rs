//! Every way in which a command fails, and the exit status of each.

use std::fmt::Display;
use std::io;

use crate::model::error::{Infeasibility, SolveError};

/// The outcome of a command or of one of its steps.
pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a command failed. Each text names the file, the place, the object and the cause.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The input was fine and the program failed.
    #[error("{0}")]
    Failed(String),
    /// The arguments or an input file are wrong.
    #[error("{0}")]
    Input(String),
    /// The command needs G+H to be planar.
    #[error("{0}")]
    NotPlanar(String),
    /// An output cannot be written.
    #[error("{0}")]
    Output(String),
    /// The minimums were neither met nor refuted.
    #[error("{0}; --time-limit S or --optimal searches longer")]
    Undecided(String),
    /// It is proved that there is no routing. That is a result, which the command goes on to write.
    #[error("no routing meets the minimums")]
    Infeasible(Box<Infeasibility>),
    /// Nobody reads the output any more, as after `| head`. No message is due.
    #[error("the pipe is closed")]
    ClosedPipe,
}

impl Error {
    /// Bad arguments or a bad input file.
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    /// A failure to write to `destination`.
    pub fn writing(destination: impl Display, cause: &io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Output(format!("cannot write {destination}: {cause}")),
        }
    }

    /// The exit status.
    pub fn status(&self) -> u8 {
        match self {
            Self::Failed(_) | Self::Infeasible(_) => 1,
            Self::Input(_) => 2,
            Self::NotPlanar(_) => 3,
            Self::Output(_) => 4,
            Self::Undecided(_) => 5,
            // What a shell reports for a process that SIGPIPE ends.
            Self::ClosedPipe => 141,
        }
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        let message = error.to_string();
        match error {
            SolveError::NotPlanar(_) => Self::NotPlanar(message),
            SolveError::BadStart(_) | SolveError::BadOptions(_) | SolveError::NotPlain(_) => {
                Self::Input(message)
            }
            SolveError::Undecided => Self::Undecided(message),
            SolveError::Infeasible(proof) => Self::Infeasible(proof),
            _ => Self::Failed(message),
        }
    }
}
