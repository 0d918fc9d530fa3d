//! BISON--: a right-linear grammar over bytes, with actions in C, becomes C that needs no stack.

mod actions;
mod dot;
mod generator;
mod input;
mod model;
mod moves;
mod output;
mod reader;
mod shortcuts;

use std::path::Path;

use cfg5_gex::internal::tables::Limit;

use self::actions::Actions;
use self::model::{Checked, Model, RESUME};
use self::moves::Moves;
use self::output::Coupling;
use crate::back_end::emit::Language;
use crate::front_end::syntax::loading::is_text;
use crate::support::diagnostics::{Diagnostics, Problems};
use crate::support::source::{FileId, Source, Span};
use crate::tools::c_text;

pub const EXTENSION: &str = "bmm";

#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// `path` is where the code will be written, for `#line`.
    Code {
        main: bool,
        path: Option<&'a Path>,
    },
    Dot,
}

/// The text is `None` if there are errors.
pub fn translate(source: Source, form: Form) -> (Option<String>, Diagnostics) {
    Diagnostics::of_file(source, |file, source, problems| run_passes(file, source, form, problems))
}

fn run_passes(file: FileId, source: &Source, form: Form, problems: &mut Problems) -> Option<String> {
    let program = is_text(file, source, problems).then(|| reader::read(file, &source.text, problems))??;
    output::check(&program.output, problems);
    let (mut actions, start) = (Actions::default(), &program.input[0].name);
    let dft = input::transducer(&program.input, &mut actions, problems)?;
    if dft.transitions.iter().all(Vec::is_empty) {
        problems
            .error(start.span, format!("no input leads from `{}` to a final state", start.value))
            .help("add a rule without a next state");
    }
    let helpers = program.helpers.as_ref();
    if let (Form::Code { main: true, .. }, Some(helpers)) = (form, helpers)
        && helpers.tokens.windows(3).any(|tokens| tokens == ["int", "main", "("])
    {
        let place = Span { end: helpers.span.start, ..helpers.span };
        problems.error(place, "the third part has a `main` of its own").help("leave out --main");
    }
    if problems.has_errors() {
        return None;
    }
    let Form::Code { main, path } = form else { return Some(dot::draw(&dft, &actions, &program.output)) };
    let coupling = Coupling::new(&program);
    let Some(moves) = Moves::new(&dft, &actions, &coupling) else {
        problems.fixed_limit(start.span, Limit::Transducer);
        return None;
    };
    let checked = Checked { source, output: &program.output, helpers, actions, coupling, moves };
    let code = Language::render_built_in(&cfg5_lang::BMM, &Model::new(checked, main));
    let path = c_text::literal(path.map_or(b"<stdout>", |path| path.as_os_str().as_encoded_bytes()));
    let line = |(index, line): (usize, &str)| match line.trim_end() {
        RESUME => format!("#line {} {path}\n", index + 2),
        _ => line.into(),
    };
    Some(code.split_inclusive('\n').enumerate().map(line).collect())
}
