//! The example submissions of a Kattis package, with which its tools try the validators.
//!
//! A suite can hold any instances, which no program in a file of source code is sure to solve as well as the
//! judge did. So the accepted one replays the judge's answers. Each is filed under the verdict that it earns.
//!
//! The format has no key for the time limit, which it takes as a multiple of the slowest accepted run. So on one
//! case the replay waits for as long as gives the suite's own limit.

use std::fmt::Write;

use super::Package;
use crate::problem::Problem;
use crate::suite::Suite;

/// The time limit over the slowest accepted run. This is the format's default.
pub const TIME_MULTIPLIER: f64 = 5.0;

const SILENT: &str = "/* Prints nothing. */\nint main(void) { return 0; }\n";

const ECHO: &str = "\
/* Prints its input. */
#include <stdio.h>

int main(void) {
    for (int byte; (byte = getchar()) != EOF;) putchar(byte);
    return 0;
}
";

const REPLAY: &str = "
int main(void) {
    unsigned long long hash = 0xcbf29ce484222325;
    for (int byte; (byte = getchar()) != EOF;) hash = (hash ^ byte) * 0x100000001b3;
    while (hash == cases[0].hash && clock() < WAIT * CLOCKS_PER_SEC) continue;
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++)
        if (cases[at].hash == hash) return fwrite(cases[at].answer, 1, cases[at].size, stdout) != cases[at].size;
    return 1;
}
";

pub fn examples(suite: &Suite) -> Package {
    let mut package = Package::default();
    package.add("accepted/judge_answers.c", replay(suite));
    type Output = fn(&Problem) -> &[u8];
    let mistaken: [(_, _, Output); 2] = [
        ("silent", SILENT, |_| b""),
        ("echo", ECHO, |problem| &problem.input),
    ];
    for (name, source, output) in mistaken {
        let verdicts = suite
            .cases
            .iter()
            .map(|case| case.problem.judge("output", output(&case.problem)));
        match verdicts.filter(|verdict| verdict.is_accepted()).count() {
            0 => package.add(format!("wrong_answer/{name}.c"), source),
            accepted if accepted < suite.cases.len() => {
                package.add(format!("partially_accepted/{name}.c"), source)
            }
            _ => {}
        }
    }
    package
}

fn replay(suite: &Suite) -> String {
    let longest = suite
        .cases
        .iter()
        .map(|case| case.limits.time.as_secs_f64())
        .fold(1.0, f64::max);
    // The limit is rounded up to whole seconds, so this aims a little under it.
    let wait = (longest.ceil() - 0.5) / TIME_MULTIPLIER;
    let mut source = format!(
        "\
/* No solution: it knows each case by its FNV-1a hash, and prints the judge's answer. */
#include <stdio.h>
#include <time.h>

/* Seconds spent on the first case, from which Kattis derives the time limit. */
#define WAIT {wait}

static const struct {{ unsigned long long hash; size_t size; const char *answer; }} cases[] = {{
"
    );
    for case in &suite.cases {
        let Problem { input, answer, .. } = &case.problem;
        let hash = input.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        source += &format!("    {{{hash:#x}, {}, \"", answer.len());
        for &byte in answer {
            match byte {
                b'"' | b'\\' | b'?' => source.extend(['\\', byte.into()]),
                b' '..=b'~' => source.push(byte.into()),
                _ => write!(source, "\\{byte:03o}").expect("a string takes any text"),
            }
        }
        source += "\"},\n";
    }
    source + "};\n" + REPLAY
}
