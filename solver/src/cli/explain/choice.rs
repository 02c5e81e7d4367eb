//! Which demand, edge or vertex an argument means.

use crate::cli::{Error, Result};
use crate::explain::labels::{Namer, listed};
use crate::model::builder::MAX_CAPACITY;
use crate::model::ids::{DemandId, Link};

/// What may stand between the names of two ends.
const SEPARATORS: [&str; 7] = [",", "-", "–", "->", "→", ":", " "];

/// How many candidates a refusal names.
const NAMED: usize = 6;

/// The demand that `--demand` names.
pub(super) fn demand(namer: &Namer, text: &str) -> Result<DemandId> {
    let instance = namer.instance;
    let demands = instance.demands.keys().map(|id| instance.demand_link(id));
    let found = matching(namer, demands, text);
    let link = only(namer, &found, &format!("--demand {text}"), "demand")?;
    Ok(instance.as_demand(link).expect("only demands were offered"))
}

/// The supply edge or vertex that `--widen` names, and by how much.
pub(super) fn widening(namer: &Namer, text: &str) -> Result<(Link, u64)> {
    let instance = namer.instance;
    let vertices = instance
        .names
        .keys()
        .filter_map(|at| instance.vertex_link(at));
    let links = instance.supply.keys().map(Link::from).chain(vertices);
    let (mut found, mut amount) = (matching(namer, links.clone(), text), 1);
    let flag = format!("--widen {text}");
    if let (true, Some((name, number))) = (found.is_empty(), text.rsplit_once('+')) {
        let number = number.trim().parse().ok();
        amount = number
            .filter(|number| (1..=MAX_CAPACITY).contains(number))
            .ok_or_else(|| {
                Error::input(format_args!(
                    "{flag}: expected a whole number from 1 to 10^12 after the +"
                ))
            })?;
        found = matching(namer, links, name.trim());
    }
    Ok((only(namer, &found, &flag, "edge")?, amount))
}

/// The links that a text could mean. `#7` is the one with that number, and `id:7` and `vertex:7` are as plain.
fn matching(namer: &Namer, links: impl Iterator<Item = Link>, text: &str) -> Vec<Link> {
    let instance = namer.instance;
    let number: Option<usize> = text.strip_prefix('#').unwrap_or(text).parse().ok();
    let is_called = |name: &str, prefix| name == text || text.strip_prefix(prefix) == Some(name);
    let joins = |[from, to]: [&str; 2]| {
        let between = text
            .strip_prefix(from)
            .and_then(|rest| rest.strip_suffix(to));
        between.is_some_and(|between| between == " " || SEPARATORS.contains(&between.trim()))
    };
    let is_meant = |&link: &Link| {
        let [from, to] = instance.link(link).ends.map(|end| instance.name(end));
        if instance.as_vertex(link).is_some() {
            return is_called(from, "vertex:");
        }
        let rows = namer.rows(link).into_iter().flatten();
        let mut ids = rows.filter_map(|row| row.id.as_deref());
        ids.any(|id| is_called(id, "id:"))
            || number == Some(namer.number(link))
            || joins([from, to])
            || (!namer.is_one_way(link) && joins([to, from]))
    };
    links.filter(is_meant).collect()
}

fn only(namer: &Namer, found: &[Link], flag: &str, kind: &str) -> Result<Link> {
    let spelt = |link: Link| match namer.instance.as_vertex(link) {
        Some(vertex) => format!("vertex:{}", namer.instance.name(vertex)),
        None => format!("'#{}' for {}", namer.number(link), namer.link(link)),
    };
    match found {
        &[link] => Ok(link),
        [] => Err(Error::input(format_args!(
            "{flag}: there is no such {kind}; give its id, its number, or its ends as A,B"
        ))),
        _ => Err(Error::input(format_args!(
            "{flag} has {} meanings; write {}",
            found.len(),
            listed(found, NAMED, spelt)
        ))),
    }
}
