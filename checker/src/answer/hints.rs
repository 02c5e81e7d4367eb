//! The likely cause of a refusal: a common slip whose undoing mends the whole answer. A hint never
//! changes a verdict.

use crate::answer::tally::{Change, tally};
use crate::fault::Rule;
use crate::instance::Instance;
use crate::read::answer::Path;

const SLIPS: [(Change, &str); 5] = [
    (
        |path| shift_names(path, 1),
        "every name is 1 too low: write the names as the instance has them",
    ),
    (
        |path| shift_names(path, -1),
        "every name is 1 too high: write the names as the instance has them",
    ),
    (
        drop_first_word,
        "each line has an extra word before its path",
    ),
    (drop_single_hop, "leave out unrouted pairs"),
    (
        |path| path.names.reverse(),
        "write each path from its demand's first end to its second",
    ),
];

pub fn hint(instance: &Instance, text: &str, broken: Rule) -> Option<String> {
    if !matches!(
        broken,
        Rule::UnknownVertex | Rule::NoEdge | Rule::NoDemand | Rule::Direction
    ) {
        return None;
    }
    for (undo, hint) in SLIPS {
        if let Ok(1..) = tally(instance, text, undo) {
            return Some(hint.to_owned());
        }
    }
    None
}

fn shift_names(path: &mut Path, by: i64) {
    for name in &mut path.names {
        if let Ok(number) = name.parse::<i64>()
            && let Some(shifted) = number.checked_add(by)
        {
            *name = shifted.to_string().into();
        }
    }
}

fn drop_first_word(path: &mut Path) {
    if !path.names.is_empty() {
        path.names.remove(0);
    }
}

fn drop_single_hop(path: &mut Path) {
    if path.names.len() == 2 {
        path.names.clear();
    }
}
