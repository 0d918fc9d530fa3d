//! Numbers the states and symbols of a `.pda` file, and checks its transitions.

use cfg5_gex::internal::pushdown::{Automaton, Transition};
use cfg5_gex::internal::tables::{Action, Symbol};

use super::numbering::Name::{self, Bracketed, Plain};
use super::numbering::Numbering;
use super::settings::{Acceptance, Settings};
use crate::front_end::resolve::names::Names;
use crate::front_end::resolve::outputs::{self, Place};
use crate::front_end::syntax::transitions as syntax;
use crate::front_end::syntax::{Argument, Atom, Output, strings};
use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Span, Spanned};

pub struct Builder<'a> {
    pub automaton: Automaton,
    pub states: Numbering<Name>,
    pub symbols: Numbering<Name>,
    pub problems: &'a mut Problems,
}

impl Builder<'_> {
    fn name(&mut self, Spanned { value, span }: &Spanned<Atom>) -> Name {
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

    pub fn transition(
        &mut self,
        written: &syntax::Transition,
        statement: usize,
        number: u32,
        names: &mut Names,
    ) -> Transition {
        let input = match &written.input.value {
            Atom::Nonterminal(name) if !names.is_end(name) => {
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

    fn depth(&mut self, output: &Output, popped: usize) -> Option<usize> {
        let Output { name, arguments } = output;
        let depth = match &arguments[..] {
            [Argument::Word(number)] if output.is("depth") => number.value.parse().ok(),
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
    pub fn finish(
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
        match settings.accept.as_ref().map(|way| (way.value, way.span)) {
            Some((Acceptance::Stack, span)) if has_finals => {
                self.problems
                    .error(span, "to accept by empty stack takes no final states")
                    .help("for both, write `@Accept both`");
            }
            Some((Acceptance::State | Acceptance::Both, span)) if !has_finals => {
                self.problems.error(span, "this needs final states").help("name them with `@Final`");
            }
            None if !has_finals && self.symbols.list.is_empty() && !self.problems.has_errors() => {
                self.problems
                    .error(state.span, "an automaton without a stack needs final states")
                    .help("name them with `@Final`");
            }
            way => {
                self.automaton.needs_empty_stack =
                    way.map_or(!has_finals, |(way, _)| way != Acceptance::State)
            }
        }
        self.automaton.parse = settings.parse.map(|parse| parse.value);
        Some(Automaton { states: self.states.list, symbols: self.symbols.list, ..self.automaton })
    }
}
