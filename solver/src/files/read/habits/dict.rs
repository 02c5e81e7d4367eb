//! A Python dict from pairs to paths, `{(s, t): [s, ..., t], ...}`, with or without its braces.
//!
//! An empty list or `None` is a pair with no path, and a list of lists is several paths. A key that is
//! repeated keeps all its paths, where Python would keep the last.

use super::{Context, Reading};
use crate::files::read::answer::{self, Path};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::text::{self, LineIndex, excerpt};

/// Whether a line that is no comment has a colon between a tuple and a list.
pub(super) fn is_one(text: &str) -> bool {
    let mut lines = text::lines(text).filter(|(_, line)| !line.trim_start().starts_with('#'));
    lines.any(|(_, line)| {
        let parts = line.split(':');
        parts.clone().zip(parts.skip(1)).any(|(key, value)| {
            key.trim_end().ends_with(')')
                && (value.trim_start().starts_with(['[', '('])
                    || value.trim_start().starts_with("None"))
        })
    })
}

pub(super) fn read(context: &Context, text: &str) -> Result<Reading> {
    let mut parser = Parser {
        rest: text,
        lines: LineIndex::new(text),
    };
    parser.skip_space();
    let first_line = text::lines(parser.rest).next().map_or("", |(_, line)| line);
    let claim =
        answer::claim(first_line).inspect(|_| parser.rest = &parser.rest[first_line.len()..]);
    let mut reading = Reading::new("a Python dict", claim);
    let braced = parser.eat("{");
    while parser.eat("(") {
        let line = parser.line();
        let source = parser.vertex()?;
        parser.expect(",")?;
        let target = parser.vertex()?;
        parser.expect(")")?;
        parser.expect(":")?;
        for names in parser
            .paths()?
            .into_iter()
            .filter(|names| !names.is_empty())
        {
            reading.add(
                context,
                Path {
                    line,
                    names,
                    amount: 1,
                },
                Some([&source, &target]),
                1,
            );
        }
        parser.eat(",");
    }
    if braced && !parser.eat("}") {
        return Err(parser.unexpected("a key (s, t) or }"));
    }
    parser.skip_space();
    if parser.rest.is_empty() {
        Ok(reading)
    } else {
        Err(parser.unexpected("a key (s, t) or the end of the file"))
    }
}

struct Parser<'a> {
    rest: &'a str,
    lines: LineIndex<'a>,
}

impl Parser<'_> {
    fn line(&self) -> usize {
        self.lines.of(self.rest)
    }

    fn skip_space(&mut self) {
        self.rest = text::skip_space_and_comments(self.rest);
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.skip_space();
        self.rest
            .strip_prefix(sign)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{sign}`")))
        }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let found = text::lines(self.rest)
            .next()
            .map_or("the file ends".to_owned(), |(_, line)| {
                format!("{:?} follows", excerpt(line))
            });
        Fault::at(
            self.line(),
            format_args!("the dict needs {expected} here, but {found}"),
        )
    }

    /// Items with commas between them, up to and with the bracket `close`.
    fn items<T>(&mut self, close: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }

    fn paths(&mut self) -> Result<Vec<Vec<String>>> {
        if self.eat("None") {
            return Ok(Vec::new());
        }
        let close = if self.eat("(") {
            ")"
        } else {
            self.expect("[").map(|()| "]")?
        };
        self.skip_space();
        if self.rest.starts_with('[') {
            self.items(close, |parser| {
                parser
                    .expect("[")
                    .and_then(|()| parser.items("]", Self::vertex))
            })
        } else {
            Ok(vec![self.items(close, Self::vertex)?])
        }
    }

    /// A tuple is the vertex that node-link JSON gives the same name.
    fn vertex(&mut self) -> Result<String> {
        if self.eat("(") {
            Ok(format!("({})", self.items(")", Self::scalar)?.join(", ")))
        } else {
            self.scalar()
        }
    }

    /// A string or a bare word, alone or as numpy prints it: `np.int64(3)`.
    fn scalar(&mut self) -> Result<String> {
        let value = self.literal()?;
        if value.starts_with("np.") && self.eat("(") {
            return self
                .literal()
                .and_then(|value| self.expect(")").map(|()| value));
        }
        Ok(value)
    }

    fn literal(&mut self) -> Result<String> {
        if let Some(quote) = ["'", "\""].into_iter().find(|quote| self.eat(quote)) {
            return self.string(quote);
        }
        let end = self
            .rest
            .find(|c: char| c.is_whitespace() || ",:()[]{}".contains(c))
            .unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        if word.is_empty() {
            Err(self.unexpected("a vertex"))
        } else {
            Ok(word.to_owned())
        }
    }

    fn string(&mut self, quote: &str) -> Result<String> {
        let mut value = String::new();
        while !self.rest.starts_with(quote) {
            let Some((character, rest)) = unescaped(self.rest)
                .filter(|(character, _)| !matches!(character, '\n' | '\r' | '\0'))
            else {
                return Err(
                    self.unexpected("the rest of a name on one line, and its closing quote")
                );
            };
            value.push(character);
            self.rest = rest;
        }
        self.rest = &self.rest[quote.len()..];
        Ok(value)
    }
}

/// The first character of the inside of a string, and what follows it.
fn unescaped(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    let digits = match characters.next()? {
        '\\' => match characters.next()? {
            'x' => 2,
            'u' => 4,
            'U' => 8,
            't' => return Some(('\t', characters.as_str())),
            same @ ('\\' | '\'' | '"') => return Some((same, characters.as_str())),
            _ => return None,
        },
        plain => return Some((plain, characters.as_str())),
    };
    let (code, rest) = characters.as_str().split_at_checked(digits)?;
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
}
