//! What the runtime knows of one grammar. `gen/src/back_end/emit` fills each field, and says what it holds.
//!
//! An emitted parser has no such struct. A flag there is settled, and the code that it turns off is left
//! out. A number is a constant, and a vector is a table.

use std::collections::BTreeMap;

macro_rules! grammar {
    (
        flags: $($flag:ident)*;
        constants: $($constant:ident)*;
        tables: $($table:ident)*;
        texts: $($text:ident)*;
    ) => {
        pub struct Grammar {
            $(pub $flag: bool,)*
            $(pub $constant: usize,)*
            $(pub $table: Vec<usize>,)*
            $(pub $text: Vec<Vec<u8>>,)*
        }

        impl Grammar {
            /// What is not named is false, 0 or empty.
            pub fn new(mut named: Named) -> Self {
                Self {
                    $($flag: named.flags.remove(stringify!($flag)).unwrap_or_default(),)*
                    $($constant: named.constants.remove(stringify!($constant)).unwrap_or_default(),)*
                    $($table: named.tables.remove(stringify!($table)).unwrap_or_default(),)*
                    $($text: named.texts.remove(stringify!($text)).unwrap_or_default(),)*
                }
            }
        }

        pub const FLAGS: &[&str] = &[$(stringify!($flag)),*];
        pub const CONSTANTS: &[&str] = &[$(stringify!($constant)),*];
        pub const TABLES: &[&str] = &[$(stringify!($table)),*];
        pub const TEXTS: &[&str] = &[$(stringify!($text)),*];
    };
}

grammar! {
    flags:
        alone backs_up bytes contextual preamble
        lr finite has_starts holds direct direct_waits has_rounds
        regulated programmed explains
        has_stacks has_funcs translates computes compares
        has_empty_nodes has_open_nodes skips_late direct_trees direct_chains direct_marks takes_bytes
        looks_up_rules
        has_fields searches_fields ignores tells_pieces
        recovers ignores_spaces
        main runs_ahead;
    constants:
        invalid ignored opening scan_width scan_shift preamble_start word_start verbatim far
        nonterminal_count predict_width predict_shift start_address
        action_width action_shift fold_width fold_shift goto_width goto_shift
        item_resume item_code drain_address start_rest idle_steps idle_steps_per_item entries_per_cell
        first_output first_release register_count stack_count
        first_ignored_kind first_skipped_kind
        first_searched_state preamble_name piece_width piece_shift
        stack_limit token_limit deepest_bracket;
    tables:
        lists byte_class scan_blocks scan_cells scan_accept
        candidates pattern_accept pattern_start pattern_kind pattern_before pattern_after pattern_closing
        code predict_blocks predict_cells choice_base choice_rule choice_consumes can_be_empty sole_rule
        start_addresses start_rests rule_lead rule_left rule_number round_function
        action_blocks action_cells fold_blocks fold_cells goto_blocks goto_cells
        edge_state edge_waits edge_actions gap_actions sole_reduction certain_actions
        production_left production_length production_rule production_gaps production_shape production_kind
        byte_terminal by_terminal
        rule_rest rule_silent choice_rules choice_preferred deep_steps step_rules step_guards
        guard_symbol guard_added guard_removed guard_terms guard_refuses
        rule_labelled rule_success rule_failure
        output_target output_use output_parts part_kind part_operand
        kind_symbol symbol_label field_start field_edges field_edge_symbol field_edge_label field_edge_state
        piece_name piece_start piece_class piece_blocks piece_cells piece_accepts
        terminal_role terminal_sample state_escapes rule_folds shortest_first shortest_rule
        is_lexeme terminal_bracket terminal_rank named_characters wide_characters;
    texts:
        terminal_names nonterminal_names pattern_names character_names stack_names func_names ignored_names
        start_names rule_names rule_explanations forced_reasons guard_reasons
        part_texts part_faults limit_messages limit_notes;
}

/// The fields of a [`Grammar`], by name.
#[derive(Default)]
pub struct Named {
    pub flags: BTreeMap<String, bool>,
    pub constants: BTreeMap<String, usize>,
    pub tables: BTreeMap<String, Vec<usize>>,
    pub texts: BTreeMap<String, Vec<Vec<u8>>>,
}

impl Grammar {
    /// The items of the list at `start`, which has its length first.
    pub fn list(&self, start: usize) -> impl Iterator<Item = usize> {
        self.lists[start + 1..][..self.lists[start]].iter().copied()
    }
}
