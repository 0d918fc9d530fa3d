//! The expression language: a logos scanner under LALRPOP. It matches bytes, so it checks no UTF-8.

#[path = "../../rust/src/lib.rs"]
mod driver;

use logos::Logos;

lalrpop_util::lalrpop_mod!(expressions);

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false, skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
    #[token("||")] Or,
    #[token("&&")] And,
    #[regex("==|!=|[<>]=?")] Compare,
    #[regex("[+|]")] Sum,
    #[token("-")] Minus,
    #[regex("[*/%&]|<<|>>")] Product,
    #[token("!")] Not,
    #[token("**")] Power,
    #[token("=")] Assign,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenIndex,
    #[token("]")] CloseIndex,
    Bad,
}

fn parse(text: &str) -> Option<usize> {
    let tokens = Token::lexer(text.as_bytes()).map(|token| token.unwrap_or(Token::Bad));
    let mut count = 0;
    expressions::ProgramParser::new().parse(&mut count, tokens).ok()?;
    Some(count)
}

fn main() {
    driver::bench(parse, |count| count);
}
