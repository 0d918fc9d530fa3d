//! The checked text of the upper editor: a grammar, or an automaton if its name ends in `.pda`.

use std::path::Path;
use std::sync::Arc;

use cfg5_gen::inspect::{self, Problem, Reach, automata};
use serde_json::{Value, json};

use crate::analysis::{Checked, has_errors};
use crate::automata::Kind;
use crate::automata::figure::Figure;
use crate::automata::machine::Machine;
use crate::offsets::Offsets;
use crate::refusal::Refusal;

const LISTED_PROBLEMS: usize = 200;

pub enum Document {
    Grammar(Box<Checked>),
    /// There only if the file has no errors.
    Automaton(Option<Arc<Figure>>),
}

pub fn is_automaton(name: &Path) -> bool {
    name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(automata::EXTENSION))
}

impl Document {
    /// With its summary for the page.
    pub fn grammar(path: &Path, text: &str, reach: Reach, start: Option<&str>) -> (Self, Value) {
        let (inspection, offsets) = (inspect::inspect(path, text, reach), &Offsets::new(text));
        let mut summary = summary(&inspection.problems, inspection.errors, inspection.warnings, offsets);
        let checked = Checked::new(inspection, start);
        summary["outline"] = checked.outline(offsets);
        (Self::Grammar(checked.into()), summary)
    }

    /// With its summary for the page.
    pub fn automaton(path: &Path, text: &str, reach: Reach) -> (Self, Value) {
        let (loaded, mut problems) = automata::load(path, text, reach);
        problems.sort_by_key(|problem| !problem.is_error);
        let errors = problems.partition_point(|problem| problem.is_error);
        let listed = &problems[..problems.len().min(LISTED_PROBLEMS)];
        let mut summary = summary(listed, errors, problems.len() - errors, &Offsets::new(text));
        let machine = loaded.map(|(pushdown, tables)| Machine { pushdown, definition: tables.grammar });
        summary["machine"] = machine.as_ref().map(|machine| machine.pushdown.class()).into();
        (Self::Automaton(machine.map(Figure::of_machine).map(Arc::new)), summary)
    }

    pub fn checked(&self) -> Result<&Checked, Refusal> {
        match self {
            Self::Grammar(checked) => Ok(checked),
            Self::Automaton(_) => Err(Refusal::new(422, "this is an automaton, and no grammar")),
        }
    }

    pub fn figure(&self, kind: Kind) -> Result<Arc<Figure>, Refusal> {
        match (self, kind) {
            (Self::Automaton(figure), Kind::Written) => figure.clone().ok_or_else(has_errors),
            _ => self.checked()?.figure(kind),
        }
    }
}

fn summary(problems: &[Problem], errors: usize, warnings: usize, offsets: &Offsets) -> Value {
    let problem = |problem: &Problem| {
        json!({
            "isError": problem.is_error,
            "message": problem.message,
            "place": problem.place,
            "spans": Value::from_iter(problem.spans.iter().map(|span| offsets.span(span.clone()))),
            "notes": problem.notes,
            "example": problem.example,
        "start": problem.start,
        })
    };
    let problems = Value::from_iter(problems.iter().map(problem));
    json!({ "problems": problems, "errors": errors, "warnings": warnings, "outline": null, "machine": null })
}
