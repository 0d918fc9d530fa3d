//! An error, and how it is laid out under its line of input.

use crate::grammar::Grammar;
use crate::text::position::{Place, is_line_break, line_start};
use crate::text::quoting::{
    after_character, decimal, line_and_column, visible_character, visible_characters,
};
use crate::text::unicode::{character_at, character_length, first_byte, put_character};

/// The input is not valid UTF-8.
pub const KIND_ENCODING: usize = 0;
/// No token matches.
pub const KIND_LEXICAL: usize = 1;
/// The token cannot come here.
pub const KIND_SYNTAX: usize = 2;
/// The token could come here, but for the grammar's regulation.
pub const KIND_REGULATION: usize = 3;
/// Two steps apply.
pub const KIND_CONFLICT: usize = 4;
/// An output read an empty stack.
pub const KIND_EMPTY_STACK: usize = 5;
/// The parse passed a limit.
pub const KIND_LIMIT: usize = 6;
/// The host stopped the parse.
pub const KIND_STOPPED: usize = 7;

/// How many characters of the line are shown on each side of an error.
pub const SHOWN_CHARACTERS: usize = 60;
/// No character is longer than four bytes, so this reaches past what is shown.
pub const SHOWN_BYTES: usize = 248;

/// Why a parse did not accept its input. Its texts are UTF-8.
#[derive(Default)]
pub struct Report {
    /// One of the `KIND_` constants.
    pub kind: usize,
    pub message: Vec<u8>,
    pub offset: usize,
    /// Where the token at fault ends.
    pub end: usize,
    pub place: Place,
    /// The line of input.
    pub excerpt: Vec<u8>,
    /// What to print under that.
    pub underline: Vec<u8>,
    /// The terminals that could have come there.
    pub expected: Vec<usize>,
    pub notes: Vec<Vec<u8>>,
    /// It may be empty.
    pub help: Vec<u8>,
    /// Whether recovery has mended it, as if `replacement` stood in the place of `repair_start..repair_end`.
    pub is_repaired: bool,
    pub repair_start: usize,
    pub repair_end: usize,
    pub replacement: Vec<u8>,
}

/// How many columns a terminal gives a character.
fn width(grammar: &Grammar, character: usize) -> usize {
    for block in 0..grammar.wide_characters.len() / 2 {
        if character >= grammar.wide_characters[2 * block]
            && character <= grammar.wide_characters[2 * block + 1]
        {
            return 2;
        }
    }
    1
}

fn put_copies(out: &mut Vec<u8>, byte: u8, count: usize) {
    let end = out.len() + count;
    while out.len() < end {
        out.push(byte);
    }
}

/// Where the part of the line before `offset` starts that could be shown.
pub fn shown_start(grammar: &Grammar, input: &[u8], offset: usize) -> usize {
    let earliest = offset.saturating_sub(SHOWN_BYTES).max(first_byte(grammar, input).min(offset));
    line_start(input, earliest, offset)
}

/// Appends the last characters of `text`, after dots if there are more.
pub fn put_visible_end(out: &mut Vec<u8>, text: &[u8]) {
    let mut remaining = 0;
    let mut at = 0;
    while at < text.len() {
        remaining += 1;
        at = after_character(text, at);
    }
    if remaining > SHOWN_CHARACTERS {
        out.extend_from_slice(b"...");
    }
    at = 0;
    while at < text.len() {
        if remaining <= SHOWN_CHARACTERS {
            put_character(out, visible_character(text, at));
        }
        remaining -= 1;
        at = after_character(text, at);
    }
}

impl Report {
    /// Makes it fit to be filled in again.
    pub fn clear(&mut self) {
        self.excerpt.clear();
        self.underline.clear();
        self.expected.clear();
        self.notes.clear();
        self.help.clear();
        self.is_repaired = false;
        self.replacement.clear();
    }

    #[cold]
    pub fn copy_from(&mut self, other: &Report) {
        self.clear();
        self.kind = other.kind;
        self.message = join![other.message];
        self.offset = other.offset;
        self.end = other.end;
        self.place = other.place;
        self.excerpt.extend_from_slice(&other.excerpt);
        self.underline.extend_from_slice(&other.underline);
        for index in 0..other.expected.len() {
            self.expected.push(other.expected[index]);
        }
        for index in 0..other.notes.len() {
            self.notes.push(join![other.notes[index]]);
        }
        self.help.extend_from_slice(&other.help);
        self.is_repaired = other.is_repaired;
        self.repair_start = other.repair_start;
        self.repair_end = other.repair_end;
        self.replacement.extend_from_slice(&other.replacement);
    }

    /// Quotes the line at `start`, and underlines `start..end` in it.
    #[cold]
    pub fn quote(&mut self, grammar: &Grammar, input: &[u8], start: usize, end: usize) {
        let first = shown_start(grammar, input, start);
        let before_end = if start > first && input[start - 1] == b'\r' { start - 1 } else { start };
        put_visible_end(&mut self.excerpt, &input[first..before_end]);
        self.indent_underline(grammar);
        let limit = start + SHOWN_BYTES.min(input.len() - start);
        let mut line_end = start;
        while line_end < limit && !is_line_break(input[line_end]) {
            line_end += 1;
        }
        let after = visible_characters(&input[start..line_end]);
        let shown = after.len().min(SHOWN_CHARACTERS);
        for index in 0..shown {
            put_character(&mut self.excerpt, after[index]);
        }
        if after.len() > shown {
            self.excerpt.extend_from_slice(b"...");
        }
        let marked = visible_characters(&input[start..end.min(line_end)]);
        let mut columns = 0;
        for index in 0..marked.len().min(shown) {
            columns += width(grammar, after[index]);
        }
        put_copies(&mut self.underline, b'^', columns.max(1));
    }

    /// Makes the underline as wide as the excerpt is so far.
    #[cold]
    fn indent_underline(&mut self, grammar: &Grammar) {
        let mut at = 0;
        while at < self.excerpt.len() {
            let length = character_length(&self.excerpt, at);
            let character = character_at(&self.excerpt, at, length);
            let blank = if self.excerpt[at] == b'\t' { b'\t' } else { b' ' };
            put_copies(&mut self.underline, blank, width(grammar, character));
            at += length;
        }
    }

    /// Adds a note, unless it is empty.
    pub fn add_note(&mut self, note: Vec<u8>) {
        if !note.is_empty() {
            self.notes.push(note);
        }
    }

    /// A blank as wide as the number of the line.
    #[cold]
    fn gutter(&self) -> Vec<u8> {
        let mut blank: Vec<u8> = Vec::new();
        let number = decimal(self.place.line);
        put_copies(&mut blank, b' ', number.len());
        blank
    }

    #[cold]
    pub fn heading(&self) -> Vec<u8> {
        join!["error: ", self.message, "\n", self.gutter(), "--> "]
    }

    #[cold]
    pub fn details(&self) -> Vec<u8> {
        let gutter = self.gutter();
        let mut out = join![":", line_and_column(self.place), "\n", gutter, " |\n"];
        out = join![out, decimal(self.place.line), " | ", self.excerpt, "\n"];
        out = join![out, gutter, " | ", self.underline, "\n"];
        for index in 0..self.notes.len() {
            let note = join![gutter, " = note: ", self.notes[index], "\n"];
            out.extend_from_slice(&note);
        }
        if !self.help.is_empty() {
            out = join![out, gutter, " = help: ", self.help, "\n"];
        }
        out
    }
}
