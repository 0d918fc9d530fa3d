//! Parses an input of any size, of which only a window is held.

use crate::NONE;
use crate::errors::report::SHOWN_BYTES;
use crate::grammar::Grammar;
use crate::host::{Host, System};
use crate::parser::machine::{FINE, Machine, TOO_DEEP, UNEXPECTED};
use crate::scanner::automaton::{Lexeme, Scanner};
use crate::text::position::{has_line_break, place_after};
use crate::text::unicode::{decode_utf16, first_byte, has_utf16_mark};

/// How much is read at a time.
const CHUNK: usize = 0x10_0000;
/// Kept before the token last matched and after the lookahead, so that an error can quote its line.
const CONTEXT: usize = 1024;
/// The direct code cannot take a token back, so it has this much before it, and bails on one that is longer.
pub const DIRECT_REACH: usize = 0x4_0000;

/// A token that ends further than this from the end of the window does not depend on what comes then.
#[inline]
pub fn margin(grammar: &Grammar) -> usize {
    CONTEXT + grammar.scan_accept.len()
}

/// Drops bytes from the window, and reads on. With `is_live` it takes what has come, and waits for no more.
fn read_on(system: &mut impl System, dropped: usize, is_live: bool) {
    let kept = system.window().len() - dropped;
    if is_live && kept <= CHUNK {
        system.read_available(dropped);
    } else {
        // Doubling keeps the rescans of a very long token linear overall.
        system.read(dropped, kept.max(CHUNK));
    }
}

/// Whether these first bytes may yet become a byte order mark.
fn is_start_of_mark(window: &[u8]) -> bool {
    if window.len() == 1 {
        return window[0] == 0xef || window[0] >= 0xfe;
    }
    window.len() == 2 && window[0] == 0xef && window[1] == 0xbb
}

/// Reads enough to see the encoding and the end of any preamble. UTF-16 is read whole.
#[cold]
pub fn read_first_window(grammar: &Grammar, system: &mut impl System, is_live: bool) {
    if is_live {
        system.read_available(0);
    } else {
        system.read(0, CHUNK + margin(grammar) + DIRECT_REACH);
    }
    if !grammar.bytes {
        while system.has_more() && (is_start_of_mark(system.window()) || has_utf16_mark(system.window())) {
            read_on(system, 0, is_live);
        }
        if has_utf16_mark(system.window()) {
            let text = decode_utf16(system.window());
            system.set_window(text);
        }
    }
    if grammar.preamble {
        let mut scanner = Scanner::default();
        scanner.beginning(grammar, system.window());
        while system.has_more() && scanner.stuck_at == system.window().len() {
            read_on(system, 0, is_live);
            scanner.beginning(grammar, system.window());
        }
    }
}

/// Makes the window reach to the end of the input.
pub fn read_the_rest(system: &mut impl System) {
    while system.has_more() {
        let wanted = system.window().len().max(CHUNK);
        system.read(0, wanted);
    }
}

pub fn moved_back(token: Lexeme, distance: usize) -> Lexeme {
    Lexeme { terminal: token.terminal, start: token.start - distance, end: token.end - distance }
}

impl Machine {
    /// Parses the input by the tables, from its first window. If it returns false, `error` says why.
    pub fn parse_stream(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        system: &mut impl System,
        is_live: bool,
    ) -> bool {
        self.has_more = system.has_more();
        self.start(grammar, system.window());
        loop {
            let status = self.run(grammar, host, system.window());
            if status == FINE {
                return true;
            }
            // While the lookahead is due, these only mean that the machine has gone as far as it can without.
            if !self.is_due || (status != UNEXPECTED && status != TOO_DEEP) {
                self.read_context(grammar, system, is_live);
                self.diagnose(grammar, host, system.window(), status);
                return false;
            }
            let dropped = self.leave_behind(grammar, system.window());
            self.slide(system, dropped, is_live);
            self.is_due = false;
            self.look_ahead(grammar, system.window());
        }
    }

    fn slide(&mut self, system: &mut impl System, dropped: usize, is_live: bool) {
        // A rejected input prints no parse, unless that grows too long to hold back.
        if !self.actions.printer.lists_rules() || self.actions.printer.out.len() > CHUNK {
            self.actions.printer.flush(system);
        }
        read_on(system, dropped, is_live);
        self.has_more = system.has_more();
    }

    /// Reads what an error may quote, but waits for no further line.
    #[cold]
    fn read_context(&mut self, grammar: &Grammar, system: &mut impl System, is_live: bool) {
        let last = system.window().len().saturating_sub(1);
        while system.has_more() {
            let length = system.window().len();
            let is_enough = length > last + CONTEXT || has_line_break(system.window(), last, length);
            if is_enough && (!grammar.contextual || self.unfinished_rival(grammar, system.window()) == NONE) {
                return;
            }
            self.slide(system, 0, is_live);
        }
    }

    /// Makes the machine do without the start of the window. Returns how many bytes that is.
    #[cold]
    fn leave_behind(&mut self, grammar: &Grammar, window: &[u8]) -> usize {
        let mut oldest = self.matched.start;
        if grammar.lr && !self.waiting.tokens.is_empty() {
            oldest = self.waiting.tokens[0].start;
        }
        let mut dropped = oldest.saturating_sub(CONTEXT);
        // What is left must not seem to start with a byte order mark.
        if dropped > 0 && window[dropped] == 0xef {
            dropped -= 1;
        }
        if dropped > 0 && self.last_text_end(window) < dropped + SHOWN_BYTES {
            self.save_last_text(grammar, window);
        }
        if grammar.recovers && grammar.has_rounds && self.resume_points.is_wanted() {
            self.skip_places();
        } else {
            self.move_origin(grammar, window, dropped);
        }
        self.move_offsets_back(grammar, dropped);
        dropped
    }

    /// Recovery reads the file again and words its errors anew, so lines need no counting yet.
    fn skip_places(&mut self) {
        while self.brackets.places.len() < self.brackets.open.len() {
            self.brackets.places.push(self.origin);
        }
    }

    /// Works out the place of `dropped`, and that of each open bracket while its text is in the window.
    fn move_origin(&mut self, grammar: &Grammar, window: &[u8], dropped: usize) {
        let mut at = first_byte(grammar, window);
        let mut place = self.origin;
        let mut origin_at = at;
        while self.brackets.places.len() < self.brackets.open.len() {
            let start = self.brackets.open[self.brackets.places.len()].start;
            // To stop at `dropped` on the way spares counting the same lines twice.
            let stop = if at < dropped { start.min(dropped) } else { start };
            place = place_after(place, window, at, stop);
            at = stop;
            if at <= dropped {
                self.origin = place;
                origin_at = at;
            }
            if at == start {
                self.brackets.places.push(place);
            }
        }
        self.origin = place_after(self.origin, window, origin_at.min(dropped), dropped);
    }

    /// Corrects or forgets all that refers to the window.
    fn move_offsets_back(&mut self, grammar: &Grammar, distance: usize) {
        self.matched = moved_back(self.matched, distance);
        self.scanner.forget_dead_ends(grammar);
        if grammar.lr {
            self.waiting.move_back(distance);
        } else {
            for nonterminal in 0..grammar.nonterminal_count {
                self.on_top_at[nonterminal] = NONE;
            }
        }
        if grammar.lr && grammar.contextual {
            self.memo.forget_above(grammar, self.intact);
        }
        if grammar.has_rounds {
            self.rounds.attempts.window_start += distance as u64;
        }
        if grammar.regulated {
            self.regulator.idle_at = NONE;
        }
    }
}
