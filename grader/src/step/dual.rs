//! Step 1: the faces of an embedding, and the planar dual (Section 2.2).

use super::Task;
use super::fault::{Fault, Result};
use super::graph::Graph;
use super::lines::Lines;
use super::rotation::{self, Dart, Walks};
use crate::text::count;

struct Dual {
    graph: Graph,
    walks: Walks,
}

pub(super) fn read(graph: Graph, lines: &mut Lines) -> Result<Box<dyn Task>> {
    let walks = rotation::read(&graph, lines)?;
    Ok(Box::new(Dual { graph, walks }))
}

impl Task for Dual {
    /// Either turn gives the faces. If neither fits, the one that fits for longer is the one that was meant.
    fn judge(&self, output: &[u8]) -> Result<String> {
        self.judge_with(&self.walks.forward, output)
            .or_else(|forward| {
                let progress = |fault: &Fault| fault.line().unwrap_or(usize::MAX);
                self.judge_with(&self.walks.backward, output)
                    .map_err(|backward| {
                        if progress(&backward) > progress(&forward) {
                            backward
                        } else {
                            forward
                        }
                    })
            })
    }
}

impl Dual {
    fn judge_with(&self, next: &[Dart], output: &[u8]) -> Result<String> {
        let mut lines = Lines::new(output);
        let mut face_of = vec![None; next.len()];
        let mut faces = 0;
        while let Some(record) = lines.next_if("face") {
            let darts = record.numbers("darts", 0..=next.len() - 1)?;
            if darts.is_empty() {
                return Err(record.malformed("a face has at least one dart"));
            }
            for (&dart, &after) in darts.iter().zip(darts.iter().cycle().skip(1)) {
                if next[dart] != after {
                    let vertex = self.graph.ends[dart / 2][1 - dart % 2] + 1;
                    let message = format!(
                        "dart {dart} leads to vertex {vertex}, where its face goes on with dart {}, not {after}",
                        next[dart]
                    );
                    return Err(record.wrong("face-walk", message));
                }
                if let Some(earlier) = face_of[dart].replace(faces) {
                    let message = format!("dart {dart} is already in face {}", earlier + 1);
                    return Err(record.wrong("repeated", message));
                }
            }
            faces += 1;
        }
        let mut duals = Vec::new();
        for _ in self.graph.edges() {
            duals.extend(lines.next_if("dual"));
        }
        lines.finish("expected the lines `face`, then one line `dual` for each edge")?;
        let Some(face_of) = face_of.iter().copied().collect::<Option<Vec<_>>>() else {
            let dart = face_of.iter().take_while(|face| face.is_some()).count();
            let message = format!(
                "dart {dart}, of {}, is in no face",
                self.graph.show(dart / 2)
            );
            let fault = Fault::wrong("face-missing", message);
            let lacks_one = self.graph.vertices + faces == self.graph.ends.len() + 1;
            return Err(if lacks_one {
                fault.because("one face is missing; the outer face counts too")
            } else {
                fault
            });
        };

        for (edge, record) in duals.iter().enumerate() {
            let [left, right] = [face_of[2 * edge], face_of[2 * edge + 1]];
            let given = record.pair("faces", faces)?;
            if given != [left, right] && given != [right, left] {
                let fault = record.wrong(
                    "dual-edge",
                    format!(
                        "{} lies between faces {} and {}, not {} and {}",
                        self.graph.show(edge),
                        left + 1,
                        right + 1,
                        given[0] + 1,
                        given[1] + 1
                    ),
                );
                return Err(if left == right {
                    fault.because("the dual edge of a bridge is a loop")
                } else {
                    fault
                });
            }
        }
        if duals.len() < self.graph.ends.len() {
            return Err(Fault::wrong(
                "dual-edge",
                format!("{} has no line `dual`", self.graph.show(duals.len())),
            ));
        }
        Ok(format!("{} and their dual edges", count(faces, "face")))
    }
}
