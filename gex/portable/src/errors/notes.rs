//! The notes under an error, each of which points at a likely cause.

use crate::NONE;
use crate::errors::brackets::BRACKET_CLOSING;
use crate::errors::diagnosis::{Reach, describe_character};
use crate::errors::expected::is_among;
use crate::errors::messages::{
    bracket_note, cut_short_note, last_text_note, more_phrase, program_note, reserved_note, rival_note,
    separator, stuck_note,
};
use crate::errors::report::{SHOWN_BYTES, put_visible_end, shown_start};
use crate::grammar::Grammar;
use crate::parser::machine::Machine;
use crate::parser::predictive::choice_for;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme, START_STATE, next_state, state_after};
use crate::scanner::patterns::candidates_at;
use crate::text::position::is_line_break;
use crate::text::unicode::{first_byte, is_continuation};

/// How many rules a note lists.
const MOST_RULES: usize = 12;

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t' || byte == 0x0c || is_line_break(byte)
}

fn closes_bracket(grammar: &Grammar, terminal: usize) -> bool {
    terminal != grammar.invalid && grammar.terminal_bracket[terminal] == BRACKET_CLOSING
}

/// Whether some byte leads from the scanner state `stem` to a match of `terminal`.
fn is_one_byte_from(grammar: &Grammar, stem: usize, terminal: usize) -> bool {
    for byte in 0..256 {
        if grammar.scan_accept[next_state(grammar, stem, byte as u8)] == terminal {
            return true;
        }
    }
    false
}

/// The expected lexeme that `word` would have been if it were no keyword, or `NONE`. The scanner's automaton
/// has only the winner, so this asks the words around it: a longer one, and one that ends otherwise.
fn hidden_lexeme(grammar: &Grammar, word: &[u8], expected: &[usize]) -> usize {
    let mut last = word.len();
    while last > 0 && is_continuation(word[last - 1]) {
        last -= 1;
    }
    if last == 0 {
        return NONE;
    }
    let without_character = state_after(grammar, START_STATE, word, 0, last - 1);
    let without_byte = state_after(grammar, START_STATE, word, 0, word.len() - 1);
    let mut longer = state_after(grammar, START_STATE, word, 0, word.len());
    // The first longer word may be a keyword too.
    let mut tries = 2;
    while tries > 0 {
        longer = state_after(grammar, longer, word, last - 1, word.len());
        let terminal = grammar.scan_accept[longer];
        if is_among(terminal, expected) && grammar.is_lexeme[terminal] != 0 {
            if is_one_byte_from(grammar, without_character, terminal)
                || is_one_byte_from(grammar, without_byte, terminal)
            {
                return terminal;
            }
        }
        tries -= 1;
    }
    NONE
}

impl Machine {
    /// Notes why each rule stood in the way. Returns the first that its author has explained, or `NONE`.
    #[cold]
    pub fn note_regulation(&mut self, grammar: &Grammar, is_blocked: bool) -> usize {
        let mut hindrances: Vec<usize> = Vec::new();
        if self.regulator.forced != NONE {
            hindrances.push(self.regulator.forced);
            self.error.notes.push(join![grammar.forced_reasons[self.regulator.forced]]);
        }
        if is_blocked {
            let choice = choice_for(grammar, self.form.first(), self.lookahead.terminal);
            for rule in grammar.list(grammar.choice_rules[choice]) {
                if self.note_refusal(grammar, rule) {
                    hindrances.push(rule);
                }
            }
        }
        if grammar.explains {
            for index in 0..hindrances.len() {
                if !grammar.rule_explanations[hindrances[index]].is_empty() {
                    return hindrances[index];
                }
            }
        }
        NONE
    }

    /// Notes why the step that starts with `rule` cannot be taken. False if it can.
    #[cold]
    fn note_refusal(&mut self, grammar: &Grammar, rule: usize) -> bool {
        if !self.regulator.program_allows(grammar, rule) {
            let allowed = self.allowed_rules_phrase(grammar);
            self.error.notes.push(program_note(&grammar.rule_names[rule], &allowed));
            return true;
        }
        let guard = self.regulator.failed_guard(grammar, &self.form, rule);
        if guard != NONE {
            self.error.notes.push(join![grammar.guard_reasons[guard]]);
        }
        guard != NONE
    }

    /// The rules that the program can apply next.
    #[cold]
    fn allowed_rules_phrase(&self, grammar: &Grammar) -> Vec<u8> {
        let mut rules: Vec<usize> = Vec::new();
        for index in 0..self.regulator.reached.len() {
            let rule = self.regulator.reached[index];
            if self.form.counts[grammar.rule_left[rule]] > 0 {
                rules.push(rule);
            }
        }
        let count = rules.len().min(MOST_RULES);
        let mut out: Vec<u8> = Vec::new();
        for index in 0..count {
            if index + 1 == count && rules.len() > count {
                return join![out, separator(index, count), more_phrase(rules.len() - index)];
            }
            out = join![out, separator(index, count), grammar.rule_names[rules[index]]];
        }
        out
    }

    #[cold]
    pub fn note_reserved_word(&mut self, grammar: &Grammar, input: &[u8], expected: &[usize]) {
        if !grammar.contextual {
            let word = &input[self.lookahead.start..self.lookahead.end];
            let terminal = hidden_lexeme(grammar, word, expected);
            if terminal != NONE {
                self.error.add_note(reserved_note(word, &grammar.terminal_names[terminal]));
            }
        }
    }

    /// Notes a token that starts at the error, or just before it, and is never finished. False if none does.
    #[cold]
    pub fn note_unfinished(&mut self, grammar: &Grammar, input: &[u8], before: Reach, here: Reach) -> bool {
        if grammar.contextual {
            let rival = self.unfinished_rival(grammar, input);
            if rival != NONE {
                let place = self.place_at(grammar, input, self.matched.start);
                self.error.add_note(rival_note(place, &grammar.terminal_names[rival]));
                return true;
            }
        }
        if self.note_unfinished_token(grammar, input, self.matched, before.stuck_at) {
            return true;
        }
        self.note_unfinished_token(grammar, input, self.lookahead, here.stuck_at)
    }

    /// A contextual scanner takes a shorter token where a longer one is never finished: that terminal, or `NONE`.
    #[cold]
    pub fn unfinished_rival(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        let start = self.matched.start;
        if start == self.matched.end || self.matched.end == input.len() {
            return NONE;
        }
        for pattern in grammar.list(candidates_at(grammar, input, start)) {
            let end = self.scanner.run_automaton(grammar, grammar.pattern_start[pattern], input, start).end;
            let is_cut_short = end == start && self.scanner.stuck_at == input.len();
            if is_cut_short && grammar.pattern_accept[pattern] != grammar.ignored {
                return grammar.pattern_accept[pattern];
            }
        }
        NONE
    }

    #[cold]
    fn note_unfinished_token(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        token: Lexeme,
        stuck_at: usize,
    ) -> bool {
        if stuck_at == NONE || stuck_at == token.start {
            return false;
        }
        if stuck_at == input.len() {
            let start = self.place_at(grammar, input, token.start);
            self.error.add_note(cut_short_note(start, token.start == self.lookahead.start));
            return true;
        }
        if token.terminal != grammar.invalid {
            return false;
        }
        let character = describe_character(grammar, input, stuck_at);
        let place = self.place_at(grammar, input, stuck_at);
        self.error.add_note(stuck_note(&character, place));
        true
    }

    /// Names the innermost open bracket, if leaving it open may be the mistake.
    #[cold]
    pub fn note_open_bracket(&mut self, grammar: &Grammar, input: &[u8], expected: &[usize]) {
        let count = self.brackets.open.len();
        if count == 0 || self.brackets.deeper > 0 {
            return;
        }
        let opener = self.brackets.open[count - 1];
        let place = if grammar.main && count == self.brackets.places.len() {
            self.brackets.places[count - 1]
        } else {
            self.place_at(grammar, input, opener.start)
        };
        let mut expects_closing = false;
        for index in 0..expected.len() {
            expects_closing = expects_closing || closes_bracket(grammar, expected[index]);
        }
        let is_apart = closes_bracket(grammar, self.lookahead.terminal) || place.line < self.error.place.line;
        if self.lookahead.terminal == END_OF_INPUT || (is_apart && expects_closing) {
            self.error.add_note(bracket_note(&grammar.terminal_names[opener.terminal], place));
        }
    }

    /// For an error at the end of input, shows the last text, unless the error's own line does.
    #[cold]
    pub fn note_last_text(&mut self, grammar: &Grammar, input: &[u8]) {
        if self.lookahead.terminal != END_OF_INPUT {
            return;
        }
        self.save_last_text(grammar, input);
        if self.saved_line != 0 && self.saved_line < self.error.place.line {
            self.error.add_note(last_text_note(self.saved_line, &self.saved_text));
        }
    }

    /// Where the last text ends: with the last token that is not blank, or without a token, with any text.
    pub fn last_text_end(&self, input: &[u8]) -> usize {
        let mut end =
            if self.matched.terminal == END_OF_INPUT { self.lookahead.start } else { self.matched.end };
        while end > 0 && is_blank(input[end - 1]) {
            end -= 1;
        }
        end
    }

    /// Saves the end of the last text and its line, unless more of it is saved than the window still has.
    #[cold]
    pub fn save_last_text(&mut self, grammar: &Grammar, input: &[u8]) {
        let end = self.last_text_end(input);
        if end < SHOWN_BYTES && self.saved_line != 0 {
            return;
        }
        if end <= first_byte(grammar, input) {
            return;
        }
        let mut start = shown_start(grammar, input, end);
        while is_blank(input[start]) {
            start += 1;
        }
        self.saved_line = self.place_at(grammar, input, end).line;
        self.saved_text.clear();
        put_visible_end(&mut self.saved_text, &input[start..end]);
    }
}
