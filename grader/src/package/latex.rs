//! Markdown as LaTeX, which is the only form of statement that Kattis takes.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// The body of a statement. The main heading is left out, since Kattis sets the title itself, and so are the
/// pictures, since it takes no SVG.
pub fn from_markdown(markdown: &str) -> String {
    let mut latex = String::new();
    let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_MATH);
    let (mut is_verbatim, mut is_first_cell) = (false, true);
    while let Some(event) = events.next() {
        latex += &match event {
            Event::Start(
                tag @ (Tag::Image { .. }
                | Tag::Heading {
                    level: HeadingLevel::H1,
                    ..
                }),
            ) => {
                events.find(|event| *event == Event::End(tag.to_end()));
                continue;
            }
            Event::Start(Tag::TableCell) => if std::mem::take(&mut is_first_cell) {
                ""
            } else {
                " & "
            }
            .to_owned(),
            Event::Start(tag) => {
                is_verbatim = matches!(tag, Tag::CodeBlock(_));
                is_first_cell |= matches!(tag, Tag::TableHead | Tag::TableRow);
                opening(&tag)
            }
            Event::End(tag) => {
                is_verbatim = false;
                closing(tag).to_owned()
            }
            Event::Text(text) if is_verbatim => text.into_string(),
            Event::Text(text) => escaped(&text),
            Event::Code(code) => format!(r"\texttt{{{}}}", escaped(&code)),
            Event::InlineMath(math) => format!("${math}$"),
            Event::DisplayMath(math) => format!(r"\[{math}\]"),
            Event::SoftBreak | Event::HardBreak => "\n".to_owned(),
            _ => continue,
        };
    }
    latex
}

fn opening(tag: &Tag) -> String {
    match tag {
        Tag::Heading {
            level: HeadingLevel::H2,
            ..
        } => r"\section*{",
        Tag::Heading { .. } => r"\subsection*{",
        Tag::CodeBlock(_) => "\\begin{verbatim}\n",
        Tag::List(None) => "\\begin{itemize}\n",
        Tag::List(Some(_)) => "\\begin{enumerate}\n",
        Tag::Item => r"\item ",
        Tag::Emphasis => r"\emph{",
        Tag::Strong => r"\textbf{",
        // A table of two columns explains terms, and its sentences must wrap.
        Tag::Table(columns) if columns.len() == 2 => "\\begin{tabular}{lp{11cm}}\n",
        Tag::Table(columns) => {
            return format!("\\begin{{tabular}}{{{}}}\n", "l".repeat(columns.len()));
        }
        _ => "",
    }
    .to_owned()
}

fn closing(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Paragraph => "\n\n",
        TagEnd::Heading(_) => "}\n\n",
        TagEnd::CodeBlock => "\\end{verbatim}\n\n",
        TagEnd::List(false) => "\\end{itemize}\n\n",
        TagEnd::List(true) => "\\end{enumerate}\n\n",
        TagEnd::Item => "\n",
        TagEnd::Emphasis | TagEnd::Strong => "}",
        TagEnd::TableHead => " \\\\ \\hline\n",
        TagEnd::TableRow => " \\\\\n",
        TagEnd::Table => "\\end{tabular}\n\n\\medskip\n",
        _ => "",
    }
}

/// Text that LaTeX sets as it is.
pub fn escaped(text: &str) -> String {
    let escape = |character| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        // After the end of a row or the start of an item, a bare bracket would open an argument.
        '[' => "{[}".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::from_markdown;

    #[test]
    fn text_is_escaped_and_code_and_mathematics_are_kept() {
        let markdown = "# Title\n## 50% *of*\n![a *b*](c.svg)`a_b` $x^2$\n```\n# {\n```\n| a | b | c |\n|-|-|-|\n| [1 | | 3 |";
        assert_eq!(
            from_markdown(markdown)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
            r"\section*{50\% \emph{of}} \texttt{a\_b} $x^2$ \begin{verbatim} # { \end{verbatim} "
                .to_owned()
                + r"\begin{tabular}{lll} a & b & c \\ \hline {[}1 & & 3 \\ \end{tabular} \medskip"
        );
    }
}
