//! The passes from text to tables, in order.

use std::io;
use std::path::Path;

use cfg5_gex::internal::tables::{Class, Limit, Method, Tables};

use crate::analysis::sets::Sets;
use crate::analysis::{Subject, delimiters, recursion, swallowing, usefulness};
use crate::front_end::notation;
use crate::front_end::resolve::annotations::{Annotations, MethodName, OutputSettings};
use crate::front_end::resolve::names::{self, Names};
use crate::front_end::resolve::{Origins, collect, desugar, includes, macros, regulation};
use crate::front_end::syntax::{FrontEnd, Statement};
use crate::methods::{finite, lr, predictive};
use crate::scanner;
use crate::scanner::Nfa;
use crate::scanner::samples::Samples;
use crate::support::diagnostics::{Diagnostics, Problems, Severity};
use crate::support::source::{FileId, Source, Sources, Span};

/// What the author wrote, and where each part of the tables came from.
#[derive(Default)]
pub struct Written {
    /// With the macros expanded.
    pub statements: Vec<Statement>,
    pub origins: Origins,
    pub is_for_lr: bool,
}

/// What the passes made of a grammar. With errors in `diagnostics` it can be listed but not run.
pub struct Product {
    /// `None` unless the grammar means just what was written.
    pub tables: Option<Tables>,
    /// The scanner's patterns, from which emitted code builds scanners of its own.
    pub patterns: Nfa,
    pub output: OutputSettings,
    pub diagnostics: Diagnostics,
    pub written: Written,
}

pub fn compile_file(path: &Path, front_end: FrontEnd) -> Product {
    Source::read(path).map_or_else(|error| unreadable(path, &error), |source| compile(source, front_end))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Product {
    let mut problems = Problems::default();
    problems.add(Severity::Unreadable, None, format!("cannot read {}: {error}", path.display()));
    Product {
        tables: None,
        patterns: Nfa::default(),
        output: OutputSettings::default(),
        diagnostics: Diagnostics::new(Sources::default(), problems),
        written: Written::default(),
    }
}

/// What is to be made of a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub enum Goal {
    Parser,
    /// Just its rules and scanner, so conflicts do not matter.
    Rules,
    /// What the finite method makes, whichever it asks for.
    Transducer,
}

pub fn compile(source: Source, front_end: FrontEnd) -> Product {
    compile_for(Goal::Parser, source, front_end)
}

pub fn compile_for(goal: Goal, source: Source, front_end: FrontEnd) -> Product {
    let (mut sources, mut problems, mut output, mut written) = Default::default();
    let root = Sources::add(&mut sources, source);
    let (tables, patterns) =
        run_passes(goal, root, front_end, &mut sources, &mut output, &mut written, &mut problems).unzip();
    Product {
        tables,
        patterns: patterns.unwrap_or_default(),
        output,
        diagnostics: Diagnostics::new(sources, problems),
        written,
    }
}

fn run_passes(
    goal: Goal,
    root: FileId,
    front_end: FrontEnd,
    sources: &mut Sources,
    output: &mut OutputSettings,
    written: &mut Written,
    problems: &mut Problems,
) -> Option<(Tables, Nfa)> {
    let as_written = includes::expand(root, front_end, sources, problems)?;
    let annotations = collect::annotations(&as_written, problems);
    output.clone_from(&annotations.output);
    let statements = macros::expand(&as_written, &annotations.limits, problems)?;
    if names::rules(&statements).next().is_none() {
        if !problems.has_errors() {
            problems
                .error(Span::new(root, 0..0), "the grammar has no rules")
                .help("a rule is written `<name> -> body`");
        }
        return None;
    }
    let (limits, deepest) = (&annotations.limits, annotations.limits.get(Limit::Nesting));
    if let Some(span) = names::rules(&statements).find_map(|(_, rule)| rule.group_deeper_than(deepest)) {
        let first = sources.get(span.file).text[span.range()].chars().next().map_or(0, char::len_utf8);
        problems.limit(Span { end: span.start + first, ..span }, Limit::Nesting, limits);
        return None;
    }
    let mut names = Names::declare(&statements, &annotations, problems);
    let labelled = desugar::desugar(&statements, &mut names, problems);
    regulation::regulate(&labelled, &mut names, problems);
    notation::check(&as_written, &names, sources, problems);
    let Names { mut grammar, origins, lexicon, has_mistakes, .. } = names;
    delimiters::mark(&mut grammar);
    let (scanner, nfa) = scanner::build(&grammar, &origins, &lexicon, problems)?;
    // Without a pattern, context has nothing to choose among, and the parsers expect one.
    grammar.is_contextual &= !scanner.patterns.is_empty();
    let is_as_written = !problems.has_errors();

    if grammar.nonterminals.len().saturating_mul(grammar.terminals.len()) > limits.get(Limit::Table) {
        problems
            .limit(origins.nonterminals[grammar.start], Limit::Table, limits)
            .label("it has one for each nonterminal and terminal");
        return None;
    }
    let sets = Sets::new(&grammar);
    usefulness::check(&grammar, &origins, &sets, has_mistakes, problems);
    let (predictions, samples) = (predictive::table::build(&grammar, &sets), &Samples::new(&scanner));
    let subject = Subject {
        grammar: &grammar,
        origins: &origins,
        sources,
        sets: &sets,
        table: &predictions,
        samples,
        wants_examples: !has_mistakes,
    };
    let (name, method) = match goal {
        Goal::Parser => {
            choose_method(subject, &annotations, annotations.method.as_ref().map(|name| name.value), problems)
        }
        Goal::Transducer => choose_method(subject, &annotations, Some(MethodName::Finite), problems),
        Goal::Rules => (MethodName::General, Method::Predictive),
    };
    if !has_mistakes {
        swallowing::check(
            subject,
            &scanner,
            matches!(name, MethodName::Predictive | MethodName::Lr),
            problems,
        );
    }
    *written = Written {
        statements: statements.into_owned(),
        origins,
        is_for_lr: name == MethodName::Lr && grammar.class == Class::ContextFree,
    };
    let mut tables = is_as_written.then(|| Tables::new(grammar, scanner, predictions, method))?;
    scanner::ignored::add_scanner(&mut tables, &nfa);
    Some((tables, nfa))
}

/// Where a method has no tables there are errors, and the predictive ones serve only for listing.
fn choose_method(
    subject: Subject,
    annotations: &Annotations,
    asked: Option<MethodName>,
    problems: &mut Problems,
) -> (MethodName, Method) {
    let Subject { grammar, origins, sets, .. } = subject;
    let written = annotations.method.as_ref();
    let place = (written.map(|name| name.span))
        .or(annotations.conflicts.as_ref().map(|way| way.span))
        .unwrap_or(origins.nonterminals[grammar.start]);
    if asked.is_none() && grammar.class == Class::ContextFree {
        if try_predictive(subject, problems) {
            return (MethodName::Predictive, Method::Predictive);
        }
    } else if asked.is_none_or(|method| method == MethodName::Predictive) {
        predictive::check(subject, problems);
        warn_of_precedence(annotations, &Method::Predictive, problems);
        return (MethodName::Predictive, Method::Predictive);
    }
    let name = asked.unwrap_or(MethodName::Lr);
    let has_empty_loops =
        name != MethodName::General && !recursion::check_loops(grammar, origins, sets, problems).is_empty();
    if let (Some(span), MethodName::General | MethodName::Finite) = (annotations.contextual, name) {
        let error = problems.error(span, "a contextual scanner needs the predictive or the lr method");
        error.also(place, "this method follows several parses at once");
    }
    let method = match name {
        _ if has_empty_loops => None,
        MethodName::General => Some(Method::General),
        MethodName::Finite => {
            finite::build(subject, place, problems).map(|built| Method::Finite(built.into()))
        }
        MethodName::Lr | MethodName::Predictive => {
            lr::build(subject, place, problems).map(|table| Method::Lr(table.into()))
        }
    };
    if let Some(method) = method.as_ref().filter(|_| name != MethodName::Lr) {
        warn_of_precedence(annotations, method, problems);
    }
    (name, method.unwrap_or(Method::Predictive))
}

/// Whether the predictive method suits a grammar that could use another. If not, nothing is reported.
fn try_predictive(subject: Subject, problems: &mut Problems) -> bool {
    let mut faults = Problems::default();
    predictive::check(Subject { wants_examples: false, ..subject }, &mut faults);
    let suits = faults.worst() != Some(Severity::Error);
    if suits {
        problems.append(faults);
    }
    suits
}

fn warn_of_precedence(annotations: &Annotations, method: &Method, problems: &mut Problems) {
    let first = annotations.levels.iter().flat_map(|level| &level.1).map(|atom| atom.span).next();
    if let Some(span) = first.or(annotations.conflicts.as_ref().map(|way| way.span)) {
        problems.warning(span, format!("this does nothing under the {method} method")).note("it is for `lr`");
    }
}
