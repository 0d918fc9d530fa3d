//! Says what a repair has done: in words, and as one edit to the text.

use crate::NONE;
use crate::errors::diagnosis::describe_token;
use crate::errors::messages::{
    dropped_phrase, missing_phrase, more_phrase, never_closed_note, replaced_phrase, separator_of_all,
    subject_phrase, text_phrase, tokens_phrase, waived_note,
};
use crate::grammar::Grammar;
use crate::recovery::comparisons::Sample;
use crate::recovery::scout::{BYTES_PER_STEP, Scout};
use crate::recovery::script::{Edit, is_drop};
use crate::scanner::automaton::{DEAD_STATE, END_OF_INPUT, Lexeme, START_STATE, next_state};
use crate::text::position::Place;
use crate::text::quoting::quoted;

/// How many of the tokens that are put in a message names.
const MOST_NAMED: usize = 5;

#[inline]
fn stands_alone(byte: u8) -> bool {
    let is_bracket =
        byte == b'(' || byte == b')' || byte == b'[' || byte == b']' || byte == b'{' || byte == b'}';
    is_bracket || byte == b',' || byte == b';'
}

/// Whether two tokens that end and start so need ignored text between them.
fn would_merge(grammar: &Grammar, last: u8, first: u8) -> bool {
    if last <= b' ' || first <= b' ' {
        return false;
    }
    let state = next_state(grammar, START_STATE, last);
    let goes_on =
        grammar.scan_accept[state] != grammar.invalid && next_state(grammar, state, first) != DEAD_STATE;
    goes_on || !(stands_alone(last) || stands_alone(first))
}

impl Scout {
    /// Adds the edits `first_edit` and on to the machine's error.
    #[cold]
    pub fn describe_repair(&mut self, grammar: &Grammar, input: &[u8]) {
        let end = self.first_edit + self.edit_count;
        self.machine.error.help.clear();
        if self.unclosed.terminal != END_OF_INPUT {
            let place = self.place_of(grammar, input, self.unclosed.start);
            if place.line < self.machine.error.place.line || self.fault.terminal == END_OF_INPUT {
                self.machine
                    .error
                    .add_note(never_closed_note(&grammar.terminal_names[self.unclosed.terminal], place));
            }
        }
        if grammar.regulated && self.machine.regulator.is_waived {
            self.machine.error.add_note(waived_note());
        }
        if self.edit_count == 0 {
            return;
        }
        self.machine.error.is_repaired = true;
        self.machine.error.repair_start = self.machine.script.edits[self.first_edit].start;
        self.machine.error.repair_end = self.machine.error.repair_start;
        let mut first = self.first_edit;
        while first < end {
            first = self.describe_edits(grammar, input, first, end);
        }
        let after = self.machine.error.repair_end;
        if after < input.len() {
            self.part_from(grammar, input, input[after]);
        }
    }

    /// Describes some edits that drop, and then some that put in, all at one place. Returns the index after them.
    #[cold]
    fn describe_edits(&mut self, grammar: &Grammar, input: &[u8], first: usize, limit: usize) -> usize {
        let edit = self.machine.script.edits[first];
        let mut inserted = first;
        let mut position = edit.at;
        while inserted < limit
            && self.is_edit_at(inserted, position)
            && is_drop(self.machine.script.edits[inserted])
        {
            position = self.machine.script.edits[inserted].end;
            inserted += 1;
        }
        let dropped = Lexeme { terminal: edit.terminal, start: edit.start, end: position.max(edit.start) };
        let mut end = inserted;
        while end < limit && self.is_edit_at(end, position) && !is_drop(self.machine.script.edits[end]) {
            position = self.machine.script.edits[end].end;
            end += 1;
        }
        if first > self.first_edit {
            self.say(b", and ");
        }
        if self.machine.error.repair_end < edit.start {
            self.part_from(grammar, input, input[self.machine.error.repair_end]);
            self.machine
                .error
                .replacement
                .extend_from_slice(&input[self.machine.error.repair_end..edit.start]);
        }
        let is_piece = inserted == first + 1 && edit.terminal == grammar.invalid;
        let meant = if is_piece { self.close_piece(grammar, input, dropped) } else { NONE };
        let is_closed_token = end > inserted && self.machine.script.edits[inserted].terminal == meant;
        if is_closed_token || meant == grammar.ignored {
            inserted += if is_closed_token { 1 } else { 0 };
            self.describe_closing(grammar, input, dropped, inserted, end);
        } else if inserted == first {
            let is_here = edit.at <= self.fault.start && edit.at >= self.machine.matched.end;
            let place = self.place_unless(grammar, input, edit.start, is_here);
            self.say(&missing_phrase(&self.names_of(grammar, b"", inserted, end), end - inserted, place));
        } else {
            let subject = self.describe_dropped(grammar, input, dropped, inserted - first);
            if end == inserted {
                self.say(&dropped_phrase(&subject, inserted == first + 1 && !is_piece));
            } else {
                self.say(&replaced_phrase(&subject, &self.names_of(grammar, b"", inserted, end)));
            }
        }
        for index in inserted..end {
            self.put_sample(grammar, input, self.machine.script.edits[index]);
        }
        self.machine.error.repair_end = position;
        end
    }

    fn say(&mut self, phrase: &[u8]) {
        self.machine.error.help.extend_from_slice(phrase);
    }

    fn is_edit_at(&self, index: usize, position: usize) -> bool {
        self.machine.script.edits[index].at == position
    }

    /// A piece that lacks only its closer keeps its text. The edits `inserted..end` put in more.
    #[cold]
    fn describe_closing(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        piece: Lexeme,
        inserted: usize,
        end: usize,
    ) {
        if piece.start == self.machine.error.repair_start {
            self.machine.error.repair_start = piece.end;
        } else {
            self.machine.error.replacement.extend_from_slice(&input[piece.start..piece.end]);
        }
        self.machine.error.replacement.extend_from_slice(&self.machine.scanner.closer);
        let place = self.place_of(grammar, input, piece.end);
        let names = self.names_of(grammar, &quoted(&self.machine.scanner.closer), inserted, end);
        self.say(&missing_phrase(&names, 1 + end - inserted, place));
    }

    #[cold]
    fn describe_dropped(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        dropped: Lexeme,
        count: usize,
    ) -> Vec<u8> {
        let place = self.place_unless(grammar, input, dropped.start, dropped.start == self.fault.start);
        if count > 1 {
            let end = self.place_of(grammar, input, dropped.end);
            return tokens_phrase(place, end);
        }
        if dropped.terminal == grammar.invalid {
            return subject_phrase(&text_phrase(&input[dropped.start..dropped.end]), place);
        }
        subject_phrase(&describe_token(grammar, input, dropped), place)
    }

    /// `leading`, unless that is empty, and the terminals that the edits `first..end` put in.
    #[cold]
    fn names_of(&self, grammar: &Grammar, leading: &[u8], first: usize, end: usize) -> Vec<u8> {
        let named = (end - first).min(MOST_NAMED);
        let before = if leading.is_empty() { 0 } else { 1 };
        let count = before + named + if first + named < end { 1 } else { 0 };
        let mut names = join![leading];
        for index in 0..named {
            let terminal = self.machine.script.edits[first + index].terminal;
            names = join![names, separator_of_all(before + index, count), grammar.terminal_names[terminal]];
        }
        if first + named < end {
            return join![names, separator_of_all(count - 1, count), more_phrase(end - first - named)];
        }
        names
    }

    /// Line 0 stands for the place of the error.
    fn place_unless(&mut self, grammar: &Grammar, input: &[u8], offset: usize, is_here: bool) -> Place {
        if is_here {
            return Place { line: 0, column: 0 };
        }
        self.place_of(grammar, input, offset)
    }

    fn place_of(&mut self, grammar: &Grammar, input: &[u8], offset: usize) -> Place {
        let known = self.machine.origin_at;
        self.steps += ((known.max(offset) - known.min(offset)) / (BYTES_PER_STEP * BYTES_PER_STEP)) as u64;
        self.machine.place_at(grammar, input, offset)
    }

    fn put_sample(&mut self, grammar: &Grammar, input: &[u8], edit: Edit) {
        let sample = grammar.terminal_sample[edit.terminal];
        if grammar.lists[sample] > 0 {
            self.part_from(grammar, input, grammar.lists[sample + 1] as u8);
        }
        let start = self.machine.error.replacement.len();
        for byte in grammar.list(sample) {
            self.machine.error.replacement.push(byte as u8);
        }
        if grammar.compares {
            let token = Lexeme { terminal: edit.terminal, start: edit.start, end: edit.end };
            let end = self.machine.error.replacement.len();
            self.samples.push(Sample { token, error: self.errors.len(), start, end });
        }
    }

    /// Adds a space to the replacement, if a token that starts with `next` needs one and the grammar ignores it.
    fn part_from(&mut self, grammar: &Grammar, input: &[u8], next: u8) {
        let length = self.machine.error.replacement.len();
        let start = self.machine.error.repair_start;
        if !grammar.ignores_spaces || (length == 0 && start == 0) {
            return;
        }
        let last = if length > 0 { self.machine.error.replacement[length - 1] } else { input[start - 1] };
        if would_merge(grammar, last, next) {
            self.machine.error.replacement.push(b' ');
        }
    }
}
