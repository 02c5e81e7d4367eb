//! Two negotiations side by side. The time until the next gain is mostly luck, so whenever one is ahead the other
//! continues from its state.

use super::negotiate::Table;
use crate::model::control::Control;
use crate::model::routing::Route;

/// The two compare their records after this much work for each link, for which copying one is cheap.
const EPOCH_PER_LINK: u64 = 100;

/// The best routing after `work` for each of the two.
pub(super) fn race(mut first: Table, work: u64, control: &Control) -> Vec<Route> {
    let mut rng = first.rng.fork();
    let mut second = first.clone();
    second.rng = rng.fork();
    let epochs = work.div_ceil(EPOCH_PER_LINK * first.instance.link_count() as u64);
    for _ in 0..epochs {
        let run = |table: &mut Table| table.run(work / epochs, control);
        let is_live = rayon::join(|| run(&mut first), || run(&mut second));
        if second.record > first.record {
            std::mem::swap(&mut first, &mut second);
        }
        if is_live != (true, true) {
            break;
        }
        if first.record > second.record {
            second.clone_from(&first);
            second.rng = rng.fork();
        }
    }
    first.best
}
