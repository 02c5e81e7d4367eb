//! A program written against release 20a652d, which uses each public item of both libraries.
//!
//! It guards the promise that such programs keep working. Add to it for a later release; never change a line.

use std::collections::{BTreeSet, HashSet};
use std::error::Error;
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use petgraph::graph::UnGraph;
use planar_edp::{
    Algorithm, BuildError, DemandId, Edge, EdgeId, EdpError, EdpErrorKind, Instance,
    InstanceBuilder, Options, Progress, Route, Solution, SolveError, VertexId, solve,
};
use planar_edp_check as check;
use planar_edp_check::{Fault, Limits, Proof, Ratio, Refusal, Rule, Verdict};

const K4: &[u8] = b"e 1 2\ne 2 3\ne 3 4\ne 4 1\nd 1 3\nd 2 4\n";

fn plain<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn copied<T: Copy + Debug + Send + Sync>() {}
fn compared<T: Eq>() {}
fn error<T: Error + Clone + Eq + Send + Sync + 'static>() {}
fn index<T: Copy + Debug + Default + Ord + std::hash::Hash + From<usize> + Into<usize>>() {}
fn written<T: serde::Serialize>() {}
fn stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}

#[test]
fn the_types_keep_their_traits() {
    let _ = (index::<VertexId>, index::<EdgeId>, index::<DemandId>);
    let _ = (stored::<EdgeId>, stored::<DemandId>, stored::<Route>);
    let _ = (
        plain::<Instance>,
        plain::<InstanceBuilder>,
        plain::<Options>,
        plain::<Solution>,
        plain::<Route>,
    );
    let _ = (
        copied::<Edge>,
        copied::<Algorithm>,
        copied::<Progress>,
        compared::<Edge>,
        compared::<Algorithm>,
    );
    let _ = (
        error::<BuildError>,
        error::<EdpError>,
        error::<EdpErrorKind>,
        error::<SolveError>,
    );
    let _ = (
        plain::<Fault>,
        plain::<Refusal>,
        plain::<Proof>,
        copied::<Limits>,
        copied::<Ratio>,
    );
    let _ = (
        copied::<Rule>,
        copied::<Verdict>,
        compared::<Rule>,
        compared::<Verdict>,
    );
    let _ = (
        written::<Rule>,
        written::<Fault>,
        written::<Refusal>,
        written::<Proof>,
        written::<Ratio>,
    );
    assert_eq!(InstanceBuilder::default().build(), Instance::default());
    assert_eq!(Algorithm::default(), Algorithm::Auto);
    assert_eq!(Progress::default().bound, None);
    assert!(Refusal::default().faults.is_empty());
}

#[test]
fn instances_are_built_read_and_written() -> Result<(), Box<dyn Error>> {
    let mut builder = InstanceBuilder::new();
    let a: VertexId = builder.position("a", 0.0, 1.0)?;
    let b: VertexId = builder.vertex("b")?;
    let edge: EdgeId = builder.supply_edge("a", "b", 2)?;
    let pair: DemandId = builder.demand("a", "a", 1)?;
    let open: DemandId = builder.unlimited_demand("a", "b")?;
    let instance: Instance = builder.build();
    let Edge {
        ends,
        capacity,
        unlimited,
        ..
    } = instance.supply()[edge.index()];
    assert_eq!((ends, capacity, unlimited), ([a, b], 2u64, false));
    assert!(
        instance.demands()[pair.index()].is_loop() && instance.demands()[open.index()].unlimited
    );
    assert_eq!(
        (instance.vertex_count(), instance.name(b), b.index()),
        (2, "b", 1)
    );

    let mut text = Vec::new();
    instance.write_edp(&mut text)?;
    assert_eq!(Instance::from_edp(&text)?.digest(), instance.digest());

    let graph = UnGraph::<(), u64>::from_edges([(0, 1, 7)]);
    let converted = Instance::from_petgraph(&graph, |&weight| weight, [(0.into(), 1.into(), 1)])?;
    assert_eq!(converted.supply()[0].capacity, 7);
    Ok(())
}

#[test]
fn the_errors_keep_their_variants() {
    let word = String::new;
    let refused = [
        BuildError::UnwritableName(word()),
        BuildError::AmbiguousNames(word(), word()),
        BuildError::Position(word()),
        BuildError::Capacity(0u64),
        BuildError::TotalCapacity,
        BuildError::UnlimitedLoop(word()),
        BuildError::UnknownNode(0usize),
        BuildError::TooLarge,
    ];
    let unread = [
        EdpErrorKind::Encoding(""),
        EdpErrorKind::Nul,
        EdpErrorKind::UnclosedQuote,
        EdpErrorKind::TextAfterQuote,
        EdpErrorKind::Tag(word()),
        EdpErrorKind::Form(""),
        EdpErrorKind::Capacity(word()),
        EdpErrorKind::Coordinate(word()),
        EdpErrorKind::Count(word()),
        EdpErrorKind::SecondHeader(0usize),
        EdpErrorKind::Miscount("", 0u64, 0u64),
        EdpErrorKind::Empty,
        EdpErrorKind::Invalid(BuildError::TooLarge),
        EdpErrorKind::from(BuildError::TotalCapacity),
    ];
    let unsolved = [
        SolveError::NotPlanar,
        SolveError::BadStart,
        SolveError::Failed,
        SolveError::Bug,
    ];
    let mut messages: HashSet<String> = refused[..4].iter().map(ToString::to_string).collect();
    messages.extend(unread.iter().map(ToString::to_string));
    messages.extend(unsolved.map(|variant| variant(word()).to_string()));
    assert_eq!(messages.len(), 22);

    let EdpError { line, kind, .. } = Instance::from_edp(b"e 1 2\nx").unwrap_err();
    assert_eq!((line, kind), (2usize, EdpErrorKind::Tag("x".into())));
}

#[test]
fn a_solution_is_accepted() -> Result<(), Box<dyn Error>> {
    let instance = Instance::from_edp(K4)?;
    let seen = Arc::new(AtomicBool::new(false));
    let mut options = Options::default();
    (options.time_limit, options.threads, options.seed) =
        (Some(Duration::from_secs(600)), 1usize, 3u64);
    options.interrupt = Arc::new(AtomicBool::new(false));
    let flag = seen.clone();
    options.on_progress(
        move |Progress {
                  phase,
                  value,
                  bound,
                  ..
              }| {
            let _: (&'static str, u64, Option<u64>) = (phase, value, bound);
            flag.store(true, Ordering::Relaxed);
        },
    );
    for algorithm in [Algorithm::Paper, Algorithm::Quarter, Algorithm::Auto] {
        options.algorithm = algorithm;
        options.start = solve(&instance, &options)?.routes().to_vec();
    }
    let solution: Solution = solve(&instance, &options)?;
    assert_eq!(
        (solution.value(), solution.bound(), solution.is_optimal()),
        (1u64, 1u64, true)
    );
    assert!(seen.load(Ordering::Relaxed));
    let route: &Route = BTreeSet::from_iter(solution.routes()).first().unwrap();
    let Route {
        demand,
        edges,
        amount,
        ..
    } = route.clone();
    let _: (DemandId, Vec<EdgeId>, u64) = (demand, edges, amount);
    let path: Vec<VertexId> = route.vertices(&instance);
    let answer = Vec::from_iter(path.iter().map(|&vertex| instance.name(vertex))).join(" ");
    let mut certificate = Vec::new();
    solution.write_certificate(&mut certificate)?;

    let read = check::Instance::read(K4, Limits::DEFAULT).unwrap();
    let digest = check::sha256(read.canonical_text().as_bytes());
    assert_eq!(format!("sha256:{digest}"), instance.digest());
    let half: Ratio = "1/2".parse().unwrap();
    assert!(half.is_reached(1, 2) && Ratio::ZERO.is_reached(0, 9));
    let proof: Proof = check::check_certificate(&read, &certificate, half, true).unwrap();
    let Proof {
        value,
        bound,
        exact_bound,
        laminar,
        flow,
        multicut,
        proved,
        ..
    } = proof.clone();
    let _: (Ratio, Option<Ratio>, Option<u128>, Vec<String>) =
        (exact_bound, flow, multicut, proved);
    assert_eq!(
        (value, bound, laminar, half.to_string().as_str()),
        (1u64, 1u64, true, "1/2")
    );
    assert_eq!(
        check::check_answer(&read, answer.as_bytes(), Some(&proof), half).unwrap(),
        1u64
    );
    assert_eq!(check::check_count(&read, b"1", &proof, half).unwrap(), 1u64);
    Ok(())
}

#[test]
fn a_refusal_keeps_its_parts() {
    let refusal: Refusal = Refusal::new(Rule::Capacity, Some(3), "full");
    let Refusal { faults, hint, .. } = refusal.clone();
    let Fault {
        rule,
        line,
        message,
        ..
    } = faults[0].clone();
    assert_eq!(
        (rule, line, message, hint),
        (
            refusal.rule(),
            Some(3usize),
            "full".to_owned(),
            None::<String>
        )
    );
    let status = |verdict| match verdict {
        Verdict::Rejected => Verdict::Rejected as u8,
        Verdict::Malformed => Verdict::Malformed as u8,
        Verdict::Unjudged => Verdict::Unjudged as u8,
    };
    assert_eq!(
        (
            status(refusal.verdict()),
            status(refusal.excused().verdict())
        ),
        (1, 3)
    );
    assert_eq!(status(Verdict::Malformed), 2);
    assert!(
        Limits(2).allow(2, 1, "things").is_ok() && Limits::DEFAULT.allow(2, 1, "things").is_err()
    );
    assert_eq!(
        (Limits::DEFAULT.0, Limits::FILE_BYTES),
        (1usize, 536_870_912usize)
    );
    assert_eq!(check::printable("a\nbc", 2), "a\\n…");
}

#[test]
fn the_rules_keep_their_ids() {
    use Rule::*;
    let rules = [
        Syntax,
        Instance,
        Repeated,
        UnknownEdge,
        UnknownDemand,
        UnknownVertex,
        Path,
        Simple,
        Capacity,
        DemandCapacity,
        Value,
        OddCut,
        GroupLimit,
        UpperBound,
        Ratio,
        Rotation,
        Planarity,
        Forest,
        JoinCapacity,
        SetDemand,
        JoinWeight,
        Packing,
        ChosenDisjoint,
        JoinSize,
        ChosenSize,
        ChosenValue,
        LaminarMissing,
        FlowCapacity,
        Multicut,
        MulticutRatio,
        NoEdge,
        NoDemand,
        Count,
        Usage,
        BadInput,
        Limit,
        Undecided,
    ];
    for (position, rule) in rules.into_iter().enumerate() {
        let id: &'static str = rule.id();
        assert_eq!(id.replace('-', ""), format!("{rule:?}").to_lowercase());
        assert_eq!(rule as usize, position);
    }
}
