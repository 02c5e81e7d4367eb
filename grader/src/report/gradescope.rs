//! Gradescope's results.json, which describes one submission.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::gradebook::{Gradebook, Mark};

pub fn write(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    let row = &book.rows[0];
    let results = match row.total() {
        Some(total) => json!({
            "score": total,
            "execution_time": row.time().as_secs(),
            "output": book.suite.title,
            "output_format": "text",
            "test_output_format": "text",
            "test_name_format": "text",
            "stdout_visibility": "hidden",
            "tests": row.marks.iter().map(test).collect::<Value>(),
        }),
        // Any score here would enter the gradebook as if it were the student's.
        None => json!({
            "output": "The autograder failed, and this submission has no score yet. Please tell your teacher.",
            "output_format": "text",
        }),
    };
    super::write_json(&results, out)
}

fn test(mark: &Mark) -> Value {
    json!({
        "name": mark.case.name,
        "name_format": "text",
        "score": mark.points(),
        "max_score": mark.case.points,
        "status": if mark.passed() { "passed" } else { "failed" },
        "output": mark.feedback().join("\n"),
        "output_format": "text",
        "visibility": if mark.case.hidden { "after_published" } else { "visible" },
    })
}
