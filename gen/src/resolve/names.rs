//! Gives every terminal, nonterminal, stack and func its id.

use std::collections::{BTreeMap, HashMap, HashSet};

use cfg5_gex::internal::tables::{
    Action, Bracket, Class, Definition, FuncId, Nonterminal, NonterminalId, StackId, Symbol, Terminal,
    TerminalId, TerminalKind,
};

use super::Origins;
use super::annotations::{Annotations, Declaration, Ignored, Lexeme};
use super::precedence::Member;
use crate::diagnostics::Problems;
use crate::source::{Span, Spanned};
use crate::syntax::{Atom, Name, Operand, Rule, Statement, strings};

/// A terminal before it has an id. The order of the variants is the order of the ids.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    End,
    Lexeme(usize),
    Literal(String),
}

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
    words: HashMap<&'a str, (Key, Span)>,
    terminals: HashMap<Key, TerminalId>,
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

/// The atoms of all bodies, in the order written.
fn atoms(statements: &[Statement]) -> Vec<(&Atom, Span)> {
    let mut atoms = Vec::new();
    for (_, rule) in rules(statements) {
        let first = atoms.len();
        for item in rule.groups.iter().flat_map(|group| group.alternatives.iter().flatten()) {
            if let Operand::Atom(atom) = &item.operand.value {
                atoms.push((atom, item.operand.span));
            }
        }
        atoms[first..].sort_by_key(|&(_, span)| span);
    }
    atoms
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
        };
        let mut names = Self {
            annotations,
            statements,
            grammar,
            origins: Origins::default(),
            lexicon: Lexicon::default(),
            words: HashMap::new(),
            terminals: HashMap::new(),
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
        if let Some(main) = &annotations.main {
            names.grammar.start =
                names.nonterminal(&main.value, main.span, problems).unwrap_or(NonterminalId(0));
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

    /// Returns the name that `@Name` gives each terminal.
    fn declare_words(&mut self, problems: &mut Problems) -> HashMap<Key, &'a str> {
        let Annotations { end_of_file, lexemes, aliases, .. } = self.annotations;
        let lexemes = lexemes.iter().enumerate().map(|(index, (name, _))| (name, Key::Lexeme(index)));
        for (name, key) in end_of_file.iter().map(|name| (name, Key::End)).chain(lexemes) {
            self.declare_word(name, key, problems);
        }
        // An alias sees those before it and no others, so they cannot form a cycle.
        let mut names = HashMap::new();
        for (name, old) in aliases {
            if let Some(key) = self.key(&old.value, old.span, problems) {
                names.entry(key.clone()).or_insert(name.value.as_str());
                self.declare_word(name, key, problems);
            } else if let Atom::Nonterminal(_) = old.value {
                problems.error(old.span, "@Name renames terminals, not nonterminals");
            }
        }
        names
    }

    fn declare_word(&mut self, name: &'a Name, key: Key, problems: &mut Problems) {
        let (known, first) = self.words.entry(&name.value).or_insert((key.clone(), name.span));
        if *known != key && *first == name.span {
            let error = problems.error(name.span, format!("the terminal {} is declared twice", name.value));
            error.help("this file is included twice: use @Include_once");
        } else if *known != key {
            let error = problems.error(name.span, format!("the terminal {} is declared twice", name.value));
            error.also(*first, "also declared here");
        }
    }

    /// `None` if `atom` is not a terminal, or is a malformed one.
    fn key(&self, atom: &Atom, span: Span, problems: &mut Problems) -> Option<Key> {
        let text = match atom {
            Atom::Word(word) => match self.words.get(word.as_str()) {
                Some((key, _)) => return Some(key.clone()),
                None => word.clone(),
            },
            Atom::Nonterminal(name) => {
                return self
                    .annotations
                    .end_of_file
                    .as_ref()
                    .filter(|end| end.value == *name)
                    .map(|_| Key::End);
            }
            Atom::Character(character) => character.to_string(),
            Atom::SingleQuoted(text) => text.clone(),
            Atom::DoubleQuoted(raw) => strings::text(raw, span, problems)?,
            Atom::Dollar(_) | Atom::Empty | Atom::Broken => return None,
        };
        if text.is_empty() {
            problems.error(span, "a literal cannot be empty").help("write `e` for the empty string");
            return None;
        }
        Some(Key::Literal(text))
    }

    fn declare_ignored(&mut self, problems: &mut Problems) {
        let Annotations { ignored, lexemes, .. } = self.annotations;
        for ignored in ignored {
            let (name, lexeme) = match ignored {
                Ignored::Written(lexeme) => (None, Some(lexeme)),
                Ignored::Named(name) => match self.words.get(name.value.as_str()) {
                    Some(&(Key::Lexeme(index), _)) => (Some(&lexemes[index].0), lexemes[index].1.as_ref()),
                    _ => {
                        let known = lexemes.iter().map(|(name, _)| name.value.as_str());
                        let error = problems.error(name.span, format!("no lexeme is called {}", name.value));
                        error.suggest(&name.value, known, str::to_owned, "for a pattern, put it in quotes");
                        continue;
                    }
                },
            };
            self.lexicon.ignored.extend(lexeme.map(|lexeme| (name, lexeme)));
            self.grammar
                .ignored
                .extend(lexeme.map(|lexeme| (name.map(|name| name.value.clone()), lexeme.kind())));
        }
    }

    fn declare_terminals(&mut self, aliases: &HashMap<Key, &str>, problems: &mut Problems) {
        let Annotations { end_of_file, lexemes, keep_unused, .. } = self.annotations;
        let atoms = atoms(self.statements);
        let uses: Vec<_> =
            atoms.iter().filter_map(|&(atom, span)| Some((self.key(atom, span, problems)?, span))).collect();
        let used: HashSet<_> = uses.iter().map(|(key, _)| key).collect();
        let add = |names: &mut Self, key: Key, kind, name: Option<&Name>, span| {
            let name = aliases.get(&key).map(|&alias| alias.into()).or(name.map(|name| name.value.clone()));
            let id = names.add_terminal(kind, name, span);
            names.terminals.insert(key, id);
            id
        };
        add(
            self,
            Key::End,
            TerminalKind::End,
            end_of_file.as_ref(),
            end_of_file.as_ref().map(|name| name.span),
        );
        for (index, (name, lexeme)) in lexemes.iter().enumerate() {
            let key = Key::Lexeme(index);
            let is_ignored =
                self.lexicon.ignored.iter().any(|ignored| ignored.0.is_some_and(|own| own.span == name.span));
            if used.contains(&key) || *keep_unused && !is_ignored {
                let kind = lexeme.as_ref().map_or(TerminalKind::Pattern(String::new()), Lexeme::kind);
                let id = add(self, key, kind, Some(name), Some(name.span));
                self.lexicon.tokens.extend(lexeme.as_ref().map(|lexeme| (id, lexeme)));
            } else if !self.has_mistakes && !is_ignored {
                problems
                    .warning(
                        name.span,
                        format!("no rule uses the lexeme {}, so the scanner drops it", name.value),
                    )
                    .help("use it or remove it; @Unaddressed keeps it, to reserve its text");
            }
        }
        for (key, span) in &uses {
            if let Key::Literal(text) = key
                && !self.terminals.contains_key(key)
            {
                add(self, key.clone(), TerminalKind::Literal(text.clone()), None, Some(*span));
            }
        }
        self.warn_of_misspelt_lexemes(&atoms, problems);
    }

    fn add_terminal(&mut self, kind: TerminalKind, name: Option<String>, span: Option<Span>) -> TerminalId {
        self.grammar.terminals.push(Terminal {
            kind,
            name,
            greedy: false,
            verbatim: false,
            bracket: Bracket::None,
            is_delimiter: false,
        });
        self.origins.terminals.push(span);
        TerminalId::new(self.grammar.terminals.len() - 1)
    }

    /// A misspelt lexeme is a valid literal. Keywords are seldom in mixed case, so that is the sign.
    fn warn_of_misspelt_lexemes(&self, atoms: &[(&Atom, Span)], problems: &mut Problems) {
        let mut seen = HashSet::new();
        for &(atom, span) in atoms {
            let Atom::Word(word) = atom else { continue };
            let is_mixed_case = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
            if !is_mixed_case
                || !(3..40).contains(&word.len())
                || self.words.contains_key(word.as_str())
                || !seen.insert(word)
            {
                continue;
            }
            let lexemes = self.annotations.lexemes.iter().map(|(name, _)| name.value.as_str());
            let is_near =
                |name: &&str| name.len().abs_diff(word.len()) <= 1 && strsim::osa_distance(name, word) == 1;
            if let Some(lexeme) = lexemes.into_iter().find(is_near) {
                problems
                    .warning(span, format!("no lexeme is called {word}, so this matches the text \"{word}\""))
                    .help(format!("did you mean {lexeme}? If the text is meant, put it in quotes"));
            }
        }
    }

    fn mark(
        &mut self,
        annotation: &str,
        atoms: &[Spanned<Atom>],
        set: fn(&mut Terminal),
        problems: &mut Problems,
    ) {
        for Spanned { value, span } in atoms {
            match self.key(value, *span, problems).and_then(|key| self.terminals.get(&key)) {
                Some(&id) => set(&mut self.grammar.terminals[id]),
                None if matches!(value, Atom::Nonterminal(_)) => {
                    problems.error(*span, format!("@{annotation} takes terminals, not nonterminals"));
                }
                None => {
                    problems.warning(
                        *span,
                        format!("no rule uses this terminal, so @{annotation} does nothing for it"),
                    );
                }
            }
        }
    }

    pub(super) fn member(&self, atom: &Spanned<Atom>, problems: &mut Problems) -> Option<Member> {
        let key = self.key(&atom.value, atom.span, problems);
        if key.is_none() && matches!(atom.value, Atom::Nonterminal(_)) {
            problems.error(atom.span, "precedence is for terminals, not nonterminals");
        }
        key.map(|key| {
            self.terminals.get(&key).map_or(Member::Name(format!("{key:?}")), |&id| Member::Terminal(id))
        })
    }

    /// Whether a statement that could not be read might have defined `spelling`.
    pub fn is_in_broken_text(&self, spelling: &str) -> bool {
        self.statements
            .iter()
            .any(|statement| matches!(statement, Statement::Broken(text) if text.contains(spelling)))
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.nonterminals.contains_key(name)
            || self.annotations.end_of_file.as_ref().is_some_and(|end| end.value == name)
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
        let terminal =
            self.key(atom, span, &mut Problems::default()).and_then(|key| self.terminals.get(&key));
        let symbol = match (atom, terminal) {
            (Atom::Empty, _) => return None,
            (_, Some(&terminal)) => Some(Symbol::Terminal(terminal)),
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
    let mut seen = HashSet::new();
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
