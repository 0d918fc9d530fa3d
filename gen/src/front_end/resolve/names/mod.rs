//! Gives every terminal, nonterminal, stack and func its id.

mod terminals;

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{
    Action, Class, Definition, FuncId, Nonterminal, NonterminalId, StackId, Symbol, TerminalId, TerminalKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::terminals::Key;
use super::Origins;
use super::annotations::{Annotations, Declaration, Lexeme};
use crate::front_end::syntax::{Atom, Name, Rule, Statement};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

/// The lexemes that the scanner has, each in order of priority.
#[derive(Default)]
pub struct Lexicon<'a> {
    pub ignored: Vec<(Option<&'a Name>, &'a Lexeme)>,
    pub tokens: Vec<(TerminalId, &'a Lexeme)>,
}

/// The grammar so far, and how to look up what its rules name.
pub struct Names<'a> {
    pub annotations: &'a Annotations,
    statements: &'a [Statement],
    pub grammar: Definition,
    pub origins: Origins,
    pub lexicon: Lexicon<'a>,
    /// The words that name a terminal, with where each was declared.
    words: FxHashMap<&'a str, (Key, Span)>,
    terminals: FxHashMap<Key, TerminalId>,
    nonterminals: BTreeMap<&'a str, NonterminalId>,
    /// Whether something stands in for a mistake, so that what it might have used looks unused.
    pub has_mistakes: bool,
}

pub fn rules(statements: &[Statement]) -> impl Iterator<Item = (usize, &Rule)> {
    statements.iter().enumerate().filter_map(|(index, statement)| match statement {
        Statement::Rule(rule) => Some((index, rule)),
        _ => None,
    })
}

/// Whether a statement that could not be read might have defined `spelling`.
pub fn is_in_broken_text(statements: &[Statement], spelling: &str) -> bool {
    statements.iter().any(|statement| matches!(statement, Statement::Broken(text) if text.contains(spelling)))
}

impl<'a> Names<'a> {
    pub fn declare(
        statements: &'a [Statement],
        annotations: &'a Annotations,
        problems: &mut Problems,
    ) -> Self {
        let grammar = Definition {
            class: Class::ContextFree,
            start: NonterminalId(0),
            other_starts: Vec::new(),
            terminals: Vec::new(),
            nonterminals: Vec::new(),
            rules: Vec::new(),
            ignored: Vec::new(),
            is_contextual: annotations.contextual.is_some(),
            is_bytes: annotations.bytes,
            stacks: distinct(&annotations.stacks),
            funcs: distinct(&annotations.funcs),
            outputs: Vec::new(),
            registers: 0,
            method_is_written: annotations.method.is_some(),
            precedence: Default::default(),
            limits: annotations.limits.clone(),
            names: Default::default(),
        };
        let mut names = Self {
            annotations,
            statements,
            grammar,
            origins: Origins::default(),
            lexicon: Lexicon::default(),
            words: FxHashMap::default(),
            terminals: FxHashMap::default(),
            nonterminals: BTreeMap::new(),
            has_mistakes: problems.has_errors(),
        };
        names.declare_nonterminals(problems);
        let aliases = names.declare_words(problems);
        names.declare_ignored(problems);
        names.declare_terminals(&aliases, problems);
        names.mark("Greedy", &annotations.greedy, |terminal| terminal.greedy = true, problems);
        names.mark("Verbatim", &annotations.verbatim, |terminal| terminal.verbatim = true, problems);
        if let (Some(first), None) = (annotations.verbatim.first(), annotations.contextual) {
            problems.error(first.span, "@Verbatim needs a contextual scanner").help("add `@Contextual`");
        }
        let resolve = |start: &Name| names.nonterminal(&start.value, start.span, problems);
        let starts = Vec::from_iter(annotations.starts.iter().filter_map(resolve));
        if let Some((&first, others)) = starts.split_first() {
            (names.grammar.start, names.grammar.other_starts) = (first, others.into());
        }
        names
    }

    fn declare_nonterminals(&mut self, problems: &mut Problems) {
        let written = rules(self.statements).map(|(_, rule)| (&rule.left, false));
        for (name, trap) in written.chain(self.annotations.traps.iter().map(|name| (name, true))) {
            match self.nonterminals.get(name.value.as_str()) {
                None => {
                    let id = self.add_nonterminal(
                        Nonterminal { name: name.value.clone(), owner: None, trap },
                        name.span,
                    );
                    self.nonterminals.insert(&name.value, id);
                }
                Some(&id) if trap && !self.grammar.nonterminals[id].trap => {
                    let error =
                        problems.error(name.span, format!("the trap <{}> must have no rules", name.value));
                    error.also(self.origins.nonterminals[id], "but it has this one");
                }
                Some(_) => {}
            }
        }
        if let Some(end) = &self.annotations.end_of_file
            && let Some(&id) = self.nonterminals.get(end.value.as_str())
        {
            let message = format!("<{}> names the end of input, so it cannot be a nonterminal", end.value);
            problems.error(self.origins.nonterminals[id], message).also(end.span, "named here");
        }
    }

    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal, span: Span) -> NonterminalId {
        self.grammar.nonterminals.push(nonterminal);
        self.origins.nonterminals.push(span);
        NonterminalId::new(self.grammar.nonterminals.len() - 1)
    }

    pub fn is_in_broken_text(&self, spelling: &str) -> bool {
        is_in_broken_text(self.statements, spelling)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.nonterminals.contains_key(name) || self.is_end(name)
    }

    /// Whether `<name>` is the end of input.
    pub fn is_end(&self, name: &str) -> bool {
        self.annotations.end_of_file.as_ref().is_some_and(|end| end.value == name)
    }

    pub fn nonterminal(&mut self, name: &str, span: Span, problems: &mut Problems) -> Option<NonterminalId> {
        let id = self.nonterminals.get(name).copied();
        self.has_mistakes |= id.is_none();
        if id.is_none() && !self.is_in_broken_text(name) {
            let otherwise = match self.words.contains_key(name) {
                true => format!("{name} is a terminal: write it without angle brackets"),
                false => {
                    format!("add a rule `<{name}> -> ...`, or `@Trap <{name}>` if it has none on purpose")
                }
            };
            let error = problems.error(span, format!("<{name}> is not defined"));
            error.label("no rule has this left side");
            error.suggest(name, self.nonterminals.keys().copied(), |name| format!("<{name}>"), otherwise);
        }
        id
    }

    /// What an atom in the rule at `statement` stands for. The empty string stands for nothing.
    pub fn symbol(
        &mut self,
        atom: &Atom,
        span: Span,
        statement: usize,
        problems: &mut Problems,
    ) -> Option<Symbol> {
        // Malformed terminals were reported when terminals were declared.
        let terminal = self.key(atom, span, &mut Problems::default()).and_then(|key| self.terminal(&key));
        let symbol = match (atom, terminal) {
            (Atom::Empty, _) => return None,
            (_, Some(terminal)) => Some(Symbol::Terminal(terminal)),
            (Atom::Nonterminal(name), _) => self.nonterminal(name, span, problems).map(Symbol::Nonterminal),
            (Atom::Dollar(name), _) => {
                let name = Spanned { value: name.clone(), span };
                let index = user_object(
                    &name,
                    "Func",
                    &self.annotations.funcs,
                    &self.grammar.funcs,
                    statement,
                    problems,
                );
                return index.map(|index| self.action(Action::Call(FuncId::new(index)), span));
            }
            _ => None,
        };
        Some(symbol.unwrap_or_else(|| {
            self.has_mistakes = true;
            let name = if let Atom::Nonterminal(name) = atom { format!("<{name}>") } else { "...".into() };
            Symbol::Terminal(self.add_terminal(TerminalKind::Pattern(String::new()), Some(name), Some(span)))
        }))
    }

    pub fn stack(&self, stack: &Name, statement: usize, problems: &mut Problems) -> Option<StackId> {
        user_object(stack, "Stack", &self.annotations.stacks, &self.grammar.stacks, statement, problems)
            .map(StackId::new)
    }

    /// Notes where `action` is written.
    pub fn action(&mut self, action: Action, span: Span) -> Symbol {
        self.origins.actions.push((action, span));
        Symbol::Action(action)
    }
}

fn distinct(declarations: &[Declaration]) -> Vec<String> {
    let mut seen = FxHashSet::default();
    declarations
        .iter()
        .map(|declared| &declared.name.value)
        .filter(|&name| seen.insert(name))
        .cloned()
        .collect()
}

/// The index in `names` of the stack or func that a rule uses.
fn user_object(
    name: &Name,
    annotation: &str,
    declarations: &[Declaration],
    names: &[String],
    statement: usize,
    problems: &mut Problems,
) -> Option<usize> {
    let (kind, text) = (annotation.to_lowercase(), &name.value);
    match declarations.iter().find(|declared| declared.name.value == *text) {
        None => {
            let otherwise = format!("declare it above this rule with `@{annotation} {text}`");
            let error = problems.error(name.span, format!("the {kind} {text} is not declared"));
            error.suggest(text, names.iter().map(String::as_str), str::to_owned, otherwise);
        }
        Some(declared) if declared.statement > statement => {
            let error = problems.error(name.span, format!("the {kind} {text} is used before it is declared"));
            error.also(declared.name.span, "declared here").help("move the declaration above the rule");
        }
        Some(_) => {}
    }
    names.iter().position(|declared| declared == text)
}
