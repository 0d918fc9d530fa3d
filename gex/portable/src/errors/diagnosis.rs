//! Works out an error from the state that the machine failed in.

use crate::NONE;
use crate::errors::expected::{expected_phrase, is_among};
use crate::errors::messages::{
    byte_phrase, character_phrase, conflict_help, conflict_message, encoding_help, encoding_message,
    idle_help, idle_message, large_tree_message, lexeme_phrase, missing_help, surplus_help, unclosed_help,
    unclosed_message, unexpected_message, utf16_help,
};
use crate::errors::report::{
    KIND_CONFLICT, KIND_EMPTY_STACK, KIND_ENCODING, KIND_LEXICAL, KIND_LIMIT, KIND_REGULATION, KIND_STOPPED,
    KIND_SYNTAX,
};
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{
    BLOCKED, CONFLICT, DIFFERS, EMPTY_STACK, Machine, STOPPED, TOO_DEEP, TOO_IDLE, TOO_LARGE, TOO_LONG,
};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme, START_STATE};
use crate::scanner::patterns::{PATTERN_KEYWORD, candidates_at};
use crate::text::position::{Place, place_near, place_of};
use crate::text::quoting::quoted;
use crate::text::unicode::{character_at, character_length, first_byte, has_utf16_mark, valid_end};

const LIMIT_OF_STACK: usize = 0;
const LIMIT_OF_TOKEN: usize = 1;
const LIMIT_OF_IDLE_STEPS: usize = 2;

/// How far the scanner can get from the start of a token.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// Where it gave up, or `NONE` if that cannot be what is wrong.
    pub stuck_at: usize,
    /// The pattern that opens there and is never closed, or `NONE`.
    pub unclosed: usize,
}

#[cold]
pub fn describe_character(grammar: &Grammar, input: &[u8], at: usize) -> Vec<u8> {
    let length = character_length(input, at);
    if length == 0 {
        return byte_phrase(input[at]);
    }
    let character = character_at(input, at, length);
    for index in 0..grammar.named_characters.len() {
        if grammar.named_characters[index] == character {
            return character_phrase(&input[at..at + length], &grammar.character_names[index]);
        }
    }
    character_phrase(&input[at..at + length], b"")
}

#[cold]
pub fn describe_token(grammar: &Grammar, input: &[u8], token: Lexeme) -> Vec<u8> {
    if token.terminal == grammar.invalid {
        return describe_character(grammar, input, token.start);
    }
    if grammar.is_lexeme[token.terminal] == 0 {
        return join![grammar.terminal_names[token.terminal]];
    }
    lexeme_phrase(&grammar.terminal_names[token.terminal], &input[token.start..token.end])
}

/// Whether a terminal, or ignored text, competes in the scanner where just the `wanted` terminals can come.
fn competes_among(grammar: &Grammar, terminal: usize, wanted: &[usize]) -> bool {
    if terminal != grammar.ignored {
        return !grammar.contextual || is_among(terminal, wanted);
    }
    for verbatim in grammar.list(grammar.verbatim) {
        if is_among(verbatim, wanted) {
            return false;
        }
    }
    true
}

impl Machine {
    /// Fills in `error`.
    #[cold]
    pub fn diagnose(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], status: usize) {
        if status == TOO_DEEP || (grammar.regulated && (status == CONFLICT || status == TOO_IDLE)) {
            self.fail_for_grammar(grammar, input, status);
        } else if !grammar.finite && status == TOO_LARGE {
            let start = Lexeme { terminal: END_OF_INPUT, start: 0, end: 0 };
            self.rewind_places(grammar);
            self.fail(grammar, input, KIND_LIMIT, start, large_tree_message());
        } else if (grammar.has_funcs || grammar.translates) && status == STOPPED {
            self.fail(grammar, input, KIND_STOPPED, self.matched, host.stop_reason());
        } else if grammar.translates && status == TOO_LONG {
            self.fail_at_limit(grammar, input, self.matched, LIMIT_OF_TOKEN);
        } else if grammar.translates && status == EMPTY_STACK {
            let fault = join![grammar.part_faults[self.actions.faulty_part]];
            self.fail(grammar, input, KIND_EMPTY_STACK, self.matched, fault);
        } else if grammar.compares && status == DIFFERS {
            let matched = describe_token(grammar, input, self.matched);
            let difference = unexpected_message(&matched, &quoted(&self.actions.text));
            self.fail(grammar, input, KIND_SYNTAX, self.matched, difference);
        } else {
            self.reject(grammar, input, status == BLOCKED);
        }
    }

    /// The machine cannot decide on the lookahead, whether or not that is right.
    #[cold]
    pub fn fail_for_grammar(&mut self, grammar: &Grammar, input: &[u8], status: usize) {
        if grammar.regulated && status == CONFLICT {
            let one = &grammar.rule_names[self.regulator.step];
            let other = &grammar.rule_names[self.regulator.rival];
            let found = describe_token(grammar, input, self.lookahead);
            self.fail(grammar, input, KIND_CONFLICT, self.lookahead, conflict_message(one, other, &found));
            self.error.help = conflict_help();
        } else if grammar.regulated && status == TOO_IDLE {
            self.fail(grammar, input, KIND_LIMIT, self.lookahead, idle_message(self.regulator.idle_limit));
            self.error.add_note(join![grammar.limit_notes[LIMIT_OF_IDLE_STEPS]]);
            self.error.help = idle_help();
        } else {
            self.fail_at_limit(grammar, input, self.lookahead, LIMIT_OF_STACK);
        }
    }

    pub fn place_at(&self, grammar: &Grammar, input: &[u8], offset: usize) -> Place {
        if grammar.recovers && self.origin_at > 0 {
            return place_near(
                grammar,
                self.origin,
                input,
                self.origin_at,
                offset.max(first_byte(grammar, input)),
            );
        }
        place_of(grammar, self.origin, input, offset)
    }

    /// Counts lines from `offset` on, so that many errors do not each read the input from its start.
    pub fn move_places_to(&mut self, grammar: &Grammar, input: &[u8], offset: usize) {
        if offset > self.origin_at {
            self.origin = self.place_at(grammar, input, offset);
            self.origin_at = offset;
        }
    }

    pub fn rewind_places(&mut self, grammar: &Grammar) {
        self.origin = Place { line: 1, column: 1 };
        if grammar.recovers {
            self.origin_at = 0;
        }
    }

    /// Sets what every error has.
    #[cold]
    pub fn fail(&mut self, grammar: &Grammar, input: &[u8], kind: usize, token: Lexeme, message: Vec<u8>) {
        self.error.kind = kind;
        self.error.message = message;
        self.error.offset = token.start;
        if grammar.recovers {
            self.error.end = token.end;
        }
        self.error.place = self.place_at(grammar, input, token.start);
        self.error.quote(grammar, input, token.start, token.end);
    }

    #[cold]
    fn fail_at_limit(&mut self, grammar: &Grammar, input: &[u8], token: Lexeme, limit: usize) {
        self.fail(grammar, input, KIND_LIMIT, token, join![grammar.limit_messages[limit]]);
        self.error.add_note(join![grammar.limit_notes[limit]]);
    }

    /// The lookahead cannot come.
    #[cold]
    fn reject(&mut self, grammar: &Grammar, input: &[u8], is_blocked: bool) {
        let explained_rule = if grammar.regulated { self.note_regulation(grammar, is_blocked) } else { NONE };
        let mut expected: Vec<usize> = Vec::new();
        let is_mended = self.find_expected(grammar, &mut expected);
        self.word_rejection(grammar, input, expected, is_mended, explained_rule);
    }

    /// `explained_rule` is one with an `@Explain` that stood in the way, or `NONE`.
    #[cold]
    pub fn word_rejection(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        expected: Vec<usize>,
        is_mended: bool,
        explained_rule: usize,
    ) {
        let mut only_matched: Vec<usize> = Vec::new();
        only_matched.push(self.matched.terminal);
        // If a comment is at fault, its opening has been read as the one or two tokens at the error.
        let before = self.reach_from(grammar, input, self.matched, &only_matched);
        let here = self.reach_from(grammar, input, self.lookahead, &expected);
        if !grammar.bytes {
            if self.fail_on_encoding(grammar, input, before) || self.fail_on_encoding(grammar, input, here) {
                return;
            }
        }
        let is_lexical = self.lookahead.terminal == grammar.invalid;
        let found = describe_token(grammar, input, self.lookahead);
        let message = unexpected_message(&found, &expected_phrase(grammar, &expected));
        if grammar.alone && is_lexical && here.unclosed != NONE {
            let name = &grammar.pattern_names[here.unclosed];
            self.fail(grammar, input, KIND_LEXICAL, self.lookahead, unclosed_message(name));
            self.error.notes.clear();
            self.error.help = unclosed_help(&self.scanner.closer);
        } else if grammar.explains && !is_lexical && explained_rule != NONE {
            let explanation = join![grammar.rule_explanations[explained_rule]];
            self.fail(grammar, input, KIND_REGULATION, self.lookahead, explanation);
            self.error.notes.clear();
            self.error.add_note(message);
            self.note_last_text(grammar, input);
        } else {
            self.fail(grammar, input, self.kind_of_rejection(grammar), self.lookahead, message);
            self.note_reserved_word(grammar, input, &expected);
            if !self.note_unfinished(grammar, input, before, here) {
                self.note_open_bracket(grammar, input, &expected);
                self.advise(grammar, input, &expected, is_mended);
            }
            self.note_last_text(grammar, input);
        }
        self.error.expected = expected;
    }

    fn kind_of_rejection(&self, grammar: &Grammar) -> usize {
        if self.lookahead.terminal == grammar.invalid {
            return KIND_LEXICAL;
        }
        // So far, any note is about regulation.
        if self.error.notes.is_empty() { KIND_SYNTAX } else { KIND_REGULATION }
    }

    /// `is_mended` if just one terminal is expected, and the parse would go on with it.
    #[cold]
    fn advise(&mut self, grammar: &Grammar, input: &[u8], expected: &[usize], is_mended: bool) {
        let is_lexical = self.lookahead.terminal == grammar.invalid;
        if grammar.bytes && is_lexical && self.lookahead.start == 0 && has_utf16_mark(input) {
            self.error.help = utf16_help();
        } else if is_mended && expected[0] == END_OF_INPUT {
            self.error.help = surplus_help();
        } else if is_mended {
            self.error.help = missing_help(&grammar.terminal_names[expected[0]]);
        }
    }

    /// Makes the error one of encoding, if that is why the scanner gave up.
    #[cold]
    fn fail_on_encoding(&mut self, grammar: &Grammar, input: &[u8], reach: Reach) -> bool {
        let at = reach.stuck_at;
        if at >= input.len() || character_length(input, at) != 0 {
            return false;
        }
        let bad_byte = Lexeme { terminal: grammar.invalid, start: at, end: at };
        self.fail(grammar, input, KIND_ENCODING, bad_byte, encoding_message(input[at]));
        self.error.notes.clear();
        self.error.help = encoding_help();
        true
    }

    /// Scans `token` again, where the `wanted` terminals can come.
    #[cold]
    fn reach_from(&mut self, grammar: &Grammar, input: &[u8], token: Lexeme, wanted: &[usize]) -> Reach {
        self.scanner.run_automaton(grammar, START_STATE, input, token.start);
        let mut stuck_at = self.scanner.stuck_at;
        let mut unclosed = NONE;
        if grammar.alone && token.start < input.len() {
            for pattern in grammar.list(candidates_at(grammar, input, token.start)) {
                if !competes_among(grammar, grammar.pattern_accept[pattern], wanted) {
                    continue;
                }
                self.scanner.forget_dead_ends(grammar);
                if self.scanner.try_pattern(grammar, pattern, input, token.start) == NONE {
                    stuck_at = self.scanner.stuck_at;
                    unclosed = pattern;
                    break;
                }
                if grammar.pattern_kind[pattern] != PATTERN_KEYWORD {
                    stuck_at = stuck_at.max(self.scanner.stuck_at);
                }
            }
        }
        if !grammar.bytes {
            stuck_at = valid_end(input, token.start, stuck_at);
        }
        let overshoots = token.start < token.end && token.end < stuck_at;
        if token.terminal != grammar.invalid && !overshoots {
            stuck_at = NONE;
        }
        Reach { stuck_at, unclosed }
    }
}
