//! `@emit`, `@push`, `@same` and `@discard`.

use crate::actions::dispatch::{Actions, prints};
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{DIFFERS, EMPTY_STACK, FINE, STOPPED, TOO_LONG};
use crate::program::printer::VIEW_TRANSLATION;
use crate::text::quoting::put_number;

/// A part of an output that is a text of the grammar.
pub const PART_TEXT: usize = 0;
/// A part that is the next number from 1.
pub const PART_FRESH: usize = 1;
/// A part that removes the newest entry of a stack.
pub const PART_POP: usize = 2;
/// A part that removes the oldest entry.
pub const PART_TAKE: usize = 3;
/// A part that reads the newest entry, which stays.
pub const PART_TOP: usize = 4;

/// The text of the output goes to its target.
const USE_TARGET: usize = 0;
/// The token last matched must equal it.
pub const USE_SAME: usize = 1;

/// Whether the text of an output goes to the translation.
#[inline(always)]
pub fn is_emitted(grammar: &Grammar, output: usize) -> bool {
    grammar.output_target[output] == 0 && (!grammar.compares || grammar.output_use[output] == USE_TARGET)
}

impl Actions {
    /// `start..end` was matched last. For a constant `output`, a compiler leaves just one of these ways.
    #[inline(always)]
    pub fn run_output(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        output: usize,
        start: usize,
        end: usize,
    ) -> usize {
        let first_part = grammar.output_parts[output];
        let parts_end = grammar.output_parts[output + 1];
        let target = grammar.output_target[output];
        let is_printed = is_emitted(grammar, output);
        if is_printed && parts_end == first_part + 1 && grammar.part_kind[first_part] == PART_TEXT {
            return self.emit_constant(grammar, host, &grammar.part_texts[first_part]);
        }
        let status = self.compose(grammar, host, first_part, parts_end);
        if status != FINE {
            return status;
        }
        if is_printed {
            return self.emit_composed(grammar, host);
        }
        if grammar.computes && target != 0 {
            self.push_composed(grammar, host, target - 1);
        }
        if grammar.compares && grammar.output_use[output] == USE_SAME && !self.is_composed(input, start, end)
        {
            return DIFFERS;
        }
        FINE
    }

    /// Sets `text` to that of these parts.
    fn compose(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        first_part: usize,
        parts_end: usize,
    ) -> usize {
        self.text.clear();
        for part in first_part..parts_end {
            let kind = grammar.part_kind[part];
            if kind == PART_TEXT {
                self.text.extend_from_slice(&grammar.part_texts[part]);
            } else if kind == PART_FRESH {
                self.fresh += 1;
                put_number(&mut self.text, self.fresh);
            } else if grammar.has_stacks && !self.read_stack(grammar, host, grammar.part_operand[part], kind)
            {
                self.faulty_part = part;
                return EMPTY_STACK;
            }
            if self.text.len() > grammar.token_limit {
                return TOO_LONG;
            }
        }
        FINE
    }

    #[inline]
    fn read_stack(&mut self, grammar: &Grammar, host: &mut impl Host, stack: usize, kind: usize) -> bool {
        if prints(grammar, host) {
            return self.printer.stacks[stack].read(kind, &mut self.text);
        }
        host.read_stack(stack, kind, &mut self.text)
    }

    #[inline(always)]
    fn emit_constant(&mut self, grammar: &Grammar, host: &mut impl Host, text: &[u8]) -> usize {
        if !prints(grammar, host) {
            return if host.write(text) { FINE } else { STOPPED };
        }
        if self.printer.view == VIEW_TRANSLATION {
            self.printer.out.extend_from_slice(text);
        }
        FINE
    }

    #[inline]
    fn emit_composed(&mut self, grammar: &Grammar, host: &mut impl Host) -> usize {
        if !prints(grammar, host) {
            return if host.write(&self.text) { FINE } else { STOPPED };
        }
        if self.printer.view == VIEW_TRANSLATION {
            self.printer.out.extend_from_slice(&self.text);
        }
        FINE
    }

    fn push_composed(&mut self, grammar: &Grammar, host: &mut impl Host, stack: usize) {
        if prints(grammar, host) {
            self.printer.stacks[stack].push_back(&self.text);
        } else {
            host.push_text(stack, &self.text);
        }
    }

    /// Whether `start..end` is the text that was composed.
    #[inline]
    pub fn is_composed(&self, input: &[u8], start: usize, end: usize) -> bool {
        if self.text.len() != end - start {
            return false;
        }
        for index in 0..end - start {
            if self.text[index] != input[start + index] {
                return false;
            }
        }
        true
    }
}
