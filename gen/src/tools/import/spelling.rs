//! How each symbol of a yacc grammar is written in cfg5, where two that differ there must still differ.

use std::collections::{BTreeMap, BTreeSet};

use cfg5_gex::internal::text::quoted;

use super::symbols::shown;
use super::yacc::{Losses, Symbol, Yacc};
use crate::support::source::Span;

#[derive(Default)]
pub struct Spellings {
    written: BTreeMap<Symbol, String>,
    /// `@Name`, `@EndOfFile` and `@Trap` lines.
    pub declarations: Vec<String>,
    /// The texts that terminals match.
    pub texts: BTreeSet<String>,
    /// The words that name terminals.
    words: BTreeSet<String>,
    nonterminals: BTreeSet<String>,
}

/// Takes `wanted`, with as many `_` after it as make it new in all of `sets`.
pub fn unique(sets: &mut [&mut BTreeSet<String>], wanted: &str) -> String {
    let mut text = wanted.to_owned();
    while text.is_empty() || sets.iter().any(|set| set.contains(&text)) {
        text.push('_');
    }
    for set in sets {
        set.insert(text.clone());
    }
    text
}

pub fn word(name: &str) -> String {
    name.replace('-', "_")
}

impl Spellings {
    pub fn new(yacc: &Yacc, losses: &mut Losses) -> Self {
        let mut spellings = Self::default();
        for alternative in &yacc.alternatives {
            spellings.add_nonterminal(&alternative.left.value);
        }
        let mut symbols =
            Vec::from_iter(yacc.alternatives.iter().flat_map(|alternative| alternative.symbols()));
        let used = BTreeSet::from_iter(symbols.iter().map(|&(symbol, _)| symbol));
        symbols.extend(yacc.levels.iter().flat_map(|level| &level.1).map(|token| (&token.value, token.span)));
        symbols.extend(yacc.starts.first().map(|start| (&start.value, start.span)));
        // A character has no other text to match, so it chooses first.
        symbols.sort_by_key(|(symbol, _)| !matches!(symbol, Symbol::Character(_)));
        let aliases =
            BTreeMap::from_iter(yacc.aliases.iter().map(|(token, alias)| (token, alias.value.text())));
        for (symbol, span) in symbols {
            if spellings.written.contains_key(symbol) {
                continue;
            }
            if !yacc.is_token(symbol) {
                spellings.add_nonterminal(symbol);
                spellings.declarations.push(format!("@Trap {}", spellings.of(symbol)));
            } else if yacc.end.as_ref() == Some(symbol) {
                spellings.add_end(symbol);
            } else if let Symbol::Name(_) = symbol {
                let alias = aliases.get(symbol).copied().filter(|alias| !alias.is_empty());
                let text = spellings.add_named(symbol, alias, used.contains(symbol));
                if used.contains(symbol) {
                    note_other_text(symbol, alias.unwrap_or(symbol.text()), &text, span, losses);
                }
            } else {
                let text = unique(&mut [&mut spellings.texts], symbol.text());
                note_other_text(symbol, symbol.text(), &text, span, losses);
                spellings.written.insert(symbol.clone(), quoted(&text));
            }
        }
        spellings
    }

    fn add_nonterminal(&mut self, symbol: &Symbol) {
        if !self.written.contains_key(symbol) {
            let written = self.new_nonterminal(&word(symbol.text()));
            self.written.insert(symbol.clone(), written);
        }
    }

    fn add_end(&mut self, symbol: &Symbol) {
        let name = unique(&mut [&mut self.words, &mut self.nonterminals], &terminal_word(symbol));
        self.declarations.push(format!("@EndOfFile {name}"));
        self.written.insert(symbol.clone(), name);
    }

    /// Returns the text that the token matches.
    fn add_named(&mut self, token: &Symbol, alias: Option<&str>, is_used: bool) -> String {
        if let Some(alias) = alias
            && self.texts.insert(alias.into())
        {
            let name = unique(&mut [&mut self.words], &terminal_word(token));
            self.declarations.push(format!("@Name {name} {}", quoted(alias)));
            self.written.insert(token.clone(), name);
            return alias.into();
        }
        let name = self.new_word(&terminal_word(token));
        if is_used {
            // This shows that the word is no mistake. Unlike a quoted text, it still holds beside a `@Lex`.
            self.declarations.push(format!("@Name {name} {name}"));
        }
        self.written.insert(token.clone(), name.clone());
        name
    }

    /// A word that is not declared, and so stands for its own text.
    pub fn new_word(&mut self, wanted: &str) -> String {
        unique(&mut [&mut self.words, &mut self.texts], wanted)
    }

    pub fn new_nonterminal(&mut self, wanted: &str) -> String {
        format!("<{}>", unique(&mut [&mut self.nonterminals], wanted))
    }

    /// `symbol` is in a rule or a level, or is the start.
    pub fn of(&self, symbol: &Symbol) -> &str {
        &self.written[symbol]
    }
}

/// A bare `e` is the empty string.
fn terminal_word(token: &Symbol) -> String {
    if token.text() == "e" { "e_".into() } else { word(token.text()) }
}

fn note_other_text(token: &Symbol, wanted: &str, text: &str, span: Span, losses: &mut Losses) {
    if text != wanted {
        losses.add(&format!("the text of {}, which matches {} instead", shown(token), quoted(text)), span);
    }
}
