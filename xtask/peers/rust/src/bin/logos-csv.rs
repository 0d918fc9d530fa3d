//! CSV: a logos scanner under a loop. It matches bytes, so it checks no UTF-8.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
enum Token {
    #[regex(br#"[^,"\r\n]+|"([^"]|"")*""#)]
    Field,
    #[token(",")]
    Comma,
    #[regex(r"\r?\n")]
    Newline,
}

fn parse(text: &str) -> Option<usize> {
    let (mut lexer, mut count) = (Token::lexer(text.as_bytes()), 0);
    while let Some(mut token) = lexer.next() {
        loop {
            (token == Ok(Token::Field)).then(|| count += 1)?;
            match lexer.next()?.ok()? {
                Token::Comma => token = lexer.next()?,
                Token::Newline => break,
                Token::Field => return None,
            }
        }
    }
    Some(count)
}

fn main() {
    cfg5_peers::bench(parse, |count| count);
}
