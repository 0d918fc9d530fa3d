//! The wording of errors, whichever machine failed. None of this costs anything before a failure.

use crate::cursor::Cursor;
use crate::engine::explain;
use crate::error::{Error, ErrorKind};
use crate::grammar::Grammar;
use crate::input::{Window, first_character};
use crate::outcome::Failure;
use crate::scanner::Lexeme;
use crate::tables::{TerminalId, TerminalKind};
use crate::text::{character_name, listed, quoted, quoted_start};

/// How much of an unexpected token a message quotes.
const QUOTED_CHARACTERS: usize = 40;

/// Where a machine failed.
pub(crate) struct Site<'a> {
    pub grammar: &'a Grammar,
    pub window: &'a Window<'a>,
    pub cursor: Cursor,
}

impl Site<'_> {
    pub fn at(&self, kind: ErrorKind, lexeme: Lexeme, message: String) -> Error {
        Error::at(kind, self.window, lexeme.start..lexeme.end, message)
    }

    /// The error, unless it is a [`rejection`](Self::rejection), for which the machine must say more.
    pub fn fault(&self, failure: Failure) -> Option<Error> {
        let (definition, Cursor { matched, lookahead, .. }) = (&self.grammar.tables.grammar, self.cursor);
        Some(match failure {
            Failure::Stopped(stop) => self.at(ErrorKind::Stopped, matched, stop.to_string()).caused_by(stop),
            Failure::EmptyStack(output, stack) => {
                self.at(ErrorKind::EmptyStack, matched, explain::empty_stack(definition, output, stack))
            }
            Failure::Conflict(one, other) => {
                let (one, other, found) =
                    (definition.rule_name(one), definition.rule_name(other), self.found());
                let message =
                    format!("conflict in the grammar: rules {one} and {other} both apply before {found}");
                self.at(ErrorKind::Conflict, lookahead, message)
                    .help("change their regulation or their first terminals, so that only one can apply")
            }
            Failure::Idle(limit) => {
                let message = format!("limit reached: {limit} steps in a row consumed no input");
                self.at(ErrorKind::Limit, lookahead, message)
                    .help("look for regulated rules that can repeat without reading a terminal")
            }
            Failure::Unexpected | Failure::Blocked => Error::not_utf8(self.window, self.bad_encoding()?),
        })
    }

    /// The lookahead is not one of `expected`. Any `notes` say what regulation had to do with that.
    pub fn rejection(&self, expected: &[TerminalId], mut notes: Vec<String>) -> Error {
        let (definition, lookahead) = (&self.grammar.tables.grammar, self.cursor.lookahead);
        let names: Vec<_> = expected.iter().map(|&terminal| definition.terminal_name(terminal)).collect();
        let mut message = format!("unexpected {}", self.found());
        if !names.is_empty() {
            message += &format!(", expected {}", listed(&names, "or"));
        }
        let kind = match (lookahead.terminal == definition.invalid_terminal(), notes.is_empty()) {
            (true, _) => ErrorKind::Lexical,
            (false, true) => ErrorKind::Syntax,
            (false, false) => ErrorKind::Regulation,
        };
        let unfinished = self.unfinished_token().filter(|_| kind == ErrorKind::Lexical);
        let help = match (expected, &unfinished) {
            (_, Some(_)) => None,
            _ if kind == ErrorKind::Lexical => {
                Some("remove it, or add it to a terminal or to @Ignore".into())
            }
            ([TerminalId::END], _) => Some("remove this and what follows".into()),
            ([_], _) => Some(format!("{} may be missing here", names[0])),
            _ => None,
        };
        notes.extend(unfinished);
        self.at(kind, lookahead, message).explained(names, notes, help)
    }

    fn found(&self) -> String {
        let definition = &self.grammar.tables.grammar;
        let Lexeme { terminal, start, .. } = self.cursor.lookahead;
        match definition.terminals.get(terminal.index()).map(|terminal| &terminal.kind) {
            None => describe_character(self.window, start),
            Some(TerminalKind::Pattern(_)) => {
                let text = quoted_start(
                    self.grammar.token(self.window, self.cursor.lookahead).text(),
                    QUOTED_CHARACTERS,
                );
                format!("{} {text}", definition.terminal_name(terminal))
            }
            Some(_) => definition.terminal_name(terminal),
        }
    }

    /// Where the scanner gave up on a token at `start`, rounded down to the start of a character.
    fn stuck_at(&self, start: usize) -> usize {
        let stuck_at = self.grammar.scanner.attempt(self.window.bytes, start).stuck_at;
        start + self.window.bytes[start..stuck_at].utf8_chunks().next().map_or(0, |chunk| chunk.valid().len())
    }

    /// Finds bytes that are not UTF-8 and that kept the scanner from a token. If they are inside a
    /// comment, its opening has been read as the one or two tokens at the error.
    fn bad_encoding(&self) -> Option<usize> {
        let is_lexical = self.cursor.lookahead.terminal == self.grammar.tables.grammar.invalid_terminal();
        [(self.cursor.matched, false), (self.cursor.lookahead, is_lexical)].into_iter().find_map(
            |(lexeme, is_lexical)| {
                let stuck_at = self.stuck_at(lexeme.start);
                let was_token = lexeme.end > lexeme.start && stuck_at > lexeme.end;
                let is_bad = stuck_at < self.window.bytes.len()
                    && first_character(&self.window.bytes[stuck_at..]).is_none();
                (is_bad && (is_lexical || was_token)).then_some(stuck_at)
            },
        )
    }

    fn unfinished_token(&self) -> Option<String> {
        let stuck_at = self.stuck_at(self.cursor.lookahead.start);
        if stuck_at == self.cursor.lookahead.start {
            None
        } else if stuck_at == self.window.bytes.len() {
            Some("a token starts here, but the input ends before it does".into())
        } else {
            let (character, position) =
                (describe_character(self.window, stuck_at), self.window.position(stuck_at));
            Some(format!("a token starts here, but cannot go on with the {character} at {position}"))
        }
    }
}

fn describe_character(window: &Window, at: usize) -> String {
    let character = first_character(&window.bytes[at..]).unwrap_or(char::REPLACEMENT_CHARACTER);
    let text = quoted(character.encode_utf8(&mut [0; 4]));
    match character_name(character) {
        Some(name) => format!("character {text} ({name})"),
        None => format!("character {text}"),
    }
}
