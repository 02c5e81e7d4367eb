//! An assignment with a task for each step of the paper's algorithm, and the model answers to it.
//!
//! `cases` are made from `shapes`, and `model` answers them. The handout, task.md, describes their text, which
//! `case` writes and `read` reads; it gets a worked example with a `picture` for each task.

mod case;
mod cases;
mod duality;
mod model;
mod picture;
mod read;
pub(super) mod shapes;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::folder::{Folder, Seeds};
use crate::generate::random::Random;
use crate::model::error::SolveError;
pub(crate) use case::Case;
use cases::PLANS;

const TASK: &str = include_str!("task.md");

const SETTINGS: &str = r#"title = "Edge-disjoint paths, step by step"

# These hold for every case that does not set its own.
rule = "step"       # all the points for any answer with the property that the paper proves
time_limit = 20     # seconds
memory_limit = 512  # MiB
"#;

/// Each plan gives a visible case, a hidden one, and a sample for the handout, each from a seed of its own.
pub(crate) fn assignment(seeds: Seeds) -> Result<Folder, SolveError> {
    let (mut suite, mut samples) = (Folder::new(SETTINGS), Folder::new(SETTINGS));
    let mut task = TASK.to_owned();
    for example in cases::examples()? {
        let ((step, name), answer) = (example.task.title(), example.solve()?);
        let shown = format!(
            "![The example, and its answer]({name}.svg)\n\nFor this case:\n\n```\n{example}```\n\na right answer is:\n\n```\n{answer}```"
        );
        task = task.replace(&format!("{{example {name}}}"), &shown);
        suite.add(
            format!("handout/{name}.svg"),
            picture::draw(&example, &answer),
        );
        add(
            &mut samples,
            &format!("{step}-{name}-example"),
            &example,
            "points = 0",
        )?;
    }

    let mut randoms = [seeds.visible, seeds.hidden, seeds.sample()].map(Random::new);
    let mut marks = BTreeMap::<u8, (usize, u32)>::new();
    for plan in &PLANS {
        let [visible, hidden, sample] = randoms.each_mut().map(plan.make);
        let (visible, hidden, sample) = (visible?, hidden?, sample?);
        let (step, task) = visible.task.title();
        let name = format!("{step}-{task}-{}", plan.name);
        let settings = |points| format!("points = {points}\nhint = \"{}\"", plan.hint);
        add(&mut suite, &name, &visible, &settings(plan.points))?;
        add(
            &mut suite,
            &format!("{name}-hidden"),
            &hidden,
            &(settings(plan.points) + "\nhidden = true"),
        )?;
        add(&mut samples, &name, &sample, &settings(2 * plan.points))?;
        let (cases, points) = marks.entry(step).or_default();
        (*cases, *points) = (*cases + 2, *points + 2 * plan.points);
    }

    let rows = marks
        .iter()
        .map(|(step, (cases, points))| format!("\n| {step} | {cases} | {points} |"));
    let table = "| step | cases | points |\n|---|--:|--:|".to_owned() + &rows.collect::<String>();
    suite.add("handout/TASK.md", task.replace("{marks}", &table));
    for (name, bytes) in samples.into_files() {
        suite.add(format!("handout/samples/{name}"), bytes);
    }
    Ok(suite)
}

fn add(folder: &mut Folder, name: &str, case: &Case, settings: &str) -> Result<(), SolveError> {
    folder.add(format!("{name}.in"), case.to_string());
    folder.add(format!("{name}.ans"), case.model_answer()?);
    folder.add_to_rubric(name, settings);
    Ok(())
}
