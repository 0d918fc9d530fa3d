//! The statement language: a logos scanner under recursive descent. It matches bytes, so it checks no UTF-8.

use Token::*;
use logos::{Lexer, Logos};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip r"[ \t\r\n]+", skip br"/\*([^*]|\*+[^*/])*\*+/")]
#[logos(skip(br"//[^\n]*", allow_greedy = true))]
enum Token {
    #[token("let")] Let,
    #[token("if")] If,
    #[token("then")] Then,
    #[token("elseif")] ElseIf,
    #[token("else")] Else,
    #[token("end")] End,
    #[token("while")] While,
    #[token("do")] Do,
    #[token("for")] For,
    #[token("in")] In,
    #[token("function")] Function,
    #[regex("return|print|assert")] Verb,
    #[regex("break|continue")] Jump,
    #[token("import")] Import,
    #[regex("or|and")] Logic,
    #[token("not")] Not,
    #[regex("true|false|nil")] #[regex(r"[0-9]+(\.[0-9]+)?")] Literal,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex(br#""([^"\\\n]|\\[^\n])*""#)] Text,
    #[regex("==|!=|[<>]=?")] Compare,
    #[regex("[+*/%]")] Arithmetic,
    #[token("-")] Minus,
    #[token("=")] Assign,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    Bad,
    Stop,
}

struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    token: Token,
    count: usize,
}

impl Parser<'_> {
    fn next(&mut self) -> bool {
        self.token = self.lexer.next().map_or(Stop, |token| token.unwrap_or(Bad));
        true
    }

    fn take(&mut self, token: Token) -> bool {
        self.token == token && self.next()
    }

    /// Items between commas, and the `)` after them.
    fn list(&mut self, item: impl Fn(&mut Self) -> bool) -> bool {
        if self.take(Close) {
            return true;
        }
        while item(self) {
            if !self.take(Comma) {
                return self.take(Close);
            }
        }
        false
    }

    fn unary(&mut self) -> bool {
        while matches!(self.token, Not | Minus) {
            self.next();
        }
        match self.token {
            Literal | Text => self.next(),
            Name => self.next() && (!self.take(Open) || self.list(Self::expression)),
            Open => self.next() && self.expression() && self.take(Close),
            _ => false,
        }
    }

    /// Only a recogniser, so precedence matters just in that comparisons do not chain.
    fn expression(&mut self) -> bool {
        let mut compared = false;
        while self.unary() {
            match self.token {
                Arithmetic | Minus => {}
                Logic => compared = false,
                Compare if !compared => compared = true,
                _ => return true,
            }
            self.next();
        }
        false
    }

    fn conditional(&mut self) -> bool {
        while self.expression() && self.take(Then) && self.block() {
            if !self.take(ElseIf) {
                return (!self.take(Else) || self.block()) && self.take(End);
            }
        }
        false
    }

    fn body(&mut self) -> bool {
        self.block() && self.take(End)
    }

    fn value(&mut self) -> bool {
        self.expression() && self.take(Semicolon)
    }

    fn assignment_or_call(&mut self) -> bool {
        if self.take(Assign) {
            self.value()
        } else {
            self.take(Open) && self.list(Self::expression) && self.take(Semicolon)
        }
    }

    fn block(&mut self) -> bool {
        loop {
            let name = |parser: &mut Self| parser.take(Name);
            let is_right = match self.token {
                Let => self.next() && name(self) && self.take(Assign) && self.value(),
                If => self.next() && self.conditional(),
                While => self.next() && self.expression() && self.take(Do) && self.body(),
                For => {
                    self.next()
                        && name(self)
                        && self.take(In)
                        && self.expression()
                        && self.take(Do)
                        && self.body()
                }
                Function => self.next() && name(self) && self.take(Open) && self.list(name) && self.body(),
                Verb => self.next() && self.value(),
                Jump => self.next() && self.take(Semicolon),
                Import => self.next() && self.take(Text) && self.take(Semicolon),
                Name => self.next() && self.assignment_or_call(),
                _ => return true,
            };
            if !is_right {
                return false;
            }
            self.count += 1;
        }
    }
}

fn parse(text: &str) -> Option<usize> {
    let mut parser = Parser { lexer: Token::lexer(text.as_bytes()), token: Stop, count: 0 };
    (parser.next() && parser.block() && parser.token == Stop).then_some(parser.count)
}

fn main() {
    cfg5_peers::bench(parse, |count| count);
}
