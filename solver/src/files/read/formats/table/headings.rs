//! The words that people put at the head of columns.

use super::row::Row;
use crate::files::read::listing::is_named;
use crate::files::read::number::is_numeric;

const SOURCES: [&str; 8] = [
    "source", "src", "from", "origin", "start", "tail", "von", "quelle",
];
const TARGETS: [&str; 11] = [
    "target",
    "tgt",
    "dst",
    "dest",
    "destination",
    "to",
    "end",
    "head",
    "sink",
    "nach",
    "ziel",
];
/// Words that headings add to those, as in `FromNodeId`.
const NOUNS: [&str; 10] = [
    "node", "vertex", "endpoint", "terminal", "station", "router", "site", "city", "name", "id",
];
const QUANTITIES: [&str; 7] = [
    "capacity", "weight", "length", "distance", "cost", "demand", "amount",
];
const COUNTERS: [&str; 6] = ["id", "index", "no", "nr", "edge", "link"];

pub(super) fn is_quantity(heading: &str) -> bool {
    QUANTITIES.iter().any(|name| is_named(heading, name))
}

/// Whether a heading is that of a column which numbers the rows. Data frames leave it empty.
pub(super) fn is_counter(heading: &str) -> bool {
    heading.is_empty() || COUNTERS.iter().any(|name| is_named(heading, name))
}

/// Whether a word is like `node1`, which could be a heading or a vertex.
pub(super) fn has_noun(word: &str) -> bool {
    stem(word).1
}

/// Two headings that are usual for the ends of an edge.
pub(super) struct KnownEnds {
    pub columns: [usize; 2],
    /// Whether they are as usual for vertices, like `s` and `t`.
    pub weak: bool,
}

pub(super) fn known_ends(row: &Row) -> Option<KnownEnds> {
    if row.filled().any(is_numeric) {
        return None;
    }
    let stems: Vec<_> = row.cells.iter().map(|cell| stem(cell)).collect();
    let find = |words: &[&str], needs_noun: bool| {
        stems.iter().position(|(stem, has_noun)| {
            words.contains(&stem.as_str()) && (*has_noun || !needs_noun)
        })
    };
    let pair = |first: &[&str], second: &[&str], needs_noun, weak| {
        Some(KnownEnds {
            columns: [find(first, needs_noun)?, find(second, needs_noun)?],
            weak,
        })
    };
    let short = [
        ("u", "v", false),
        ("s", "t", false),
        ("i", "j", false),
        ("1", "2", true),
        ("a", "b", true),
    ];
    pair(&SOURCES, &TARGETS, false, false).or_else(|| {
        short
            .into_iter()
            .find_map(|(first, second, needs_noun)| pair(&[first], &[second], needs_noun, true))
    })
}

/// The letters and digits of a heading without its nouns, and whether it had one.
fn stem(heading: &str) -> (String, bool) {
    let letters: String = heading
        .chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect();
    let stem = NOUNS
        .iter()
        .fold(letters.clone(), |stem, noun| stem.replace(noun, ""));
    let has_noun = stem != letters;
    (stem, has_noun)
}
