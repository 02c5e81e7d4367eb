//! Text for people. Names come from other people's files, so none may move the cursor or reorder a line.
//!
//! Commands print through this module and never with `println!`, which panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use super::{Error, Result};

/// Prints a line, or several, on standard output.
pub(crate) fn say(text: impl Display) -> Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{}", harmless(&text.to_string()))
        .and_then(|()| out.flush())
        .map_err(|cause| Error::writing("standard output", &cause))
}

/// Prints a line, or several, on standard error.
pub(crate) fn note(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{}", harmless(&text.to_string()));
}

/// Spells out the control characters, except line feeds, and the marks that change the direction of text.
/// The spelling is JSON's, so a JSON text keeps its meaning.
pub(super) fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        );
        if reorders || (character.is_control() && character != '\n') {
            shown.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_spelled_out_and_letters_are_kept() {
        assert_eq!(
            harmless("Köln\x1b[2J\r\u{9b}\u{202e}\n東京"),
            "Köln\\u001b[2J\\u000d\\u009b\\u202e\n東京"
        );
    }
}
