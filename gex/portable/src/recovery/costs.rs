//! How unlikely each edit is. Of the repairs that get equally far, the cheapest wins.

use crate::grammar::Grammar;
use crate::scanner::automaton::Lexeme;

/// A keyword is misspelled, or a token lacks only its end.
pub const COST_SLIP: usize = 2;
/// A closer goes where the indentation points to.
pub const COST_INDENTED: usize = 3;
pub const COST_DELIMITER: usize = 8;
pub const COST_DROP: usize = 11;
const COST_SIGN: usize = 12;
/// A name, a number or a keyword is made up.
const COST_INVENTED: usize = 14;
/// What it costs on top of that to put the token in the place of another.
const COST_REPLACE: usize = 7;
/// An edit costs 1 more for each token that it lies before the error, up to this.
pub const COST_DISTANCE: usize = 6;

pub const ROLE_LEXEME: usize = 0;
/// A literal that is no word.
pub const ROLE_SIGN: usize = 1;
pub const ROLE_WORD: usize = 2;
/// One of these is added for an opening bracket, and for a literal that closes what another has opened, as `)` and
/// `end` do.
pub const ROLE_OPENER: usize = 4;
pub const ROLE_CLOSER: usize = 8;

/// The rank of a terminal that ends something.
const RANK_DELIMITER: usize = 0;

#[inline]
pub fn is_closer(grammar: &Grammar, terminal: usize) -> bool {
    grammar.terminal_role[terminal] >= ROLE_CLOSER
}

#[inline]
pub fn spelling_role(grammar: &Grammar, terminal: usize) -> usize {
    grammar.terminal_role[terminal] % ROLE_OPENER
}

#[inline]
pub fn is_opener(grammar: &Grammar, terminal: usize) -> bool {
    grammar.terminal_role[terminal] == ROLE_SIGN + ROLE_OPENER
}

/// Whether a terminal ends something, and so belongs with the text before it.
#[inline]
pub fn is_delimiter(grammar: &Grammar, terminal: usize) -> bool {
    is_closer(grammar, terminal) || grammar.terminal_rank[terminal] == RANK_DELIMITER
}

pub fn insertion_cost(grammar: &Grammar, terminal: usize) -> usize {
    if is_delimiter(grammar, terminal) {
        return COST_DELIMITER;
    }
    let length = grammar.lists[grammar.terminal_sample[terminal]];
    if spelling_role(grammar, terminal) == ROLE_SIGN && length <= 2 {
        return COST_SIGN;
    }
    // A name or a number is more common than a string, a keyword or a long sign.
    if length > 1 { COST_INVENTED + 1 } else { COST_INVENTED }
}

pub fn replacement_cost(grammar: &Grammar, input: &[u8], token: Lexeme, terminal: usize) -> usize {
    if spelling_role(grammar, terminal) == ROLE_WORD && is_misspelled(grammar, input, token, terminal) {
        return COST_SLIP;
    }
    COST_REPLACE + insertion_cost(grammar, terminal)
}

#[inline]
fn lower_case(byte: usize) -> usize {
    if byte >= 65 && byte <= 90 { byte + 32 } else { byte }
}

/// Whether the token differs from a keyword in case alone, in one letter, or in the order of two neighbours.
fn is_misspelled(grammar: &Grammar, input: &[u8], token: Lexeme, keyword: usize) -> bool {
    let length = grammar.lists[grammar.terminal_sample[keyword]];
    let mut letter = grammar.terminal_sample[keyword] + 1;
    let mut letters_end = letter + length;
    let mut at = token.start;
    let mut end = token.end;
    while at < end && letter < letters_end && is_same_letter(grammar, input[at], letter) {
        at += 1;
        letter += 1;
    }
    while at < end && letter < letters_end && is_same_letter(grammar, input[end - 1], letters_end - 1) {
        end -= 1;
        letters_end -= 1;
    }
    if end - at == 2 && letters_end - letter == 2 {
        return is_same_letter(grammar, input[at], letter + 1)
            && is_same_letter(grammar, input[at + 1], letter);
    }
    // Most short names are one letter from a keyword of two.
    let most = if length > 2 { 1 } else { 0 };
    end - at <= most && letters_end - letter <= most
}

#[inline]
fn is_same_letter(grammar: &Grammar, byte: u8, letter: usize) -> bool {
    lower_case(byte as usize) == lower_case(grammar.lists[letter])
}
