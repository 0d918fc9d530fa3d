//! How each symbol of a yacc grammar is written in cfg5, where two that differ there must still differ.

use std::collections::{HashMap, HashSet};

use cfg5_gex::internal::text::quoted;

use super::reader::{Symbol, Yacc};

#[derive(Default)]
pub struct Spellings {
    written: HashMap<Symbol, String>,
    /// `@Name` and `@EndOfFile` lines.
    pub declarations: Vec<String>,
    /// The texts that terminals match, and the words that name them.
    pub texts: HashSet<String>,
}

/// `wanted`, with as many `_` after it as make it new.
pub fn unique(taken: &mut HashSet<String>, wanted: &str) -> String {
    let mut text = wanted.to_owned();
    while text.is_empty() || !taken.insert(text.clone()) {
        text.push('_');
    }
    text
}

pub fn word(name: &str) -> String {
    name.replace('-', "_")
}

impl Spellings {
    pub fn new(yacc: &Yacc) -> Self {
        let (mut spellings, mut nonterminals) = (Self::default(), HashSet::new());
        for left in yacc.alternatives.iter().map(|alternative| &alternative.left) {
            let spell = || format!("<{}>", unique(&mut nonterminals, &word(left)));
            spellings.written.entry(Symbol::Name(left.clone())).or_insert_with(spell);
        }
        let owners: HashMap<_, _> =
            yacc.aliases.iter().map(|(token, alias)| (Symbol::String(alias.clone()), token)).collect();
        let bodies = yacc.alternatives.iter().flat_map(|alternative| &alternative.body);
        let mut symbols: Vec<_> = bodies
            .flat_map(|part| &part.value)
            .chain(yacc.levels.iter().flat_map(|level| &level.1))
            .collect();
        // A character has no other text to match, so it chooses first.
        symbols.sort_by_key(|symbol| !matches!(symbol, Symbol::Character(_)));
        for symbol in symbols {
            let token = owners.get(symbol).copied().unwrap_or(symbol);
            let written = spellings
                .written
                .get(token)
                .cloned()
                .unwrap_or_else(|| spellings.terminal(yacc, token, &mut nonterminals));
            spellings.written.extend([(token.clone(), written.clone()), (symbol.clone(), written)]);
        }
        spellings
    }

    fn terminal(&mut self, yacc: &Yacc, token: &Symbol, nonterminals: &mut HashSet<String>) -> String {
        let name = match token {
            Symbol::Character(text) | Symbol::String(text) => return quoted(&unique(&mut self.texts, text)),
            Symbol::Name(name) => name,
        };
        let mut name = if name == "e" { "e_".into() } else { word(name) };
        if yacc.end.as_ref() == Some(token) || name == "YYEOF" && yacc.end.is_none() {
            name = unique(&mut self.texts, &unique(nonterminals, &name));
            self.declarations.push(format!("@EndOfFile {name}"));
            return name;
        }
        name = unique(&mut self.texts, &name);
        let alias = yacc.aliases.get(token).filter(|alias| !alias.is_empty());
        if let Some(alias) = alias.filter(|&alias| self.texts.insert(alias.clone())) {
            self.declarations.push(format!("@Name {name} {}", quoted(alias)));
        }
        name
    }

    pub fn of(&self, symbol: &Symbol) -> Option<&str> {
        self.written.get(symbol).map(String::as_str)
    }
}
