//! JSON: a logos scanner under recursive descent. It matches bytes, so it checks no UTF-8.

use Token::*;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip r"[ \t\r\n]+")]
enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex(r"true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Scalar,
    #[regex(br#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Str,
}

fn next(lexer: &mut Lexer<Token>) -> Option<Token> {
    lexer.next()?.ok()
}

/// Counts the scalars in the value that starts with `first`.
fn value(lexer: &mut Lexer<Token>, first: Token) -> Option<usize> {
    let close = match first {
        Scalar | Str => return Some(1),
        LBracket => RBracket,
        LBrace => RBrace,
        _ => return None,
    };
    let (mut token, mut count) = (next(lexer)?, 0);
    if token == close {
        return Some(0);
    }
    loop {
        if close == RBrace {
            if token != Str || next(lexer)? != Colon {
                return None;
            }
            token = next(lexer)?;
        }
        count += value(lexer, token)?;
        match next(lexer)? {
            Comma => token = next(lexer)?,
            last => return (last == close).then_some(count),
        }
    }
}

fn parse(text: &str) -> Option<usize> {
    let lexer = &mut Token::lexer(text.as_bytes());
    let first = next(lexer)?;
    value(lexer, first).filter(|_| lexer.next().is_none())
}

fn main() {
    cfg5_peers::bench(parse, |count| count);
}
