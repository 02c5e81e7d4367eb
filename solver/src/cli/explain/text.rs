//! An explanation for people: some rows of a summary, and paragraphs after them.

use crate::cli::report::{Report, gap};
use crate::explain::findings::{Finding, Reason};
use crate::explain::results::rounded_up;
use crate::explain::words::Teller;
use crate::files::read::text::{counted, excerpt};
use crate::model::ids::{DemandId, Link};

/// How many cuts the overview describes, and how many links and demands of each it names.
const CUTS: usize = 5;
const LINKS: usize = 8;
const RIVALS: usize = 4;

/// How many of the dearest links it names.
const DEAREST: usize = 5;

/// How many items a list has when only one demand is explained.
const IN_FULL: usize = 40;

/// The value, the bottlenecks, and a line for each demand that asks for more.
pub(super) fn overview(teller: &Teller, report: &mut Report) -> String {
    let (findings, namer) = (teller.findings, &teller.namer);
    report.row("result", result(teller));
    let mut lines = Vec::new();
    let mut short: Vec<_> = findings.short.iter().collect();
    if findings.usage.is_feasible {
        let tally = teller.tally().into_iter();
        let tally: Vec<_> = tally
            .map(|(reason, count)| format!("{count} {}", reason.name()))
            .collect();
        let total = counted(namer.instance.demands.len(), "demand");
        match short.len() {
            0 => report.row("left out", "nothing"),
            count => report.row(
                "want more",
                format_args!("{count} of {total}: {}", tally.join(", ")),
            ),
        }
    } else {
        short.retain(|(_, finding)| finding.is_pathless);
        if short.is_empty() && findings.bottlenecks.is_empty() {
            report.row(
                "cause",
                "no single cut was found to blame; `edp solve` names minimums that conflict",
            );
        }
    }

    for number in 0..findings.bottlenecks.len().min(CUTS) {
        lines.extend(bottleneck(teller, number, LINKS, RIVALS));
    }
    if let Some(rest) = findings
        .bottlenecks
        .get(CUTS..)
        .filter(|rest| !rest.is_empty())
    {
        let blocked = rest.iter().map(|bottleneck| bottleneck.blocked.len()).sum();
        lines.push(format!(
            "\n{} more, behind {}: --demand and --json describe them",
            counted(rest.len(), "cut"),
            counted(blocked, "demand")
        ));
    }
    let dearest = teller.dearest(DEAREST);
    if !dearest.is_empty() && !findings.short.is_empty() {
        lines.push("\nThe highest prices. Each is an upper estimate of what a unit more gains; --widen tells what it does.".to_owned());
        lines.extend(dearest.into_iter().map(|link| priced(teller, link)));
    }
    if !short.is_empty() {
        lines.push("\nThe demands. [proved] holds of every routing, [here] only of this one; --demand says more.".to_owned());
    }
    for (&demand, finding) in short {
        let (name, share) = (namer.demand(demand), share(teller, demand));
        lines.push(format!("  {name}, {share}: {}", in_brief(teller, finding)));
    }
    paragraphs(&lines)
}

/// All about one demand.
pub(super) fn one_demand(teller: &Teller, demand: DemandId, report: &mut Report) -> String {
    let (findings, namer) = (teller.findings, &teller.namer);
    report.row("demand", namer.demand(demand));
    report.row("routed", share(teller, demand));
    for route in findings.usage.routes_of(demand) {
        let vertices = route.vertices(namer.instance).into_iter();
        let names: Vec<_> = vertices
            .map(|at| excerpt(namer.instance.name(at)))
            .collect();
        report.row(
            "path",
            format_args!("{} * {}", names.join(" -> "), route.amount),
        );
    }
    if !findings.usage.is_feasible {
        report.row("result", result(teller));
    }
    let Some(finding) = findings.short.get(&demand) else {
        return String::new();
    };
    report.row("reason", finding.reason().name());
    for statement in teller.of_demand(demand, finding) {
        report.row("", statement);
    }
    let barrier = findings.barrier(finding);
    paragraphs(&match finding.bottleneck {
        Some(number) => bottleneck(teller, number, IN_FULL, IN_FULL),
        None if barrier.is_empty() => Vec::new(),
        None => {
            let heading = format!("\nin its way: {}", namer.count(barrier));
            [vec![heading], links(teller, barrier, IN_FULL)].concat()
        }
    })
}

fn paragraphs(lines: &[String]) -> String {
    lines.iter().flat_map(|line| ["\n", line]).collect()
}

fn result(teller: &Teller) -> String {
    let (findings, value) = (teller.findings, teller.findings.value);
    let mark = if findings.is_trusted {
        "[proved]"
    } else {
        "[unchecked]"
    };
    match findings.bound {
        None => format!("{mark} no routing meets the minimums"),
        Some(bound) if bound == value => format!("value {value}; {mark} it is optimal"),
        Some(bound) => format!(
            "value {value}; {mark} no routing has more than {bound} (gap {})",
            gap(value, bound)
        ),
    }
}

fn share(teller: &Teller, demand: DemandId) -> String {
    let routed = teller.findings.usage.routed[demand];
    format!("{routed} of {}", teller.asked(demand))
}

fn in_brief(teller: &Teller, finding: &Finding) -> String {
    match (finding.reason(), finding.bottleneck) {
        (_, Some(number)) => format!("[proved] it must cross cut {}", number + 1),
        (Reason::NoPath, _) => "[proved] no path".to_owned(),
        (Reason::NoProfit, _) => "[proved] no profit".to_owned(),
        (Reason::TooCostly, _) => "[proved] too costly for any optimal routing".to_owned(),
        (Reason::Room, _) => "[here] more of it fits".to_owned(),
        (Reason::Parity, _) => {
            "[here] parity: it has the unit that an odd cut must waste".to_owned()
        }
        (Reason::Trade, _) => {
            let partner = teller.namer.demand(finding.obstacles.partners[0]);
            format!("[here] an equal trade with {partner}")
        }
        _ => "not proved".to_owned(),
    }
}

fn bottleneck(
    teller: &Teller,
    number: usize,
    most_links: usize,
    most_rivals: usize,
) -> Vec<String> {
    let (findings, namer) = (teller.findings, &teller.namer);
    let (bottleneck, usage) = (&findings.bottlenecks[number], &findings.usage);
    let cut = &bottleneck.cut;
    let mut heading = format!("\ncut {}: {}", number + 1, namer.count(&cut.links));
    if usage.is_feasible {
        heading += &format!(
            ", holding back {}",
            counted(bottleneck.blocked.len(), "demand")
        );
        if !cut.is_open_ended(namer.instance, usage) {
            heading += &format!(" and a value of {}", bottleneck.lost);
        }
    }
    let mut lines = vec![heading];
    lines.extend(teller.of_cut(cut).iter().map(|one| format!("  {one}")));
    lines.extend(links(teller, &cut.links, most_links));
    let mut rivals = cut.demands.clone();
    rivals.sort_by_key(|&demand| std::cmp::Reverse(usage.wanted[demand]));
    let rival = |demand| match usage.is_feasible {
        true => format!("{}: {}", namer.demand(demand), share(teller, demand)),
        false => format!(
            "{}: at least {}",
            namer.demand(demand),
            usage.wanted[demand]
        ),
    };
    lines.push("  competing for it:".to_owned());
    let named = rivals.iter().take(most_rivals);
    lines.extend(named.map(|&demand| format!("    {}", rival(demand))));
    if rivals.len() > most_rivals {
        lines.push(format!("    and {} more", rivals.len() - most_rivals));
    }
    lines
}

fn links(teller: &Teller, links: &[Link], most: usize) -> Vec<String> {
    let mut lines: Vec<_> = links
        .iter()
        .take(most)
        .map(|&link| priced(teller, link))
        .collect();
    if links.len() > most {
        lines.push(format!("    and {} more", links.len() - most));
    }
    lines
}

fn priced(teller: &Teller, link: Link) -> String {
    let (findings, instance) = (teller.findings, teller.namer.instance);
    let (name, capacity) = (teller.namer.link(link), instance.link(link).capacity);
    let (load, price) = (
        findings.usage.load(instance, link),
        rounded_up(findings.prices[link]),
    );
    match findings.usage.is_feasible {
        true => format!("    {name}: carries {load} of {capacity}, price {price}"),
        false => format!("    {name}: capacity {capacity}, price {price}"),
    }
}
