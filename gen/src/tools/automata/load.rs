//! From the text of a `.pda` file to a machine that can run.

use cfg5_gex::Grammar;
use cfg5_gex::internal::pushdown::{Automaton, Pushdown};
use cfg5_gex::internal::tables::{Method, Tables};

use super::builder::Builder;
use super::numbering::Numbering;
use super::settings::{SHARED, Settings};
use crate::analysis::sets::Sets;
use crate::compiler::pipeline;
use crate::front_end::resolve::collect;
use crate::front_end::resolve::names::Names;
use crate::front_end::syntax::builder::BodyBuilder;
use crate::front_end::syntax::loading::{is_text, read_named};
use crate::front_end::syntax::transitions::{self as syntax, Line};
use crate::front_end::syntax::{Atom, Name, Rule, Statement, reader};
use crate::methods::predictive;
use crate::scanner;
use crate::support::diagnostics::{Diagnostics, Problems};
use crate::support::source::{FileId, Source, Span, Spanned};

/// A machine, and the tables that its terminals and actions are in. The diagnostics are those of the file,
/// and then those of its control language.
pub fn load(source: Source) -> (Option<(Pushdown, Tables)>, Vec<Diagnostics>) {
    let ((loaded, control), diagnostics) = Diagnostics::of_file(source, |root, source, problems| {
        let loaded = is_text(root, source, problems).then(|| resolve(root, &source.text, problems)).flatten();
        let file = loaded.as_ref().and_then(|loaded| loaded.control.as_ref());
        let control = file.and_then(|file| read_named(source, file, problems)).map(control);
        (loaded, control)
    });
    let (control, its_diagnostics) = control.unzip();
    let is_valid = !diagnostics.problems.has_errors() && control.as_ref().is_none_or(Option::is_some);
    let machine = loaded.filter(|_| is_valid).map(|Resolved { automaton, tables, .. }| {
        let grammar = cfg5_gex::internal::grammar(tables.clone());
        (Pushdown { automaton, grammar, control: control.flatten() }, tables)
    });
    (machine, [diagnostics].into_iter().chain(its_diagnostics).collect())
}

struct Resolved {
    automaton: Automaton,
    tables: Tables,
    /// The file of its control language.
    control: Option<Name>,
}

fn control(mut source: Source) -> (Option<Grammar>, Diagnostics) {
    // Labels reach it with spaces between them.
    if !reader::has_annotation(&source, "Ignore") && source.bad_encoding.is_none() {
        source = Source::new(&source.path, format!("{}\n@Ignore \" \"\n", source.text).as_bytes())
            .within(source.reach);
    }
    let product = pipeline::compile(source, reader::read);
    let tables = product.tables.filter(|_| !product.diagnostics.problems.has_errors());
    (tables.map(cfg5_gex::internal::grammar), product.diagnostics)
}

fn resolve(root: FileId, text: &str, problems: &mut Problems) -> Option<Resolved> {
    let lines = syntax::read(root, text, problems);
    let mut builder = Builder {
        automaton: Automaton::default(),
        states: Numbering::new(),
        symbols: Numbering::new(),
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
    let annotations = collect::annotations(&statements, builder.problems);
    let mut names = Names::declare(&statements, &annotations, builder.problems);
    builder.automaton.is_top_right = settings.is_top_right.as_ref().is_some_and(|is_right| is_right.value);
    for ((transition, statement), number) in transitions.iter().zip(1..) {
        let transition = builder.transition(transition, *statement, number, &mut names);
        builder.automaton.transitions.push(transition);
    }
    let control = settings.control.take();
    let automaton = builder.finish(settings, root, transitions.first().map(|first| &first.0.from));
    let Names { grammar, origins, lexicon, .. } = names;
    let (scanner, nfa) = scanner::build(&grammar, &origins, &lexicon, problems)?;
    let predictions = predictive::table::build(&grammar, &Sets::new(&grammar));
    let mut tables = Tables::new(grammar, scanner, predictions, Method::Predictive);
    scanner::ignored::add_scanner(&mut tables, &nfa);
    Some(Resolved { automaton: automaton?, tables, control })
}
