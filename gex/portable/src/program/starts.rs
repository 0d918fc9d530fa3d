//! The argument of `--start`.

use crate::NONE;
use crate::grammar::Grammar;
use crate::host::System;

/// The index of the start symbol with this name. If there is none, it says so and returns `NONE`.
#[cold]
pub fn start_named(grammar: &Grammar, system: &mut impl System, name: &[u8]) -> usize {
    let mut message = join!["error: '", name, "' is no start symbol; the grammar has "];
    for index in 0..grammar.start_names.len() {
        if name == grammar.start_names[index] {
            return index;
        }
        if index > 0 {
            message.extend_from_slice(b", ");
        }
        message.extend_from_slice(&grammar.start_names[index]);
    }
    message.push(b'\n');
    system.complain(&message);
    NONE
}
