//! The words of every error, for `gex` and for all emitted parsers.
//!
//! The notes that depend on the grammar alone, such as why a rule is refused, come in its tables.

use crate::text::position::Place;
use crate::text::quoting::{decimal, hexadecimal, line_and_column, quoted};

#[cold]
pub fn unexpected_message(found: &[u8], expected: &[u8]) -> Vec<u8> {
    if expected.is_empty() {
        return join!["unexpected ", found];
    }
    join!["unexpected ", found, ", expected ", expected]
}

/// What comes before the name at `index`, in a list of `count` alternatives.
#[cold]
pub fn separator(index: usize, count: usize) -> &'static [u8] {
    if index == 0 {
        return b"";
    }
    if index + 1 == count {
        return b" or ";
    }
    b", "
}

/// Ends a list that leaves names out.
#[cold]
pub fn more_phrase(count: usize) -> Vec<u8> {
    join![decimal(count as u64), " more"]
}

#[cold]
pub fn lexeme_phrase(name: &[u8], text: &[u8]) -> Vec<u8> {
    join![name, " ", quoted(text)]
}

/// The name is empty unless the character cannot be seen, or looks like another.
#[cold]
pub fn character_phrase(text: &[u8], name: &[u8]) -> Vec<u8> {
    if name.is_empty() {
        return join!["character ", quoted(text)];
    }
    join!["character ", quoted(text), " (", name, ")"]
}

#[cold]
pub fn byte_phrase(byte: u8) -> Vec<u8> {
    join!["byte ", hexadecimal(byte)]
}

#[cold]
pub fn encoding_message(byte: u8) -> Vec<u8> {
    join!["the input is not valid UTF-8 (", byte_phrase(byte), ")"]
}

#[cold]
pub fn encoding_help() -> Vec<u8> {
    join!["save it as UTF-8, or as UTF-16 with a BOM"]
}

#[cold]
pub fn utf16_help() -> Vec<u8> {
    join!["this looks like UTF-16, which this parser does not decode: save it as UTF-8"]
}

#[cold]
pub fn unclosed_message(name: &[u8]) -> Vec<u8> {
    join!["this ", name, " is never closed"]
}

#[cold]
pub fn unclosed_help(closer: &[u8]) -> Vec<u8> {
    join!["end it with ", quoted(closer)]
}

#[cold]
pub fn missing_help(name: &[u8]) -> Vec<u8> {
    join![name, " may be missing here"]
}

#[cold]
pub fn surplus_help() -> Vec<u8> {
    join!["remove this and what follows"]
}

#[cold]
pub fn conflict_message(one: &[u8], other: &[u8], found: &[u8]) -> Vec<u8> {
    join!["conflict in the grammar: rules ", one, " and ", other, " both apply before ", found]
}

#[cold]
pub fn conflict_help() -> Vec<u8> {
    join!["change their regulation or their first terminals, so that only one can apply"]
}

#[cold]
pub fn idle_message(steps: u64) -> Vec<u8> {
    join!["limit reached: ", decimal(steps), " steps in a row consumed no input"]
}

#[cold]
pub fn idle_help() -> Vec<u8> {
    join!["look for regulated rules that can repeat without reading a terminal"]
}

#[cold]
pub fn program_note(rule: &[u8], allowed: &[u8]) -> Vec<u8> {
    let refusal = join!["the program does not allow rule ", rule, " here: it allows "];
    if allowed.is_empty() {
        return join![refusal, "no rule"];
    }
    join![refusal, allowed]
}

#[cold]
pub fn reserved_note(word: &[u8], name: &[u8]) -> Vec<u8> {
    join![quoted(word), " is reserved, so it cannot be the ", name, " here"]
}

#[cold]
pub fn rival_note(place: Place, name: &[u8]) -> Vec<u8> {
    join![
        "the text at ",
        line_and_column(place),
        " starts like ",
        name,
        ", but the input ends before that does"
    ]
}

/// `is_here` if the token at `place` is the one that the error points at.
#[cold]
pub fn cut_short_note(place: Place, is_here: bool) -> Vec<u8> {
    let start = if is_here { join!["here"] } else { join!["at ", line_and_column(place)] };
    join!["a token starts ", start, ", but the input ends before it does"]
}

#[cold]
pub fn stuck_note(character: &[u8], place: Place) -> Vec<u8> {
    join!["a token starts here, but cannot go on with the ", character, " at ", line_and_column(place)]
}

#[cold]
pub fn bracket_note(name: &[u8], place: Place) -> Vec<u8> {
    join!["the ", name, " at ", line_and_column(place), " is still open"]
}

#[cold]
pub fn last_text_note(line: u64, text: &[u8]) -> Vec<u8> {
    join!["the last text is on line ", decimal(line), ": ", text]
}

#[cold]
pub fn large_tree_message() -> Vec<u8> {
    join![b"limit reached: a tree holds less than 4 GiB of input, in fewer than 2^30 nodes"]
}

/// What comes before the name at `index`, in a list of `count` that are all meant.
#[cold]
pub fn separator_of_all(index: usize, count: usize) -> &'static [u8] {
    if index > 0 && index + 1 == count {
        return b" and ";
    }
    separator(index, count)
}

/// In the phrases of a repair, a place on line 0 is that of the error.
#[cold]
fn place_phrase(place: Place) -> Vec<u8> {
    if place.line == 0 {
        return join![""];
    }
    join![" at ", line_and_column(place)]
}

#[cold]
pub fn missing_phrase(names: &[u8], count: usize, place: Place) -> Vec<u8> {
    if count == 1 {
        return join![names, " is missing", place_phrase(place)];
    }
    join![names, " are missing", place_phrase(place)]
}

#[cold]
pub fn subject_phrase(name: &[u8], place: Place) -> Vec<u8> {
    if place.line == 0 {
        return join!["this ", name];
    }
    join!["the ", name, place_phrase(place)]
}

#[cold]
pub fn text_phrase(text: &[u8]) -> Vec<u8> {
    join!["text ", quoted(text)]
}

/// Several tokens, which end at `end`.
#[cold]
pub fn tokens_phrase(start: Place, end: Place) -> Vec<u8> {
    let first = if start.line == 0 { join!["here"] } else { line_and_column(start) };
    join!["the text from ", first, " to ", line_and_column(end)]
}

#[cold]
pub fn dropped_phrase(subject: &[u8], is_token: bool) -> Vec<u8> {
    if is_token {
        return join![subject, " is one too many"];
    }
    join![subject, " is left out"]
}

#[cold]
pub fn replaced_phrase(subject: &[u8], names: &[u8]) -> Vec<u8> {
    join![subject, " should be ", names]
}

#[cold]
pub fn never_closed_note(name: &[u8], place: Place) -> Vec<u8> {
    join!["the ", name, place_phrase(place), " is probably the one that is never closed"]
}

#[cold]
pub fn waived_note() -> Vec<u8> {
    join!["no ending was found that regulation allows, so the tree ends without it"]
}

#[cold]
pub fn more_errors_note(most: usize) -> Vec<u8> {
    join![
        "more errors follow, but reporting stops after ",
        decimal(most as u64),
        " (the option max-errors raises that)"
    ]
}

#[cold]
pub fn finite_refusal() -> &'static [u8] {
    b"the finite method cannot recover, since its automaton keeps no rules to build a tree from"
}
