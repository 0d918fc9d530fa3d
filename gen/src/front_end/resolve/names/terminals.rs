//! Declares the terminals, however they are spelt.

use cfg5_gex::internal::tables::{Bracket, Terminal, TerminalId, TerminalKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Names, rules};
use crate::front_end::resolve::annotations::{Annotations, Ignored, Lexeme};
use crate::front_end::syntax::{Atom, Name, Operand, Statement, strings};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

/// A terminal before it has an id. The order of the variants is the order of the ids.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    End,
    Lexeme(usize),
    Literal(String),
}

/// The atoms of all bodies, in the order written.
fn atoms(statements: &[Statement]) -> Vec<(&Atom, Span)> {
    let mut atoms = Vec::new();
    for (_, rule) in rules(statements) {
        let first = atoms.len();
        for item in rule.items() {
            if let Operand::Atom(atom) = &item.operand.value {
                atoms.push((atom, item.operand.span));
            }
        }
        atoms[first..].sort_by_key(|&(_, span)| span);
    }
    atoms
}

impl<'a> Names<'a> {
    /// Returns the name that `@Name` gives each terminal.
    pub(super) fn declare_words(&mut self, problems: &mut Problems) -> FxHashMap<Key, &'a str> {
        let Annotations { end_of_file, lexemes, aliases, .. } = self.annotations;
        let lexemes = lexemes.iter().enumerate().map(|(index, (name, _))| (name, Key::Lexeme(index)));
        for (name, key) in end_of_file.iter().map(|name| (name, Key::End)).chain(lexemes) {
            self.declare_word(name, key, problems);
        }
        // An alias sees those before it and no others, so they cannot form a cycle.
        let mut names = FxHashMap::default();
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
        if *known != key {
            let error = problems.error(name.span, format!("the terminal {} is declared twice", name.value));
            match *first == name.span {
                true => error.help("this file is included twice: use @Include_once"),
                false => error.also(*first, "also declared here"),
            };
        }
    }

    /// Whether `word` names a terminal, and so is not a literal.
    pub fn is_declared(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    /// `None` if `atom` is not a terminal, or is a malformed one.
    pub fn key(&self, atom: &Atom, span: Span, problems: &mut Problems) -> Option<Key> {
        let text = match atom {
            Atom::Word(word) => match self.words.get(word.as_str()) {
                Some((key, _)) => return Some(key.clone()),
                None => word.clone(),
            },
            Atom::Nonterminal(name) => return self.is_end(name).then_some(Key::End),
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

    /// `None` if the grammar has no use for it.
    pub fn terminal(&self, key: &Key) -> Option<TerminalId> {
        self.terminals.get(key).copied()
    }

    pub(super) fn declare_ignored(&mut self, problems: &mut Problems) {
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

    pub(super) fn declare_terminals(&mut self, aliases: &FxHashMap<Key, &str>, problems: &mut Problems) {
        let Annotations { end_of_file, lexemes, keep_unused, .. } = self.annotations;
        let atoms = atoms(self.statements);
        let uses: Vec<_> =
            atoms.iter().filter_map(|&(atom, span)| Some((self.key(atom, span, problems)?, span))).collect();
        let used: FxHashSet<_> = uses.iter().map(|(key, _)| key).collect();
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
            } else if !self.has_mistakes && !is_ignored && self.words[name.value.as_str()].0 == key {
                let message = format!("no rule uses the lexeme {}, so the scanner drops it", name.value);
                problems.warning(name.span, message).help(match self.grammar.is_contextual {
                    true => "use it or remove it",
                    false => "use it or remove it; @Unaddressed keeps it, to reserve its text",
                });
            }
        }
        for (key, span) in &uses {
            if let Key::Literal(text) = key
                && !self.terminals.contains_key(key)
            {
                add(self, key.clone(), TerminalKind::Literal(text.clone()), None, Some(*span));
            }
        }
    }

    pub(super) fn add_terminal(
        &mut self,
        kind: TerminalKind,
        name: Option<String>,
        span: Option<Span>,
    ) -> TerminalId {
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

    pub(super) fn mark(
        &mut self,
        annotation: &str,
        atoms: &[Spanned<Atom>],
        set: fn(&mut Terminal),
        problems: &mut Problems,
    ) {
        for Spanned { value, span } in atoms {
            match self.key(value, *span, problems).and_then(|key| self.terminal(&key)) {
                Some(id) => set(&mut self.grammar.terminals[id]),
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
}
