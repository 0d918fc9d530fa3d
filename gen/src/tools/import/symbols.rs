//! Gives each symbol one name, and checks that it is either a token or a nonterminal.

use std::collections::{BTreeMap, BTreeSet};

use cfg5_gex::internal::text::quoted;

use super::yacc::{Alternative, Losses, Part, Symbol, Yacc};
use crate::support::diagnostics::Problems;
use crate::support::source::Spanned;

/// The tokens that need no declaration, and take no alias.
const BUILT_IN: [&str; 3] = ["error", "YYerror", "YYUNDEF"];

/// `yacc` has a rule.
pub fn resolve(yacc: &mut Yacc, losses: &mut Losses, problems: &mut Problems) {
    yacc.nonterminals.extend(yacc.alternatives.iter().map(|alternative| alternative.left.value.clone()));
    yacc.tokens.extend(BUILT_IN.map(Symbol::named));
    let end = yacc.end.get_or_insert(Symbol::named("YYEOF"));
    yacc.tokens.insert(end.clone());
    yacc.nonterminals.retain(|name| matches!(name, Symbol::Name(_)) && !yacc.tokens.contains(name));

    let mut owners = choose_aliases(yacc, losses);
    owners.insert(Symbol::named("YYerror"), Symbol::named("error"));
    replace(yacc, &owners);
    let mut levelled = BTreeSet::new();
    for (_, tokens) in &mut yacc.levels {
        tokens.retain(|token| levelled.insert(token.value.clone()));
    }
    check_rules(yacc, losses, problems);
    choose_start(yacc, losses, problems);
}

/// The first claim to a string holds, and so does a token's first string. Returns the token of each string.
fn choose_aliases(yacc: &mut Yacc, losses: &mut Losses) -> BTreeMap<Symbol, Symbol> {
    let mut owners = BTreeMap::new();
    let mut aliased = BTreeSet::from(BUILT_IN.map(Symbol::named));
    for (token, alias) in std::mem::take(&mut yacc.aliases) {
        let note = match owners.get(&alias.value) {
            Some(owner) if *owner == token => continue,
            Some(owner) => format!("{} stands for {}", shown(&alias.value), shown(owner)),
            None if aliased.contains(&token) => format!("{} is a token of its own", shown(&alias.value)),
            None => {
                owners.insert(alias.value.clone(), token.clone());
                aliased.insert(token.clone());
                yacc.aliases.push((token, alias));
                continue;
            }
        };
        losses.explain("a second alias or a second use of one, which bison drops too", alias.span, note);
    }
    owners
}

/// A symbol in a message.
pub fn shown(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Name(name) => format!("`{name}`"),
        Symbol::Character(text) => format!("'{}'", text.escape_debug()),
        Symbol::String { text, .. } => quoted(text),
    }
}

fn replace(yacc: &mut Yacc, owners: &BTreeMap<Symbol, Symbol>) {
    let replace = |symbol: &mut Symbol| {
        if let Some(owner) = owners.get(symbol) {
            symbol.clone_from(owner);
        }
    };
    for alternative in &mut yacc.alternatives {
        for part in &mut alternative.body {
            if let Part::Symbol(symbol) = &mut part.value {
                replace(symbol);
            }
        }
        if let Some(prec) = &mut alternative.prec {
            replace(&mut prec.value);
        }
    }
    let levelled = yacc.levels.iter_mut().flat_map(|level| &mut level.1);
    for symbol in levelled.chain(&mut yacc.starts) {
        replace(&mut symbol.value);
    }
}

fn is_declared(yacc: &Yacc, symbol: &Symbol) -> bool {
    !matches!(symbol, Symbol::Name(_)) || yacc.tokens.contains(symbol) || yacc.nonterminals.contains(symbol)
}

fn check_rules(yacc: &Yacc, losses: &mut Losses, problems: &mut Problems) {
    let mut reported = BTreeSet::new();
    for alternative in &yacc.alternatives {
        let Spanned { value: left, span } = &alternative.left;
        if yacc.tokens.contains(left) && reported.insert(left) {
            problems.error(*span, format!("{} is declared as a token, so it cannot have rules", shown(left)));
        }
        for (symbol, span) in alternative.symbols() {
            let Symbol::Name(name) = symbol else { continue };
            if name == "error" {
                losses.add("error recovery: `error` is a terminal like any other", span);
            } else if name == "YYUNDEF" {
                losses.add("unknown tokens: `YYUNDEF` is a terminal like any other", span);
            } else if !is_declared(yacc, symbol) && reported.insert(symbol) {
                problems.error(span, format!("`{name}` is no token, and has no rules"));
            }
        }
    }
}

fn choose_start(yacc: &mut Yacc, losses: &mut Losses, problems: &mut Problems) {
    let mut seen = BTreeSet::new();
    yacc.starts.retain(|start| seen.insert(start.value.clone()));
    let Some((first, others)) = yacc.starts.split_first() else {
        yacc.starts.push(yacc.alternatives[0].left.clone());
        return;
    };
    for start in &yacc.starts {
        // One of several may be a token.
        if !is_declared(yacc, &start.value) || others.is_empty() && yacc.is_token(&start.value) {
            problems.error(start.span, "the start symbol has no rules");
        }
    }
    for other in others {
        let note =
            format!("the grammar starts at {}, as yyparse does; @Main chooses another", shown(&first.value));
        losses.explain("start symbols after the first", other.span, note);
    }
    if yacc.is_token(&first.value) {
        start_with_token(yacc);
    }
}

fn start_with_token(yacc: &mut Yacc) {
    let mut name = String::from("start");
    while is_declared(yacc, &Symbol::named(&name)) {
        name.push('_');
    }
    let left = Spanned { value: Symbol::Name(name), span: yacc.starts[0].span };
    let Spanned { value: token, span } = std::mem::replace(&mut yacc.starts[0], left.clone());
    yacc.nonterminals.insert(left.value.clone());
    let body = vec![Spanned { value: Part::Symbol(token), span }];
    yacc.alternatives.push(Alternative { left, span, body, prec: None });
}
