//! `@same` in a repaired input. The user's stacks stay as the first error has left them, so this has its own.

use crate::actions::dispatch::Actions;
use crate::actions::outputs::{PART_FRESH, PART_POP, PART_TEXT, PART_TOP, USE_SAME};
use crate::grammar::Grammar;
use crate::program::printer::TextStack;
use crate::recovery::scout::Scout;
use crate::scanner::automaton::Lexeme;
use crate::text::quoting::put_number;

/// A token, and the text that it should have had.
#[derive(Default)]
pub struct Mismatch {
    pub token: Lexeme,
    pub wanted: Vec<u8>,
}

/// A token that was put in, and where its stand-in text lies in the replacement of an error.
#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub token: Lexeme,
    pub error: usize,
    pub start: usize,
    pub end: usize,
}

/// The comparisons of a parse that runs no other actions.
#[derive(Default)]
pub struct Comparisons {
    stacks: Vec<TextStack>,
    pub mismatches: Vec<Mismatch>,
    /// The tokens that were put in, as far as their text is known.
    pub missing: Vec<Mismatch>,
    /// Those before this offset are not noted, and no more than so many.
    pub start: usize,
    pub most: usize,
    /// Whether the last token would have matched the entry below, as after a closing tag that is missing.
    is_shifted: bool,
    below: Vec<u8>,
}

fn add_mismatch(list: &mut Vec<Mismatch>, token: Lexeme, wanted: &[u8]) {
    let last = list.len();
    list.push(Mismatch::default());
    list[last].token = token;
    list[last].wanted.extend_from_slice(wanted);
}

impl Comparisons {
    pub fn prepare(&mut self, grammar: &Grammar) {
        while grammar.has_stacks && self.stacks.len() < grammar.stack_names.len() {
            self.stacks.push(TextStack::default());
        }
    }

    pub fn push_text(&mut self, stack: usize, text: &[u8]) {
        self.stacks[stack].push_back(text);
    }

    pub fn note(&mut self, token: Lexeme, wanted: &[u8]) {
        add_mismatch(&mut self.mismatches, token, wanted);
    }

    /// Whether an output pops one stack, whose top is now `text`.
    fn finds_below(&mut self, grammar: &Grammar, output: usize, text: &[u8]) -> bool {
        let part = grammar.output_parts[output];
        if grammar.output_parts[output + 1] != part + 1 || grammar.part_kind[part] != PART_POP {
            return false;
        }
        self.below.clear();
        self.stacks[grammar.part_operand[part]].read(PART_TOP, &mut self.below) && self.below == text
    }
}

impl Scout {
    /// Gives each of the `missing` tokens its own text in the repair that puts it in.
    #[cold]
    pub fn spell_missing(&mut self, missing: &Vec<Mismatch>) {
        // To go backwards leaves the offsets of the other samples as they are.
        let mut unspelt = missing.len();
        let mut index = self.samples.len();
        while index > 0 {
            index -= 1;
            let sample = self.samples[index];
            while unspelt > 0 && missing[unspelt - 1].token.start > sample.token.start {
                unspelt -= 1;
            }
            if unspelt == 0 {
                return;
            }
            let token = missing[unspelt - 1].token;
            if token.start == sample.token.start && token.terminal == sample.token.terminal {
                unspelt -= 1;
                let old = join![self.errors[sample.error].replacement];
                self.errors[sample.error].replacement =
                    join![&old[0..sample.start], missing[unspelt].wanted, &old[sample.end..old.len()]];
            }
        }
    }
}

impl Actions {
    /// Runs an output for the sake of `@same` alone. A token that was put in matches anything.
    pub fn rehearse_output(&mut self, grammar: &Grammar, input: &[u8], output: usize, matched: Lexeme) {
        let is_known = self.compose_quietly(grammar, output);
        let target = grammar.output_target[output];
        if grammar.computes && target != 0 {
            self.comparisons.push_text(target - 1, &self.text);
        }
        if grammar.output_use[output] != USE_SAME {
            return;
        }
        let was_shifted = self.comparisons.is_shifted;
        self.comparisons.is_shifted = false;
        if is_known && matched.start == matched.end {
            add_mismatch(&mut self.comparisons.missing, matched, &self.text);
        }
        if !is_known || matched.start == matched.end || self.is_composed(input, matched.start, matched.end) {
            return;
        }
        self.comparisons.is_shifted =
            self.comparisons.finds_below(grammar, output, &input[matched.start..matched.end]);
        let has_room = self.comparisons.mismatches.len() <= self.comparisons.most;
        if has_room
            && matched.start >= self.comparisons.start
            && !(was_shifted && self.comparisons.is_shifted)
        {
            self.comparisons.note(matched, &self.text);
        }
    }

    /// Sets `text`. False if that is not known, because a stack or an entry is empty, or the text is too long.
    fn compose_quietly(&mut self, grammar: &Grammar, output: usize) -> bool {
        let mut is_known = true;
        self.text.clear();
        for part in grammar.output_parts[output]..grammar.output_parts[output + 1] {
            let kind = grammar.part_kind[part];
            let length = self.text.len();
            if kind == PART_TEXT {
                self.text.extend_from_slice(&grammar.part_texts[part]);
            } else if kind == PART_FRESH {
                self.fresh += 1;
                put_number(&mut self.text, self.fresh);
            } else {
                self.comparisons.stacks[grammar.part_operand[part]].read(kind, &mut self.text);
                is_known = is_known && self.text.len() > length;
            }
            if self.text.len() > grammar.token_limit {
                self.text.clear();
                return false;
            }
        }
        is_known
    }
}
