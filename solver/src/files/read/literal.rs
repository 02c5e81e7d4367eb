//! Nested values, as JSON holds them and as Python and numpy print them.
//!
//! JSON is a part of this syntax, so one parser serves both. It keeps each number as it is spelled, each key
//! that repeats, and the line of each value, all of which a JSON library would lose.

use std::borrow::Cow;

use super::fault::{Fault, Result};
use super::text::{self, excerpt};

/// Nothing that is read lies deeper. What does is passed over, so no file can exhaust the stack.
const DEPTH: usize = 32;

#[derive(Debug)]
pub(super) struct Value<'a> {
    pub line: usize,
    pub kind: Kind<'a>,
}

#[derive(Debug)]
pub(super) enum Kind<'a> {
    /// A number, a constant, or a name without quotes.
    Word(&'a str),
    Text(Cow<'a, str>),
    /// A list, a tuple or a set.
    List(Vec<Value<'a>>),
    Map(Vec<(Value<'a>, Value<'a>)>),
}

impl<'a> Value<'a> {
    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.line, cause)
    }

    pub fn is_null(&self) -> bool {
        matches!(self.kind, Kind::Word("null" | "None"))
    }

    /// A string without the spaces around it, or a word. Null is empty.
    pub fn scalar(&self) -> Option<&str> {
        match &self.kind {
            _ if self.is_null() => Some(""),
            Kind::Word(word) => Some(word),
            Kind::Text(text) => Some(text.trim()),
            Kind::List(_) | Kind::Map(_) => None,
        }
    }

    pub fn list(&self) -> Option<&[Self]> {
        match &self.kind {
            Kind::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn map(&self) -> Option<&[(Self, Self)]> {
        match &self.kind {
            Kind::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// The entries of a map whose keys are scalars.
    pub fn members(&self) -> impl Iterator<Item = (&str, &Self)> + Clone {
        let entries = self.map().unwrap_or_default().iter();
        entries.filter_map(|(key, value)| Some((key.scalar()?, value)))
    }

    /// The value under the first of these keys that the map has, in any letter case.
    pub fn get(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().find_map(|wanted| {
            let mut members = self.members();
            Some(members.find(|(key, _)| key.eq_ignore_ascii_case(wanted))?.1)
        })
    }

    /// The name of a vertex: a scalar, or a list of them, which is named as Python prints a tuple of numbers.
    pub fn name(&self) -> Option<Cow<'_, str>> {
        match self.list() {
            Some(parts) => {
                let parts: Vec<&str> = parts.iter().map(Self::scalar).collect::<Option<_>>()?;
                Some(format!("({})", parts.join(", ")).into())
            }
            None => self.scalar().filter(|_| !self.is_null()).map(Cow::from),
        }
    }
}

/// The values of a text, one after another. Entries `key: value` that lack their braces are one map.
pub(super) fn parse(text: &str) -> Result<Vec<Value<'_>>> {
    let mut parser = Parser {
        rest: text,
        line: 1,
    };
    parser.skip();
    let line = parser.line;
    Ok(match parser.items(None, 0)? {
        Kind::List(values) => values,
        kind => vec![Value { line, kind }],
    })
}

/// The text after the comments and the `name =` or `Name(` that may stand before a first bracket.
pub(super) fn opening(text: &str) -> &str {
    let text = text::skip_space_and_comments(text);
    let after_name = text.trim_start_matches(|c: char| c.is_alphabetic() || matches!(c, '_' | '.'));
    match (
        after_name.trim_start().strip_prefix('='),
        after_name.strip_prefix('('),
    ) {
        (Some(value), _) => value.trim_start(),
        (_, Some(argument))
            if after_name.len() < text.len() && argument.starts_with(['[', '{', '<']) =>
        {
            after_name
        }
        _ => text,
    }
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += text::line_ends(taken.as_bytes());
        self.rest = rest;
        taken
    }

    /// Passes what stands between values. numpy prints no commas, and people print arrows.
    fn skip(&mut self) {
        loop {
            let rest = text::skip_space_and_comments(self.rest);
            self.advance(self.rest.len() - rest.len());
            match [",", ";", "->"].iter().find(|sign| rest.starts_with(*sign)) {
                Some(sign) => self.advance(sign.len()),
                None => return,
            };
        }
    }

    fn eat(&mut self, sign: char) -> bool {
        self.skip();
        let found = self.rest.starts_with(sign);
        self.advance(usize::from(found));
        found
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let found = match text::lines(self.rest).next() {
            Some((_, line)) => format!("{:?} follows", excerpt(line)),
            None => "the file ends, so it may have been cut short".to_owned(),
        };
        Fault::at(
            self.line,
            format_args!("{expected} must come here, but {found}"),
        )
    }

    /// Values or entries, up to and with the bracket `close`, or else to the end of the text.
    fn items(&mut self, close: Option<char>, depth: usize) -> Result<Kind<'a>> {
        let (mut values, mut entries) = (Vec::new(), Vec::new());
        loop {
            self.skip();
            match close {
                None if self.rest.is_empty() => break,
                Some(close) if self.eat(close) => break,
                Some(close) if self.rest.is_empty() => {
                    return Err(self.unexpected(&format!("`{close}`")));
                }
                _ => {}
            }
            let value = self.value(depth)?;
            if self.eat(':') || self.eat('=') {
                entries.push((value, self.value(depth)?));
            } else {
                values.push(value);
            }
        }
        match (values.first(), close) {
            (None, Some('}')) => Ok(Kind::Map(entries)),
            _ if entries.is_empty() => Ok(Kind::List(values)),
            (None, _) => Ok(Kind::Map(entries)),
            // The entries are the named arguments of a call, such as `dtype=int64`.
            (Some(_), Some(')')) => Ok(Kind::List(values)),
            (Some(stray), _) => {
                Err(stray.fault("this value has no key, though others beside it have"))
            }
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>> {
        self.skip();
        let line = self.line;
        let kind = match self.rest.chars().next() {
            Some(quote @ ('"' | '\'')) => Kind::Text(self.string(quote)?),
            Some('[' | '(' | '{') if depth >= DEPTH => self.pass_over()?,
            Some(open @ ('[' | '(' | '{')) => {
                self.advance(1);
                let close =
                    [']', ')', '}'][usize::from(open == '(') + 2 * usize::from(open == '{')];
                self.items(Some(close), depth + 1)?
            }
            _ => self.word(depth)?,
        };
        Ok(Value { line, kind })
    }

    /// A word, or a call such as `np.int64(3)` or `EdgeView([...])`, which stands for its last argument.
    fn word(&mut self, depth: usize) -> Result<Kind<'a>> {
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace() || ",;:=()[]{}".contains(c) || self.rest[at..].starts_with("->")
        };
        let end = self
            .rest
            .char_indices()
            .find(ends)
            .map_or(self.rest.len(), |(at, _)| at);
        let word = self.advance(end);
        if word.is_empty() {
            return Err(self.unexpected("a value"));
        }
        if word == "..." {
            return Err(Fault::at(
                self.line,
                "`...` stands for values that were left out in printing",
            ));
        }
        if !(self.rest.starts_with('(') && word.starts_with(char::is_alphabetic)) {
            return Ok(Kind::Word(word));
        }
        Ok(match self.value(depth)?.kind {
            Kind::List(mut arguments)
                if arguments.len() == 1
                    || arguments.last().is_some_and(|last| last.map().is_some()) =>
            {
                arguments.swap_remove(arguments.len() - 1).kind
            }
            arguments => arguments,
        })
    }

    fn pass_over(&mut self) -> Result<Kind<'a>> {
        let mut open = 0;
        loop {
            let next = self.rest.find(['"', '\'', '[', '(', '{', ']', ')', '}']);
            self.advance(next.unwrap_or(self.rest.len()));
            match self.rest.chars().next() {
                None => return Err(self.unexpected("a closing bracket")),
                Some(quote @ ('"' | '\'')) => drop(self.string(quote)?),
                Some(bracket) => {
                    self.advance(1);
                    open += if "[({".contains(bracket) { 1 } else { -1 };
                }
            }
            if open == 0 {
                return Ok(Kind::Map(Vec::new()));
            }
        }
    }

    fn string(&mut self, quote: char) -> Result<Cow<'a, str>> {
        let mut value = Cow::Borrowed("");
        self.rest = &self.rest[1..];
        loop {
            let end = self.rest.find([quote, '\\', '\n', '\r']);
            value += self.advance(end.unwrap_or(self.rest.len()));
            if let Some(rest) = self.rest.strip_prefix(quote) {
                self.rest = rest;
                return Ok(value);
            }
            let (character, rest) = self
                .rest
                .strip_prefix('\\')
                .and_then(unescaped)
                .ok_or_else(|| self.unexpected("the rest of a string, and its closing quote"))?;
            value.to_mut().push(character);
            self.rest = rest;
        }
    }
}

/// The character that the text after a backslash stands for, and what follows it.
fn unescaped(text: &str) -> Option<(char, &str)> {
    fn code(text: &str, digits: usize) -> Option<(u32, &str)> {
        let (code, rest) = text.split_at_checked(digits)?;
        Some((u32::from_str_radix(code, 16).ok()?, rest))
    }
    let (letter, rest) = text.split_at_checked(1)?;
    let (code, rest) = match letter {
        "x" => code(rest, 2)?,
        "U" => code(rest, 8)?,
        "u" => match code(rest, 4)? {
            // JSON spells a character beyond 16 bits as two halves.
            (high @ 0xD800..0xDC00, rest) => {
                let (low, rest) = code(rest.strip_prefix("\\u")?, 4)?;
                (
                    0x10000 + ((high - 0xD800) << 10) + low.checked_sub(0xDC00)?,
                    rest,
                )
            }
            single => single,
        },
        _ => {
            let position = "ntrbf/\\'\"".find(letter)?;
            (b"\n\t\r\x08\x0C/\\'\""[position].into(), rest)
        }
    };
    Some((char::from_u32(code)?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(value: &Value) -> String {
        match &value.kind {
            Kind::List(items) => format!("[{}]", Vec::from_iter(items.iter().map(shown)).join(" ")),
            Kind::Map(entries) => {
                let entries = entries
                    .iter()
                    .map(|(key, value)| format!("{}:{}", shown(key), shown(value)));
                format!("{{{}}}", Vec::from_iter(entries).join(" "))
            }
            _ => value.scalar().unwrap().to_owned(),
        }
    }

    #[test]
    fn json_python_and_numpy_share_one_syntax() {
        for (text, expected) in [
            (
                r#"{"a": [1.0, NaN, "\ud83d\ude00\/"], "a": {}}"#,
                "{a:[1.0 NaN 😀/] a:{}}",
            ),
            (
                "defaultdict(<class 'list'>, {(1, 'x\\'y'): {2, 3},})",
                "{[1 x'y]:[2 3]}",
            ),
            (
                "array([[0. 1.] # note\n [np.int64(2), -3]], dtype=int64)",
                "[[0. 1.] [2 -3]]",
            ),
            (
                "edges = [Edge(u=1, v=2), Edge(3, 4)]",
                "{edges:[{u:1 v:2} [3 4]]}",
            ),
        ] {
            assert_eq!(shown(&parse(text).unwrap()[0]), expected);
        }
        for broken in [
            "[\n[1]",
            "\n[1)",
            "\n[1, ..., 9]",
            "\n['a]",
            "{1: 2,\n3}",
            "\n]",
        ] {
            assert_eq!(parse(broken).unwrap_err().line, Some(2), "{broken}");
        }
    }
}
