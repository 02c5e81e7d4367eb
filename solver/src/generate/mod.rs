//! Seeded families of instances, the constructions of the paper, and a grading suite.
//!
//! A recipe gives the same instance on every platform: the random numbers come from a fixed generator, points
//! have whole coordinates, geometry is decided exactly, and every list is put in a canonical order.

mod constructions;
mod lakes;
mod meshes;
pub(crate) mod pairs;
mod random;
pub(crate) mod suite;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::RangeInclusive;

use clap::ValueEnum;

use crate::model::certificate::MAX_NUMBER;
use crate::model::instance::Instance;
use random::Random;

/// The most vertices that a recipe may ask for, which keeps a slip of the finger from exhausting memory.
const MAX_VERTICES: usize = 20_000_000;

/// A kind of instance. The descriptions are the command's help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Family {
    /// A square grid; a share of its edges (0.25) are demands
    Grid,
    /// The Delaunay triangulation of random points; a share of its edges (0.35) are demands
    Delaunay,
    /// The dual of a triangulation, of degree at most 3; a share of its edges (0.18) are demands
    Cubic,
    /// As delaunay, with capacities from 1 to 1000
    Weighted,
    /// A grid with four large holes and nested demands across them, so that paths are long
    Lakes,
    /// A square grid with random pairs; G+H is seldom planar
    Mesh,
    /// A Delaunay triangulation with random pairs; G+H is seldom planar
    DelaunayPairs,
    /// K4 with a perfect matching as its demands: optimum 1, LP 2
    K4Matching,
    /// K4 with the edges at one vertex as its demands: NonNegativeCycles has optimum 1, LP 3/2
    K4Star,
    /// SIZE copies of k4-matching glued at single vertices: optimum SIZE, LP twice that
    K4Chain,
    /// The reduction from vertex cover in a random planar graph on SIZE vertices to NonNegativeCycles
    VertexCover,
    /// SIZE pairs of which every two must cross: optimum 1, LP SIZE/2
    Wall,
}

impl Family {
    /// The sizes that make sense, and the one to use if none is given.
    fn sizes(self) -> (RangeInclusive<usize>, usize) {
        match self {
            Self::Grid | Self::Mesh => (3..=MAX_VERTICES, 400),
            Self::Delaunay | Self::Weighted | Self::DelaunayPairs => (3..=MAX_VERTICES, 400),
            Self::Cubic => (8..=MAX_VERTICES, 400),
            Self::Lakes => (36..=MAX_VERTICES, 1600),
            Self::K4Matching | Self::K4Star => (4..=4, 4),
            Self::K4Chain => (1..=MAX_VERTICES / 3, 10),
            Self::VertexCover => (2..=MAX_VERTICES / 16, 6),
            Self::Wall => (2..=MAX_VERTICES.isqrt(), 6),
        }
    }

    /// Whether the instance is made for its known optimum, which other capacities would spoil.
    fn is_construction(self) -> bool {
        matches!(
            self,
            Self::K4Matching | Self::K4Star | Self::K4Chain | Self::VertexCover | Self::Wall
        )
    }

    /// The instance with the family's own share and capacities.
    #[cfg(test)]
    pub fn instance(self, size: usize, seed: u64) -> Instance {
        Recipe::new(self, size, seed)
            .build()
            .expect("the size suits the family")
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(
            self.to_possible_value()
                .expect("no family is hidden")
                .get_name(),
        )
    }
}

/// The capacities of generated demands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DemandCapacity {
    /// Uniform from 1 to this number.
    UpTo(u64),
    /// `inf`.
    Unlimited,
}

/// All that determines an instance. `None` stands for the family's own choice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub family: Family,
    /// About the number of vertices, unless the family says otherwise.
    pub size: Option<usize>,
    pub seed: u64,
    /// The probability that an edge is a demand; with random pairs, the number of pairs for each vertex.
    pub share: Option<f64>,
    /// The number of random pairs. They take the place of the family's own demands.
    pub pairs: Option<usize>,
    /// Capacities are uniform from 1 to this number, which is positive.
    pub capacity: Option<u64>,
    /// Overrides `capacity` for the demands.
    pub demand_capacity: Option<DemandCapacity>,
}

/// Why a recipe gives no instance.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum RecipeError {
    #[error("--size is {size}, but the {family} family needs a size from {} to {}", .sizes.start(), .sizes.end())]
    Size {
        family: Family,
        size: usize,
        sizes: RangeInclusive<usize>,
    },
    #[error("--pairs is {0}, but at most {MAX_VERTICES} pairs can be generated")]
    Pairs(usize),
    #[error("{option} does not apply to the {family} family")]
    Inapplicable {
        family: Family,
        option: &'static str,
    },
    #[error(
        "the capacities sum to more than 2^53, which an instance may not; lower --capacity, --size or --pairs"
    )]
    TotalCapacity,
    #[error("the graph's edges have fewer than two ends, so no pair can be drawn")]
    NoPair,
    #[error(
        "demand {0} has capacity inf, which a supply edge cannot have; leave out --demands-as-supply"
    )]
    UnlimitedSupply(usize),
}

impl Recipe {
    /// The recipe with the family's own share and capacities.
    pub fn new(family: Family, size: usize, seed: u64) -> Self {
        Self {
            family,
            size: Some(size),
            seed,
            share: None,
            pairs: None,
            capacity: None,
            demand_capacity: None,
        }
    }

    /// Makes the instance, in near-linear time. Its shape does not depend on the capacities asked for.
    pub fn build(&self) -> Result<Instance, RecipeError> {
        let size = self.checked_size()?;
        let random = &mut Random::new(self.seed);
        let share = |default| self.share.unwrap_or(default);
        let pairs = |graph: &Sketch| {
            self.pairs
                .unwrap_or(((share(0.1) * graph.points.len() as f64).round() as usize).max(1))
        };
        let with_demands = |graph: Sketch, usual, random: &mut Random| match self.pairs {
            Some(pairs) => graph.with_pairs(pairs, random),
            None => graph.with_share(share(usual), random),
        };
        let sketch = match self.family {
            Family::Grid => with_demands(meshes::grid(size), 0.25, random),
            Family::Delaunay | Family::Weighted => {
                with_demands(meshes::delaunay(size, random), 0.35, random)
            }
            Family::Cubic => with_demands(meshes::cubic(size, random), 0.18, random),
            Family::Lakes => match (lakes::lakes(size, random), self.pairs) {
                (graph, Some(pairs)) => graph.with_pairs(pairs, random),
                (graph, None) => graph,
            },
            Family::Mesh | Family::DelaunayPairs => {
                let is_grid = self.family == Family::Mesh;
                let graph = if is_grid {
                    meshes::grid(size)
                } else {
                    meshes::delaunay(size, random)
                };
                let pairs = pairs(&graph);
                graph.with_pairs(pairs, random)
            }
            Family::K4Matching => constructions::k4_chain(1),
            Family::K4Star => constructions::k4_star(),
            Family::K4Chain => constructions::k4_chain(size),
            Family::Wall => constructions::wall(size),
            Family::VertexCover => {
                return Ok(constructions::vertex_cover(&meshes::sparse(size, random)));
            }
        };
        self.with_capacities(sketch.into_instance(), random)
    }

    /// The size to use, once every option is known to suit the family.
    fn checked_size(&self) -> Result<usize, RecipeError> {
        let family = self.family;
        let misfits = [
            (
                "--share",
                self.share.is_some() && (family.is_construction() || family == Family::Lakes),
            ),
            ("--pairs", self.pairs.is_some() && family.is_construction()),
            (
                "--capacity",
                self.capacity.is_some() && family.is_construction(),
            ),
            (
                "--demand-capacity",
                self.demand_capacity.is_some() && family.is_construction(),
            ),
        ];
        if let Some(&(option, _)) = misfits.iter().find(|(_, misfit)| *misfit) {
            return Err(RecipeError::Inapplicable { family, option });
        }
        if let Some(pairs) = self.pairs.filter(|&pairs| pairs > MAX_VERTICES) {
            return Err(RecipeError::Pairs(pairs));
        }
        let (sizes, default) = family.sizes();
        let size = self.size.unwrap_or(default);
        if sizes.contains(&size) {
            Ok(size)
        } else {
            Err(RecipeError::Size {
                family,
                size,
                sizes,
            })
        }
    }

    fn with_capacities(
        &self,
        mut instance: Instance,
        random: &mut Random,
    ) -> Result<Instance, RecipeError> {
        let most = self.capacity.unwrap_or(if self.family == Family::Weighted {
            1000
        } else {
            1
        });
        let mut total = 0;
        let mut draw = |most| {
            let capacity = 1 + random.below(most);
            total += capacity;
            if total <= MAX_NUMBER {
                Ok(capacity)
            } else {
                Err(RecipeError::TotalCapacity)
            }
        };
        for edge in &mut instance.supply {
            edge.capacity = draw(most)?;
        }
        match self.demand_capacity.unwrap_or(DemandCapacity::UpTo(most)) {
            DemandCapacity::Unlimited => instance.lift_demand_limits(),
            DemandCapacity::UpTo(most) => {
                for demand in &mut instance.demands {
                    demand.capacity = draw(most)?;
                }
            }
        }
        Ok(instance)
    }
}

/// The arguments of `edp gen` that give this recipe.
impl fmt::Display for Recipe {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let size = self.size.unwrap_or(self.family.sizes().1);
        write!(
            formatter,
            "{} --size {size} --seed {}",
            self.family, self.seed
        )?;
        let demand_capacity = self.demand_capacity.map(|capacity| match capacity {
            DemandCapacity::UpTo(most) => most.to_string(),
            DemandCapacity::Unlimited => "inf".to_owned(),
        });
        let options = [
            ("share", self.share.map(|share| share.to_string())),
            ("pairs", self.pairs.map(|pairs| pairs.to_string())),
            ("capacity", self.capacity.map(|most| most.to_string())),
            ("demand-capacity", demand_capacity),
        ];
        let mut given = options
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)));
        given.try_for_each(|(name, value)| write!(formatter, " --{name} {value}"))
    }
}

/// A position with whole coordinates.
type Point = [i64; 2];

/// A drawn instance without capacities, whose edges join indices into `points`.
#[derive(Debug, Default)]
struct Sketch {
    points: Vec<Point>,
    supply: Vec<[usize; 2]>,
    demands: Vec<[usize; 2]>,
}

impl Sketch {
    /// Adds a vertex.
    fn vertex(&mut self, point: Point) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    /// Turns each supply edge into a demand with the given probability, which leaves G+H as it is.
    fn with_share(mut self, share: f64, random: &mut Random) -> Self {
        (self.demands, self.supply) = self.supply.iter().partition(|_| random.chance(share));
        self
    }

    /// Replaces the demands by random pairs of vertices that have a supply edge.
    fn with_pairs(mut self, count: usize, random: &mut Random) -> Self {
        let mut ends = self.supply.concat();
        ends.sort_unstable();
        ends.dedup();
        self.demands = pairs::draw(&ends, count, random);
        self
    }

    /// The instance with unit capacities. Vertices without an edge are dropped, and the others named from 1.
    fn into_instance(self) -> Instance {
        let mut used = vec![false; self.points.len()];
        for &end in self.supply.iter().chain(&self.demands).flatten() {
            used[end] = true;
        }
        let mut positions = Vec::new();
        let mut numbers = Vec::with_capacity(used.len());
        for (point, used) in self.points.iter().zip(used) {
            numbers.push(positions.len());
            if used {
                positions.push(Some(point.map(|coordinate| coordinate as f64)));
            }
        }
        let unit = |&[a, b]: &[usize; 2]| (numbers[a], numbers[b], 1);
        let mut instance = Instance::numbered(
            positions.len(),
            self.supply.iter().map(unit),
            self.demands.iter().map(unit),
        );
        instance.positions = positions.into();
        instance
    }
}
