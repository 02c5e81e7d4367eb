//! Edges that a file lists in both directions.
//!
//! Each arc is matched with at most one earlier arc the other way, so k arcs in one direction and l in the
//! other become max(k, l) edges. Arcs of equal capacity are matched first.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::vertices::NodeId;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::Link;
use crate::files::read::settings::Capacity;
use crate::files::read::settings::OppositeArcs;
use crate::files::read::text::{counted, excerpt};

/// A link whose ends and capacity are known.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub link: &'a Link,
    pub ends: [NodeId; 2],
    pub capacity: Capacity,
    /// The opposite arc that was merged into this one.
    pub opposite: Option<&'a Link>,
}

/// Applies the rule for opposite arcs, and says what was done.
pub(super) fn undirect(arcs: &mut Vec<Arc>, rule: Option<OppositeArcs>) -> Result<Option<String>> {
    let directed = arcs.iter().any(|arc| arc.link.directed);
    let merging = rule.map_or(directed, |rule| rule == OppositeArcs::Merge);
    let exempt = |arc: &Arc| {
        arc.ends[0] == arc.ends[1] || (rule.is_none() && directed && !arc.link.directed)
    };
    let mut settled: Vec<bool> = arcs.iter().map(exempt).collect();
    let equal = matches(arcs, &mut settled, |arc| arc.capacity);
    let unequal = matches(arcs, &mut settled, |_| ());
    let pairs = counted(equal.len() + unequal.len(), "pair");
    let preface = if directed {
        "directions are ignored, and "
    } else {
        ""
    };
    if equal.is_empty() && unequal.is_empty() {
        return Ok(
            directed.then(|| "directions are ignored: each arc is an undirected edge".to_owned())
        );
    }
    if !merging {
        return Ok(rule.is_none().then(|| {
            format!("opposite edges stay parallel ({pairs}); --opposite-arcs merge makes each pair one edge")
        }));
    }
    if let (None, Some(&[first, second])) = (rule, unequal.first()) {
        let [u, v] = arcs[second].link.ends.each_ref().map(|end| excerpt(end));
        return Err(Fault::at(
            arcs[second].link.line,
            format_args!(
                "the arc from {u:?} to {v:?} has capacity {}, but the opposite arc has {}: \
                 --opposite-arcs merge makes one edge with the smaller, and --opposite-arcs keep makes two",
                arcs[second].capacity, arcs[first].capacity
            ),
        ));
    }
    let mut kept = vec![true; arcs.len()];
    for &[first, second] in equal.iter().chain(&unequal) {
        arcs[first].capacity = arcs[first].capacity.min(arcs[second].capacity);
        arcs[first].opposite = Some(arcs[second].link);
        kept[second] = false;
    }
    let mut kept = kept.into_iter();
    arcs.retain(|_| kept.next() == Some(true));
    Ok(Some(format!(
        "{preface}two opposite arcs make one edge ({pairs}); --opposite-arcs keep makes two"
    )))
}

/// Pairs up opposite arcs that are not yet settled and agree in `key`, as positions `[earlier, later]`.
fn matches<K: Copy + Eq + Hash>(
    arcs: &[Arc],
    settled: &mut [bool],
    key: fn(&Arc) -> K,
) -> Vec<[usize; 2]> {
    // The unmatched arcs with the same ends and key form a stack, linked through `below`.
    let mut top: FxHashMap<_, usize> = FxHashMap::default();
    let mut below = vec![None; arcs.len()];
    let mut pairs = Vec::new();
    for (position, arc) in arcs.iter().enumerate() {
        if settled[position] {
            continue;
        }
        let ([u, v], key) = (arc.ends, key(arc));
        if let Some(earlier) = top.remove(&(v, u, key)) {
            top.extend(below[earlier].map(|next| ((v, u, key), next)));
            (settled[earlier], settled[position]) = (true, true);
            pairs.push([earlier, position]);
        } else {
            below[position] = top.insert((u, v, key), position);
        }
    }
    pairs
}
