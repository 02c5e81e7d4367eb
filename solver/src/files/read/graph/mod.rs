//! An instance from a user's own files, by the rules of docs/input-files.md.
//!
//! Each format is first read into a [`Listing`], which judges nothing. The rules for capacities, arcs and
//! names are then the same for all formats. Each choice that a rule makes becomes a note, and where a file
//! has two readings the fault names the flag that settles it.

mod arcs;
mod capacity;
mod encoding;
mod hints;
#[cfg(test)]
pub(in crate::files) mod tests;
mod vertices;

use std::borrow::Cow;

use typed_index_collections::TiVec;

use super::edp;
use super::fault::{Fault, Result};
use super::formats;
use super::settings::Capacity;
use super::settings::Format;
use super::text::{counted, excerpt};
use crate::files::read::listing::{Link, Links, Listing};
use crate::files::read::settings::{Role, Settings};
use crate::model::builder::InstanceBuilder;
use crate::model::ids::{DemandId, EdgeId};
use crate::model::instance::Instance;
use arcs::Arc;
use vertices::{NodeId, Vertices};

/// The name and the contents of a file.
#[derive(Clone, Copy)]
pub(crate) struct File<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// An instance, and how it was read.
#[derive(Debug)]
pub(crate) struct Loaded {
    pub instance: Instance,
    /// A line for each choice that was made, which starts with the name of its file.
    pub notes: Vec<String>,
    /// Whether the graph's file is an .edp file of this very instance.
    pub is_edp: bool,
    pub origins: Origins,
}

/// Where each supply edge and demand stands in the user's files. Both lists are empty for an .edp file that is
/// taken as it is, whose edges and demands are known by their numbers.
#[derive(Debug, Default)]
#[allow(dead_code)]
pub(crate) struct Origins {
    pub supply: TiVec<EdgeId, Origin>,
    pub demands: TiVec<DemandId, Origin>,
}

/// A row or an element of a file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    /// What the file calls it, in a column or an attribute such as `id`.
    pub id: Option<Box<str>>,
    /// Its line, or its row in a sheet.
    pub line: Option<usize>,
    /// The opposite arc, if the two became one edge.
    pub opposite: Option<Box<Origin>>,
}

impl Origin {
    fn of(link: &Link, opposite: Option<&Link>) -> Self {
        Self {
            id: link.id.clone(),
            line: link.line,
            opposite: opposite.map(|link| Box::new(Self::of(link, None))),
        }
    }
}

/// The outcome of a step, in which a fault has become a message with the name of its file.
type Outcome<T> = std::result::Result<T, String>;

/// Reads a graph, and its demands if they have a file of their own.
pub(crate) fn load(graph: File, demands: Option<File>, settings: &Settings) -> Outcome<Loaded> {
    let mut loader = Loader {
        settings,
        notes: Vec::new(),
    };
    let text = loader.decode(graph)?;
    let format = settings
        .format
        .map_or_else(|| formats::detect(&text, graph.name), Ok)
        .map_err(graph.blame())?;
    if format == Format::Edp && demands.is_none() && !changes_edp(settings) {
        let instance = edp::parse(&text).map_err(|error| graph.blame()(error.into()))?;
        return Ok(Loaded {
            instance,
            notes: Vec::new(),
            is_edp: true,
            origins: Origins::default(),
        });
    }
    let listing =
        formats::read(format, &text, settings.columns.as_ref(), None).map_err(|mut fault| {
            if settings.format.is_none() && format.is_easily_mistaken() {
                fault.message +=
                    &format!(" (the file was read as {format}; --format names another)");
            }
            graph.blame()(fault)
        })?;
    let first_note = loader.notes.len();
    let (instance, origins) = loader.assemble(listing, graph, demands)?;
    let (edges, pairs) = (
        counted(instance.supply.len(), "supply edge"),
        counted(instance.demands.len(), "demand"),
    );
    loader.notes.insert(
        first_note,
        format!("{}: read as {format}: {edges}, {pairs}", graph.name),
    );
    Ok(Loaded {
        instance,
        notes: loader.notes,
        is_edp: false,
        origins,
    })
}

/// Whether the settings can make an .edp file stand for another instance than the checker would read.
fn changes_edp(settings: &Settings) -> bool {
    let Settings {
        capacity,
        demand_capacity,
        opposite_arcs,
        shift,
        encoding,
        ..
    } = settings;
    capacity.is_some()
        || demand_capacity.is_some()
        || opposite_arcs.is_some()
        || shift.is_some()
        || encoding.is_some()
}

impl File<'_> {
    fn blame(self) -> impl Fn(Fault) -> String {
        move |fault| fault.in_file(self.name)
    }
}

struct Loader<'a> {
    settings: &'a Settings,
    notes: Vec<String>,
}

impl Loader<'_> {
    fn note(&mut self, file: File, notes: impl IntoIterator<Item = impl AsRef<str>>) {
        self.notes.extend(
            notes
                .into_iter()
                .map(|note| format!("{}: {}", file.name, note.as_ref())),
        );
    }

    fn decode<'f>(&mut self, file: File<'f>) -> Outcome<Cow<'f, str>> {
        let (text, guess) =
            encoding::decode(file.bytes, self.settings.encoding).map_err(file.blame())?;
        self.note(file, guess);
        Ok(text)
    }

    fn assemble(
        &mut self,
        listing: Listing,
        graph: File,
        separate: Option<File>,
    ) -> Outcome<(Instance, Origins)> {
        let Listing {
            nodes,
            numbers,
            supply,
            mut demands,
            notes,
        } = listing;
        self.note(graph, notes);
        let mut vertices = Vertices::new(nodes, numbers).map_err(graph.blame())?;
        let supply = self
            .supply(&supply, &mut vertices, graph)
            .map_err(graph.blame())?;
        if let Some(file) = separate {
            let replaced = (!demands.rows.is_empty())
                .then(|| format!("its own demands give way to those of {}", file.name));
            self.note(graph, replaced);
            demands = self.read_demands(file, &vertices)?;
        }
        let pairs = separate.unwrap_or(graph);
        let demands = self
            .demands(&mut demands, &mut vertices, pairs)
            .map_err(pairs.blame())?;
        let (names, remark) = vertices.names(self.settings.names);
        self.note(graph, remark);

        // Vertices are met in the order in which the written .edp mentions them, so both give the same solve.
        let mut builder = InstanceBuilder::new();
        for (node, name) in vertices.nodes.iter().zip(&names) {
            if let [Some(x), Some(y)] = node.position {
                builder
                    .position(name, x, y)
                    .map_err(|error| graph.blame()(Fault::at(node.line, error)))?;
            }
        }
        add(&mut builder, Role::Supply, &supply, &names).map_err(graph.blame())?;
        add(&mut builder, Role::Demand, &demands, &names).map_err(pairs.blame())?;
        for (node, name) in vertices.nodes.iter().zip(&names) {
            builder
                .vertex(name)
                .map_err(|error| graph.blame()(Fault::at(node.line, error)))?;
        }
        let origin = |arc: &Arc| Origin::of(arc.link, arc.opposite);
        let origins = Origins {
            supply: supply.iter().map(origin).collect(),
            demands: demands.iter().map(origin).collect(),
        };
        Ok((builder.build(), origins))
    }

    fn supply<'l>(
        &mut self,
        links: &'l Links,
        vertices: &mut Vertices,
        file: File,
    ) -> Result<Vec<Arc<'l>>> {
        let ends = self.ends(links, vertices, Role::Supply)?;
        let mut arcs = self.with_capacities(links, ends, Role::Supply, file)?;
        let merged = arcs::undirect(&mut arcs, self.settings.opposite_arcs)?;
        self.note(file, merged);
        if !vertices.declared {
            self.note(file, hints::suspect_names(vertices));
        }
        Ok(arcs)
    }

    /// The demands of a file in any format: its own demands if it has some, and otherwise its edges.
    fn read_demands(&mut self, file: File, vertices: &Vertices) -> Outcome<Links> {
        let text = self.decode(file)?;
        let shift = self.settings.shift.unwrap_or(0);
        let is_vertex = |word: &str| match hints::shifted(word, shift) {
            Some(number) => vertices.knows(&number),
            None => vertices.knows(word),
        };
        let format = formats::marked(&text)
            .map_err(file.blame())?
            .unwrap_or(Format::Table);
        let Listing {
            supply,
            demands,
            notes,
            ..
        } = formats::read(
            format,
            &text,
            self.settings.demand_columns.as_ref(),
            Some(&is_vertex),
        )
        .map_err(file.blame())?;
        self.note(file, notes);
        Ok(if demands.rows.is_empty() {
            supply
        } else {
            demands
        })
    }

    fn demands<'l>(
        &mut self,
        links: &'l mut Links,
        vertices: &mut Vertices,
        file: File,
    ) -> Result<Vec<Arc<'l>>> {
        if links.rows.is_empty() {
            self.note(
                file,
                ["there are no demands; --demands FILE gives the pairs to connect"],
            );
            return Ok(Vec::new());
        }
        if let Some(shift) = self.settings.shift {
            shift_ends(links, shift)?;
        }
        self.note(file, respell_ends(links, vertices));
        let ends = self.ends(links, vertices, Role::Demand)?;
        self.with_capacities(links, ends, Role::Demand, file)
    }

    fn ends(&self, links: &Links, vertices: &mut Vertices, role: Role) -> Result<Vec<[NodeId; 2]>> {
        let mut end = |link, word: &str| {
            let (found, demands) = match role {
                Role::Supply => (vertices.edge_end(link, word)?, &[][..]),
                Role::Demand => (
                    vertices.demand_end(link, word, self.settings.names)?,
                    &links.rows[..],
                ),
            };
            found.ok_or_else(|| hints::unknown_end(vertices, role, link, word, demands))
        };
        let rows = links.rows.iter();
        rows.map(|link| Ok([end(link, &link.ends[0])?, end(link, &link.ends[1])?]))
            .collect()
    }

    fn with_capacities<'l>(
        &mut self,
        links: &'l Links,
        ends: Vec<[NodeId; 2]>,
        role: Role,
        file: File,
    ) -> Result<Vec<Arc<'l>>> {
        let (capacities, origin) = capacity::assign(links, role, self.settings)?;
        self.note(file, [origin]);
        let arc = |((link, ends), capacity)| Arc {
            link,
            ends,
            capacity,
            opposite: None,
        };
        Ok(links
            .rows
            .iter()
            .zip(ends)
            .zip(capacities)
            .map(arc)
            .collect())
    }
}

fn shift_ends(demands: &mut Links, shift: i32) -> Result<()> {
    for link in &mut demands.rows {
        for end in &mut link.ends {
            let cause = || format!("--shift needs whole numbers, not {:?}", excerpt(end));
            *end = hints::shifted(end, shift).ok_or_else(|| Fault::at(link.line, cause()))?;
        }
    }
    Ok(())
}

/// Gives the graph's spelling to ends that differ from it only in letter case or spacing, and says so.
fn respell_ends(demands: &mut Links, vertices: &Vertices) -> Option<String> {
    let (mut count, mut example) = (0, None);
    for end in demands
        .rows
        .iter_mut()
        .flat_map(|link| &mut link.ends)
        .filter(|end| !vertices.knows(end))
    {
        if let Some(name) = vertices.respelled(end) {
            count += 1;
            example.get_or_insert_with(|| format!("{:?} is {:?}", excerpt(end), excerpt(name)));
            *end = name.to_owned();
        }
    }
    Some(format!(
        "letter case and spacing are ignored in {}: {}",
        counted(count, "name"),
        example?
    ))
}

fn add(
    builder: &mut InstanceBuilder,
    role: Role,
    arcs: &[Arc],
    names: &TiVec<NodeId, String>,
) -> Result<()> {
    for &Arc {
        link,
        ends,
        capacity,
        ..
    } in arcs
    {
        let [u, v] = ends.map(|end| &names[end]);
        let added = match (role, capacity) {
            (Role::Supply, Capacity::Finite(capacity)) => {
                builder.supply_edge(u, v, capacity).map(drop)
            }
            (Role::Supply, Capacity::Unlimited) => {
                return Err(Fault::at(
                    link.line,
                    "only a demand may have the capacity inf: give the edge a number",
                ));
            }
            (Role::Demand, Capacity::Finite(capacity)) => builder.demand(u, v, capacity).map(drop),
            (Role::Demand, Capacity::Unlimited) => builder.unlimited_demand(u, v).map(drop),
        };
        added.map_err(|error| Fault::at(link.line, error))?;
    }
    Ok(())
}
