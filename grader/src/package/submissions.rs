//! The example submissions of a Kattis package, with which its tools try the validators.
//!
//! A suite can hold any instances, which no program in a file of source code is sure to solve as well as the
//! judge did. So the accepted one replays the judge's answers. Each is filed under the verdict that it earns.

use std::fmt::Write;

use super::Package;
use crate::problem::Problem;
use crate::suite::Suite;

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
    let mut source = "\
/* No solution: it knows each case by its FNV-1a hash, and prints the judge's answer. */
#include <stdio.h>

static const struct { unsigned long long hash; size_t size; const char *answer; } cases[] = {
"
    .to_owned();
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
