//! From the text of a `.pda` file to a machine that can run.

use std::path::Path;

use cfg5_gex::Grammar;
use cfg5_gex::internal::pushdown::{Automaton, Parse, Pushdown, Transition};
use cfg5_gex::internal::tables::{Action, Method, Symbol, Tables};

use super::names::{self, Name::Bracketed, Name::Plain};
use crate::analysis::sets::Sets;
use crate::diagnostics::{Diagnostics, Problems, Severity};
use crate::resolve::annotations;
use crate::resolve::arguments::Arguments;
use crate::resolve::includes;
use crate::resolve::names::Names;
use crate::resolve::outputs::{self, Place};
use crate::source::{FileId, Source, Sources, Span, Spanned};
use crate::syntax::builder::BodyBuilder;
use crate::syntax::transitions::{self as syntax, Line};
use crate::syntax::{Annotation, Argument, Atom, Name, Output, Rule, Statement, reader, strings};
use crate::{pipeline, predictive, scanner};

/// The annotations of an automaton, each with what follows its name; and those that it shares with a grammar.
const OWN: &[(&str, &str)] = &[
    ("Start", "state, symbol..."),
    ("Final", "state..."),
    ("Accept", "state|stack|both"),
    ("Top", "left|right"),
    ("Parse", "left|right"),
    ("Control", "\"file.cfg5\""),
];
const SHARED: &[&str] = &[
    "Lex",
    "Ignore",
    "Fence",
    "Nested",
    "Fragment",
    "Name",
    "EndOfFile",
    "Unaddressed",
    "Bytes",
    "Stack",
    "Func",
    "Limit",
];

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
    if !source.text.to_lowercase().contains("@ignore") && source.bad_encoding.is_none() {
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
    // The terminals are found as a grammar's are, so each input stands as a rule.
    let as_rule = |input: &Spanned<Atom>, problems: &mut Problems| {
        let mut body = BodyBuilder::new(input.span);
        body.atom(input.value.clone(), input.span);
        let left = Name { value: "automaton".into(), span: input.span };
        Statement::Rule(Rule { label: None, regulation: None, left, groups: body.finish(problems) })
    };
    let mut statements =
        vec![as_rule(&Spanned { value: Atom::Empty, span: Span::new(root, 0..0) }, builder.problems)];
    let (mut settings, mut transitions) = (Settings::default(), Vec::new());
    for line in lines {
        match line {
            Line::Annotation(annotation)
                if SHARED.iter().any(|name| name.eq_ignore_ascii_case(&annotation.name.value)) =>
            {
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

#[derive(Default)]
struct Settings {
    start: Option<Spanned<Vec<Spanned<Atom>>>>,
    finals: Vec<Spanned<Atom>>,
    accept: Option<Name>,
    top: Option<Name>,
    parse: Option<Name>,
    control: Option<Name>,
}

impl Settings {
    fn add(&mut self, annotation: &Annotation, problems: &mut Problems) {
        let Name { value: written, span } = &annotation.name;
        let Some(&(name, usage)) = OWN.iter().find(|(name, _)| name.eq_ignore_ascii_case(written)) else {
            let known = OWN.iter().map(|own| own.0).chain(SHARED.iter().copied());
            let all = format!("an automaton takes @{}", Vec::from_iter(known.clone()).join(", @"));
            problems.error(*span, format!("unknown annotation @{written}")).suggest(
                written,
                known,
                |name| format!("@{name}"),
                all,
            );
            return;
        };
        let arguments = &mut Arguments::new(annotation, usage, problems);
        let choice = |arguments: &mut Arguments| arguments.one_of(&Vec::from_iter(usage.split('|')));
        let is_again = match name {
            "Start" => self
                .start
                .replace(Spanned { value: arguments.many(Arguments::terminal), span: *span })
                .is_some(),
            "Final" => {
                self.finals.extend(
                    arguments
                        .many(Arguments::terminal)
                        .into_iter()
                        .filter(|atom| atom.value != Atom::Character(',')),
                );
                false
            }
            "Accept" => std::mem::replace(&mut self.accept, choice(arguments)).is_some(),
            "Top" => std::mem::replace(&mut self.top, choice(arguments)).is_some(),
            "Parse" => std::mem::replace(&mut self.parse, choice(arguments)).is_some(),
            _ => std::mem::replace(&mut self.control, arguments.text()).is_some(),
        };
        if arguments.end() && is_again {
            problems.error(*span, format!("@{name} is given twice"));
        }
    }
}

struct Builder<'a> {
    automaton: Automaton,
    states: names::Names<names::Name>,
    symbols: names::Names<names::Name>,
    problems: &'a mut Problems,
}

impl Builder<'_> {
    fn name(&mut self, Spanned { value, span }: &Spanned<Atom>) -> names::Name {
        match value {
            Atom::Nonterminal(name) => Bracketed(name.clone()),
            Atom::Word(text) | Atom::SingleQuoted(text) => Plain(text.clone()),
            Atom::Character(character) => Plain(character.to_string()),
            Atom::DoubleQuoted(raw) => Plain(strings::text(raw, *span, self.problems).unwrap_or_default()),
            Atom::Empty => {
                self.problems
                    .error(*span, "`e` stands for nothing, so it is no state")
                    .help("for the letter, write \"e\"");
                Plain(String::new())
            }
            Atom::Dollar(_) | Atom::Broken => Plain(String::new()),
        }
    }

    fn state(&mut self, atom: &Spanned<Atom>) -> usize {
        let name = self.name(atom);
        self.states.number(name.clone(), || name)
    }

    /// With the top first.
    fn stack(&mut self, atoms: &[Spanned<Atom>]) -> Vec<usize> {
        let names: Vec<_> = atoms.iter().map(|atom| self.name(atom)).collect();
        let mut symbols: Vec<_> =
            names.into_iter().map(|name| self.symbols.number(name.clone(), || name)).collect();
        if self.automaton.is_top_right {
            symbols.reverse();
        }
        symbols
    }

    fn transition(
        &mut self,
        written: &syntax::Transition,
        statement: usize,
        number: u32,
        names: &mut Names,
    ) -> Transition {
        let input = match &written.input.value {
            Atom::Nonterminal(name) if !names.is_taken(name) || name == "automaton" => {
                self.problems.error(written.input.span, "the input of a transition is a terminal, or `e`");
                None
            }
            atom => names.symbol(atom, written.input.span, statement, self.problems),
        };
        let action = |Spanned { value, span }: &Spanned<syntax::Action>| match value {
            syntax::Action::Push(stack) => names.stack(stack, statement, self.problems).map(Action::Push),
            syntax::Action::Call(func) => super::construct::action(names.symbol(
                &Atom::Dollar(func.clone()),
                *span,
                statement,
                self.problems,
            )?),
            syntax::Action::Output(output) => {
                outputs::resolve(output, Place { span: *span, statement, rule: number }, names, self.problems)
            }
        };
        Transition {
            actions: written.actions.iter().filter_map(action).collect(),
            label: written.label.as_ref().map(|label| label.value.clone()),
            from: self.state(&written.from),
            input: input.and_then(|symbol| {
                if let Symbol::Terminal(terminal) = symbol { Some(terminal) } else { None }
            }),
            pop: self.stack(&written.pop),
            depth: written.depth.as_ref().and_then(|depth| self.depth(depth, written.pop.len())),
            to: self.state(&written.to),
            push: self.stack(&written.push),
        }
    }

    fn depth(&mut self, Output { name, arguments }: &Output, popped: usize) -> Option<usize> {
        let depth = match &arguments[..] {
            [Argument::Word(number)] if name.value.eq_ignore_ascii_case("depth") => number.value.parse().ok(),
            _ => None,
        };
        if depth.is_none_or(|depth: usize| depth == 0) {
            let error = self.problems.error(name.span, "only `@depth(n)` can stand here, with n from 1 up");
            error.help("actions come at the end of the line");
        } else if popped != 1 {
            self.problems.error(name.span, "a transition with a depth replaces exactly one symbol");
        }
        depth
    }

    /// Without `@Start`, the state of the `first` transition is the start.
    fn finish(
        mut self,
        settings: Settings,
        root: FileId,
        first: Option<&Spanned<Atom>>,
    ) -> Option<Automaton> {
        let used = self.states.list.len();
        let start = settings
            .start
            .as_ref()
            .and_then(|start| start.value.split_first())
            .or(first.map(|state| (state, &[][..])));
        let Some((state, stack)) = start else {
            if !self.problems.has_errors() {
                self.problems
                    .error(Span::new(root, 0..0), "the automaton has no transitions")
                    .help("write one as `from, input -> to`");
            }
            return None;
        };
        let has_comma = stack.first().is_some_and(|comma| comma.value == Atom::Character(','));
        (self.automaton.start, self.automaton.initial) =
            (self.state(state), self.stack(&stack[usize::from(has_comma)..]));
        self.automaton.finals = settings.finals.iter().map(|state| self.state(state)).collect();
        let named = [(self.automaton.start, state)]
            .into_iter()
            .chain(self.automaton.finals.iter().copied().zip(&settings.finals));
        for (_, atom) in named.filter(|&(state, _)| state >= used && used > 0) {
            self.problems.warning(atom.span, "no transition has this state");
        }
        let has_finals = !settings.finals.is_empty();
        match settings.accept.as_ref().map(|way| (way.value.as_str(), way.span)) {
            Some(("stack", span)) if has_finals => {
                self.problems
                    .error(span, "to accept by empty stack takes no final states")
                    .help("for both, write `@Accept both`");
            }
            Some(("state" | "both", span)) if !has_finals => {
                self.problems.error(span, "this needs final states").help("name them with `@Final`");
            }
            None if !has_finals && self.symbols.list.is_empty() && !self.problems.has_errors() => {
                self.problems
                    .error(state.span, "an automaton without a stack needs final states")
                    .help("name them with `@Final`");
            }
            way => self.automaton.needs_empty_stack = way.map_or(!has_finals, |(way, _)| way != "state"),
        }
        self.automaton.parse =
            settings.parse.map(|side| if side.value == "left" { Parse::Left } else { Parse::Right });
        Some(Automaton { states: self.states.list, symbols: self.symbols.list, ..self.automaton })
    }
}
