//! Recovery under grmtools: CPCT+ as it comes, which gives up on a file after half a second.

#[path = "../../rust/src/outcomes.rs"]
mod outcomes;

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{Lexeme, RTParserBuilder};
use lrtable::Minimiser;

fn main() {
    let (lex, yacc) = match &*outcomes::language() {
        "lua" => (include_str!("../grammars/lua.l"), include_str!("../grammars/lua.y")),
        "json" => (include_str!("../grammars/json.l"), include_str!("../grammars/json.y")),
        "toml" => (include_str!("../grammars/toml.l"), include_str!("../grammars/toml.y")),
        other => panic!("no grammar for {other}"),
    };
    let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
    let grammar = YaccGrammar::new(kind, yacc).expect("a grammar");
    let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("a table");
    let mut scanner = LRNonStreamingLexerDef::<DefaultLexerTypes>::from_str(lex).expect("a scanner");
    let numbers = grammar.tokens_map().into_iter().map(|(name, token)| (name, token.0)).collect();
    assert_eq!(scanner.set_rule_ids(&numbers), (None, None), "the two files name other tokens");
    let parser = RTParserBuilder::new(&grammar, &table);
    outcomes::print(|text| {
        let (kinds, errors) =
            parser.parse_map(&scanner.lexer(text), &|token| vec![token.tok_id()], &|_, parts| parts.concat());
        (errors.len(), kinds)
    });
}
