//! An instance, what its certificate proves, and the rule that turns a valid routing into a share of the points.
//!
//! Whether an output is valid is the checker's decision alone.

use std::path::Path;

use planar_edp_check::{
    self as checker, Instance, Proof, Ratio, Refusal, check_answer, check_certificate,
};
use serde::{Deserialize, Serialize};

use crate::file::read;
use crate::points::Share;
use crate::text::Line;
use crate::verdict::{Status, Verdict};

/// How many faults are shown after the first.
const FURTHER_FAULTS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    /// Any valid routing that is not empty
    Feasible,
    /// At least a ratio of the certificate's bound
    Ratio,
    /// At least the certificate's value, which is the best known
    Best,
    /// Points in proportion to the best known value
    Proportional,
    /// A certificate with its laminar family, and at least a ratio of its own bound
    Certificate,
}

impl Rule {
    pub fn has_ratio(self) -> bool {
        matches!(self, Self::Ratio | Self::Certificate)
    }
}

pub struct Problem {
    instance: Instance,
    reference: Proof,
    rule: Rule,
    ratio: Ratio,
}

impl Problem {
    /// Verifies the certificate, and returns the bytes of the instance too. The ratio defaults to 1/32.
    pub fn load(
        instance: &Path,
        certificate: &Path,
        rule: Rule,
        ratio: Option<Ratio>,
    ) -> Result<(Self, Vec<u8>), String> {
        let blame =
            |file: &Path, refusal: Refusal| describe(&file.to_string_lossy(), &refusal.faults[0]);
        let input = read(instance)?;
        let parsed = Instance::read(&input, checker::Limits::DEFAULT)
            .map_err(|refusal| blame(instance, refusal))?;
        let reference = check_certificate(&parsed, &read(certificate)?, Ratio::ZERO, false)
            .map_err(|refusal| blame(certificate, refusal))?;
        let ratio = ratio.unwrap_or_else(|| "1/32".parse().expect("1/32 is a ratio"));
        Ok((
            Self {
                instance: parsed,
                reference,
                rule,
                ratio,
            },
            input,
        ))
    }

    pub fn rule(&self) -> Rule {
        self.rule
    }

    pub fn best_known(&self) -> u64 {
        self.reference.value
    }

    pub fn bound(&self) -> u64 {
        self.reference.bound
    }

    pub fn describe_rule(&self) -> String {
        match self.rule {
            Rule::Feasible => "any valid routing".to_owned(),
            Rule::Ratio => format!("at least {} of the bound", self.ratio),
            Rule::Best => "at least the best known".to_owned(),
            Rule::Proportional => "in proportion to the best known".to_owned(),
            Rule::Certificate => format!(
                "a laminar certificate with at least {} of its bound",
                self.ratio
            ),
        }
    }

    /// Fails unless the judge's own certificate shows that full points can be had.
    pub fn attainable(&self) -> Result<(), String> {
        let Proof { value, bound, .. } = self.reference;
        if self.rule == Rule::Certificate && !self.reference.laminar {
            return Err(
                "the rule asks for a laminar family, but the judge's certificate has none"
                    .to_owned(),
            );
        }
        if self.rule.has_ratio() && !self.ratio.is_reached(value, bound) {
            let rule = self.describe_rule();
            return Err(format!(
                "the rule asks for {rule}, but the judge's certificate routes {value} of {bound}"
            ));
        }
        Ok(())
    }

    /// Judges an answer or a certificate, which messages call `name`.
    pub fn judge(&self, name: &str, output: &[u8]) -> Verdict {
        let (given, wanted) = (is_certificate(output), self.rule == Rule::Certificate);
        let checked = if given {
            let proof = check_certificate(&self.instance, output, Ratio::ZERO, wanted);
            proof.map(|own| self.score(own.value, if wanted { own.bound } else { self.bound() }))
        } else if wanted {
            Ok(Verdict::new(
                Status::Malformed,
                "this case asks for a certificate, which is a JSON object",
            ))
        } else {
            let value = check_answer(&self.instance, output, None, Ratio::ZERO);
            value.map(|value| self.score(value, self.bound()))
        };
        checked.unwrap_or_else(|refusal| match refusal.rule() {
            // The only limit that an answer can reach is on its size, and no routing needs so much.
            checker::Rule::Limit if !given => Verdict::new(
                Status::OutputLimit,
                format!("{name}, or a line of it, is too long for an answer"),
            ),
            _ => refused(name, &refusal),
        })
    }

    fn score(&self, value: u64, bound: u64) -> Verdict {
        let best = self.best_known();
        let all_or_none = |reached| if reached { Share::ALL } else { Share::NONE };
        let share = match self.rule {
            Rule::Feasible => all_or_none(value > 0 || best == 0),
            Rule::Ratio | Rule::Certificate => all_or_none(self.ratio.is_reached(value, bound)),
            Rule::Best => all_or_none(value >= best),
            Rule::Proportional => Share::new(value, best),
        };
        let status = match share {
            Share::ALL => Status::Passed,
            _ if share == Share::NONE || value == 0 => Status::TooFew,
            _ => Status::Partial,
        };
        let mut message = match value {
            _ if value == self.bound() => format!("routes {value}, which is optimal"),
            _ if value > best => format!("routes {value}, more than the best known, {best}"),
            _ if value == best => format!("routes {value}, the best known"),
            0 => format!("the output holds no path, but {best} can be routed"),
            _ => format!("routes {value}, but {best} can be routed"),
        };
        if status == Status::TooFew && value > 0 {
            message += &format!("; the rule asks for {}", self.describe_rule());
            if self.rule.has_ratio() {
                message += &format!(", {bound}");
            }
        }
        Verdict {
            share,
            value: Some(value),
            ..Verdict::new(status, message)
        }
    }
}

/// Whether the output opens as a JSON object with a key. `{"a", "b"}` is a path.
fn is_certificate(output: &[u8]) -> bool {
    // Dropping these bytes leaves the ASCII of any encoding that the checker reads.
    let mut text = output.iter().copied().filter(u8::is_ascii_graphic);
    text.next() == Some(b'{')
        && text.next() == Some(b'"')
        && text.skip_while(|&byte| byte != b'"').nth(1) == Some(b':')
}

fn refused(name: &str, refusal: &Refusal) -> Verdict {
    let status = match refusal.verdict() {
        checker::Verdict::Rejected => Status::Wrong,
        checker::Verdict::Malformed => Status::Malformed,
        checker::Verdict::Unjudged => Status::Unjudged,
    };
    let mut faults = refusal
        .faults
        .iter()
        .map(|fault| Line::new(describe(name, fault)));
    let first = faults.next().expect("a refusal has a fault");
    let mut details: Vec<_> = faults.by_ref().take(FURTHER_FAULTS).collect();
    details.extend(faults.next().map(|_| Line::new("and more")));
    let (broken, cause) = (
        Some(refusal.rule().id()),
        refusal.hint.as_ref().map(Line::new),
    );
    Verdict {
        broken,
        cause,
        details,
        ..Verdict::new(status, first)
    }
}

fn describe(file: &str, fault: &checker::Fault) -> String {
    let line = fault
        .line
        .map(|line| format!(":{line}"))
        .unwrap_or_default();
    format!("{file}{line}: {} [{}]", fault.message, fault.rule.id())
}

#[cfg(test)]
mod tests {
    use super::is_certificate;

    #[test]
    fn a_certificate_is_told_from_an_answer_in_every_encoding() {
        let utf16 = |text: &str| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect::<Vec<_>>()
        };
        for (text, expected) in [
            (" {\r\n \"value\" : 1", true),
            ("{\"a\", \"b\"}", false),
            ("[[1, 2]]", false),
            ("", false),
        ] {
            assert_eq!(is_certificate(text.as_bytes()), expected, "{text}");
            assert_eq!(is_certificate(&utf16(text)), expected, "{text}");
        }
    }
}
