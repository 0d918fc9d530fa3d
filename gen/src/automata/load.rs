//! From the text of a `.pda` file to a machine that can run.

use std::path::Path;

use cfg5_gex::Grammar;
use cfg5_gex::internal::pushdown::{Automaton, Pushdown};
use cfg5_gex::internal::tables::{Method, Tables};

use super::builder::Builder;
use super::names::{self};
use super::settings::{SHARED, Settings};
use crate::analysis::sets::Sets;
use crate::diagnostics::{Diagnostics, Problems, Severity};
use crate::resolve::annotations;
use crate::resolve::includes;
use crate::resolve::names::Names;
use crate::source::{FileId, Source, Sources, Span, Spanned};
use crate::syntax::builder::BodyBuilder;
use crate::syntax::transitions::{self as syntax, Line};
use crate::syntax::{Atom, Name, Rule, Statement, reader};
use crate::{pipeline, predictive, scanner};

/// A machine, and the tables that its terminals and actions are in. The diagnostics are those of the file,
/// and then those of its control language.
pub fn load(source: Source) -> (Option<(Pushdown, Tables)>, Vec<Diagnostics>) {
    let (mut sources, mut problems) = (Sources::default(), Problems::default());
    let root = sources.add(source);
    let source = sources.get(root);
    let loaded = includes::is_text(root, source, &mut problems)
        .then(|| resolve(root, &source.text, &mut problems))
        .flatten();
    let file = loaded.as_ref().and_then(|loaded| loaded.2.as_ref());
    let (control, its_diagnostics) = file.and_then(|file| control(source, file, &mut problems)).unzip();
    let is_valid = !problems.has_errors() && control.as_ref().is_none_or(Option::is_some);
    let machine = loaded.filter(|_| is_valid).map(|(automaton, tables, _)| {
        (
            Pushdown {
                automaton,
                grammar: cfg5_gex::internal::grammar(tables.clone()),
                control: control.flatten(),
            },
            tables,
        )
    });
    (machine, [Diagnostics::new(sources, problems)].into_iter().chain(its_diagnostics).collect())
}

fn control(
    automaton: &Source,
    file: &Name,
    problems: &mut Problems,
) -> Option<(Option<Grammar>, Diagnostics)> {
    let path = automaton.path.parent().unwrap_or(Path::new("")).join(&file.value);
    let unreadable = |error| {
        problems
            .add(Severity::Unreadable, Some(file.span), format!("cannot read {}: {error}", path.display()))
            .note("the path is relative to this file");
    };
    let mut source = automaton.reach.read(&path).map_err(unreadable).ok()?;
    // Labels reach it with spaces between them.
    if !reader::has_annotation(&source, "Ignore") && source.bad_encoding.is_none() {
        source =
            Source::new(&path, format!("{}\n@Ignore \" \"\n", source.text).as_bytes()).within(source.reach);
    }
    let product = pipeline::compile(source, reader::read);
    let tables = product.tables.filter(|_| !product.diagnostics.problems.has_errors());
    Some((tables.map(cfg5_gex::internal::grammar), product.diagnostics))
}

fn resolve(root: FileId, text: &str, problems: &mut Problems) -> Option<(Automaton, Tables, Option<Name>)> {
    let lines = syntax::read(root, text, problems);
    let mut builder = Builder {
        automaton: Automaton::default(),
        states: names::Names::new(),
        symbols: names::Names::new(),
        problems,
    };
    // The terminals are found as a grammar's are, so each input stands as a rule, whose name nobody can write.
    let as_rule = |input: &Spanned<Atom>, problems: &mut Problems| {
        let mut body = BodyBuilder::new(input.span);
        body.atom(input.value.clone(), input.span);
        let left = Name { value: String::new(), span: input.span };
        Statement::Rule(Rule { label: None, regulation: None, left, groups: body.finish(problems) })
    };
    let mut statements =
        vec![as_rule(&Spanned { value: Atom::Empty, span: Span::new(root, 0..0) }, builder.problems)];
    let (mut settings, mut transitions) = (Settings::default(), Vec::new());
    for line in lines {
        match line {
            Line::Annotation(annotation) if SHARED.iter().any(|name| annotation.is(name)) => {
                statements.push(Statement::Annotation(annotation))
            }
            Line::Annotation(annotation) => settings.add(&annotation, builder.problems),
            Line::Transition(transition) => {
                statements.push(as_rule(&transition.input, builder.problems));
                transitions.push((transition, statements.len()));
            }
        }
    }
    let annotations = annotations::collect(&statements, builder.problems);
    let mut names = Names::declare(&statements, &annotations, builder.problems);
    builder.automaton.is_top_right = settings.top.as_ref().is_some_and(|side| side.value == "right");
    for ((transition, statement), number) in transitions.iter().zip(1..) {
        let transition = builder.transition(transition, *statement, number, &mut names);
        builder.automaton.transitions.push(transition);
    }
    let control = settings.control.take();
    let automaton = builder.finish(settings, root, transitions.first().map(|first| &first.0.from));
    let Names { grammar, origins, lexicon, .. } = names;
    let (scanner, _) = scanner::build(&grammar, &origins, &lexicon, problems)?;
    let predictions = predictive::table::build(&grammar, &Sets::new(&grammar));
    Some((automaton?, Tables { grammar, scanner, predictions, method: Method::Predictive }, control))
}
