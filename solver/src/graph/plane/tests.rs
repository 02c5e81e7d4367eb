//! Either answer comes with a witness: a rotation that meets Euler's formula, or a Kuratowski subdivision.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;

use super::*;

type Pairs = Vec<(usize, usize)>;

fn instance(vertices: usize, supply: &[(usize, usize)], demands: &[(usize, usize)]) -> Instance {
    let unit = |&(a, b): &(usize, usize)| (a, b, 1);
    Instance::numbered(vertices, supply.iter().map(unit), demands.iter().map(unit))
}

fn grid(rows: usize, columns: usize) -> Pairs {
    let cells = 0..rows * columns;
    let across = cells
        .clone()
        .filter(|cell| cell % columns > 0)
        .map(|cell| (cell - 1, cell));
    across
        .chain(cells.skip(columns).map(|cell| (cell - columns, cell)))
        .collect()
}

fn complete(vertices: usize) -> Pairs {
    (0..vertices)
        .flat_map(|b| (0..b).map(move |a| (a, b)))
        .collect()
}

fn assert_euler(instance: &Instance, plane: &Plane) {
    let edges = all_edges(instance);
    let Embedding {
        rotation,
        boundaries,
        face,
    } = &plane.embedding;
    let mut successor = vec![Dart::default(); 2 * edges.len()];
    for (around, expected) in rotation
        .iter()
        .zip(incidence(instance.vertex_count(), &edges).iter())
    {
        let mut sorted = around.to_vec();
        sorted.sort();
        assert_eq!(sorted, expected);
        (0..around.len())
            .for_each(|at| successor[around[at].index()] = around[(at + 1) % around.len()]);
    }
    assert_eq!(boundaries.items().len(), successor.len());
    assert!(
        boundaries
            .iter()
            .map(|darts| darts.iter().min())
            .is_sorted()
    );
    for (number, darts) in boundaries.iter().enumerate() {
        for (at, &dart) in darts.iter().enumerate() {
            assert_eq!(face[dart].index(), number);
            assert_eq!(
                successor[dart.twin().index()],
                darts[(at + 1) % darts.len()]
            );
        }
    }
    // No component exceeds 2, so the sum over the components decides.
    let mut components = UnionFind::new(instance.vertex_count());
    let tree_edges = edges
        .iter()
        .filter(|[a, b]| components.union(a.index(), b.index()))
        .count();
    let vertices = plane.certificate_rotation().len();
    assert_eq!(
        vertices + plane.face_count(),
        edges.len() + 2 * (vertices - tree_edges)
    );
}

fn assert_subdivision(instance: &Instance, found: &Obstruction) {
    let edges = all_edges(instance);
    let mut seen: BTreeSet<VertexId> = found.branch_vertices.iter().copied().collect();
    let expected = match seen.len() {
        5 => complete(5),
        6 => (0..9).map(|pair| (pair / 3, 3 + pair % 3)).collect(),
        other => panic!("{other} branch vertices"),
    };
    let expected = expected
        .into_iter()
        .map(|(a, b)| [a, b].map(|at| found.branch_vertices[at]));
    assert_eq!(found.paths.len(), expected.len());
    assert_eq!(
        found
            .paths
            .iter()
            .map(|path| path.ends())
            .collect::<BTreeSet<_>>(),
        expected.collect()
    );
    for path in &found.paths {
        assert!(
            path.vertices[1..path.edges.len()]
                .iter()
                .all(|&inner| seen.insert(inner))
        );
        for (step, &edge) in path.vertices.windows(2).zip(&path.edges) {
            assert!(edges[edge] == [step[0], step[1]] || edges[edge] == [step[1], step[0]]);
        }
    }
}

/// Whether G+H is planar, after the witness has been checked.
fn witnessed(instance: &Instance) -> bool {
    match (embed(instance), obstruction(instance)) {
        (Some(plane), None) => assert_euler(instance, &plane),
        (None, Some(found)) => {
            assert_subdivision(instance, &found);
            return false;
        }
        _ => panic!("both witnesses or neither"),
    }
    true
}

#[test]
fn random_multigraphs_have_a_witness() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut planar = 0;
    for _ in 0..6000 {
        let vertices = random.usize(1..16);
        let count = random.usize(0..4 * vertices);
        let pairs: Pairs = (0..count)
            .map(|_| (random.usize(..vertices), random.usize(..vertices)))
            .collect();
        let (supply, demands) = pairs.split_at(random.usize(..=count));
        planar += usize::from(witnessed(&instance(vertices, supply, demands)));
    }
    assert!((1000..5000).contains(&planar), "{planar} planar graphs");
}

#[test]
fn shuffled_meshes_with_stray_edges_have_a_witness() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let (rows, columns) = (random.usize(2..12), random.usize(2..12));
        let vertices = rows * columns;
        let mut pairs = grid(rows, columns);
        pairs.extend(
            (columns..vertices)
                .filter(|cell| cell % columns > 0)
                .map(|cell| (cell - columns - 1, cell)),
        );
        pairs.extend_from_within(..random.usize(..rows));
        random.shuffle(&mut pairs);
        pairs.truncate(random.usize(pairs.len() / 2..=pairs.len()));
        let mut label: Vec<usize> = (0..vertices).collect();
        random.shuffle(&mut label);
        let pairs: Pairs = pairs.iter().map(|&(a, b)| (label[a], label[b])).collect();
        assert!(witnessed(&instance(vertices, &pairs, &[])));
        let stray = [(); 2].map(|()| (random.usize(..vertices), random.usize(..vertices)));
        witnessed(&instance(vertices, &pairs, &stray));
    }
}

#[test]
fn long_graphs_need_no_deep_stack_and_give_short_messages() {
    let length = 20_000;
    assert!(witnessed(&instance(
        length,
        &grid(1, length),
        &[(0, length - 1)]
    )));
    assert!(witnessed(&instance(
        length,
        &(1..length).map(|leaf| (0, leaf)).collect::<Pairs>(),
        &[]
    )));
    let moebius_ladder = instance(
        2 * length,
        &grid(2, length),
        &[(0, 2 * length - 1), (length - 1, length)],
    );
    assert!(!witnessed(&moebius_ladder));
    assert!(obstruction(&moebius_ladder).unwrap().to_string().len() < 1000);
}

#[test]
fn a_subdivision_is_shown_by_name() {
    let pairs = complete(5);
    let mut k5 = instance(5, &pairs[1..], &pairs[..1]);
    k5.names[VertexId::from(1)] = "Bad Ems".into();
    let text = obstruction(&k5).unwrap().to_string();
    let start = "a subdivision of K5 on {1, \"Bad Ems\", 3, 4, 5}, where ~ is a demand:\n  1 ~ \"Bad Ems\"\n  1 - 3\n";
    assert!(text.starts_with(start), "{text}");
}

#[test]
fn the_dual_of_an_unlimited_bridge_is_a_finite_loop() {
    let trillion = 1_000_000_000_000;
    let mut primal = Instance::numbered(
        3,
        [(0, 1, trillion); 2],
        [(1, 2, 2 * trillion), (0, 1, 2 * trillion)],
    );
    primal
        .demands
        .iter_mut()
        .for_each(|demand| demand.unlimited = true);
    let dual = embed(&primal).unwrap().dual_instance(&primal);
    assert_eq!(dual.vertex_count(), 3);
    let demands: Vec<_> = dual
        .demands
        .iter()
        .map(|edge| (edge.is_loop(), edge.unlimited, edge.capacity))
        .collect();
    assert_eq!(
        demands,
        [(true, false, trillion), (false, true, 2 * trillion)]
    );
}
