//! The tables for the scanner, and for direct code.

use cfg5_gex::internal::tables::{Accept, Closing, Definition, Dfa, LonePattern, Tables};

use super::data::Data;
use crate::back_end::direct::{Direct, Keywords};

impl Data {
    pub(super) fn add_scanner(&mut self, Tables { grammar, scanner, .. }: &Tables) {
        let invalid = grammar.invalid_terminal().0;
        self.constant(
            "invalid",
            "Stands for text that is no token. Terminals are the numbers below it; 0 is the end of input.",
            invalid as usize,
        );
        self.constant("ignored", "Stands for text that the scanner skips.", invalid as usize + 1);
        self.table(
            "byte_class",
            "By byte: its column in the scan table.",
            scanner.classes.iter().map(|&class| class.into()),
        );
        self.packed(
            "scan",
            "scanner state",
            "The next scanner state. State 0 is dead, and state 1 is the start.",
            &scanner.transitions,
        );
        let accept = |accept: &Accept| match accept {
            Accept::Nothing => invalid,
            Accept::Ignored => invalid + 1,
            Accept::Opening => invalid + 2,
            Accept::Token(terminal) => terminal.0,
        };
        self.table(
            "scan_accept",
            "By scanner state: the terminal that it accepts, or ignored, or invalid.",
            scanner.accepts.iter().map(accept),
        );
        if scanner.preamble != 0 {
            self.constant(
                "preamble_start",
                "The scanner state from which the text is matched that is ignored at the start of the input.",
                scanner.preamble as usize,
            );
        }
        if !scanner.patterns.is_empty() {
            self.constant(
                "opening",
                "What a state accepts in which a fence or a nested lexeme opens.",
                invalid as usize + 2,
            );
            self.table(
                "pattern_accept",
                "By pattern: its terminal, or ignored.",
                scanner.patterns.iter().map(|one| accept(&one.accept)),
            );
            self.add_patterns(grammar, scanner);
        }
    }

    fn add_patterns(&mut self, grammar: &Definition, scanner: &Dfa) {
        let candidates = (0..=255).map(|byte| scanner.candidates(byte).map(|index| index as u32));
        self.list_table(
            "candidates",
            "By byte: the list of patterns that can start with it, in order of priority.",
            candidates,
        );
        let verbatim =
            self.list(grammar.terminal_ids().filter(|&id| grammar.terminals[id].verbatim).map(|id| id.0));
        self.constant("verbatim", "The list of terminals before which nothing is ignored.", verbatim);
        self.constant(
            "word_start",
            "The scanner state from which a word character is matched.",
            scanner.word as usize,
        );
        let patterns = || scanner.patterns.iter();
        self.table(
            "pattern_start",
            "By pattern: the scanner state that it starts in.",
            patterns().map(|one| one.start),
        );
        let kind = |pattern: &LonePattern| match &pattern.closing {
            None => pattern.is_keyword.into(),
            Some(closing) => 2 + u32::from(closing.nesting.is_some()),
        };
        self.table(
            "pattern_kind",
            "By pattern: 0 if it is plain, 1 for a keyword, 2 for a fence, 3 if it nests.",
            patterns().map(kind),
        );
        let closings = || patterns().map(|pattern| pattern.closing.as_ref());
        let margins = || closings().map(|closing| closing.map_or((0, 0), |closing| closing.margins));
        self.table(
            "pattern_before",
            "By pattern: how many bytes of its opening come before the group.",
            margins().map(|margins| margins.0),
        );
        self.table(
            "pattern_after",
            "By pattern: how many come after it.",
            margins().map(|margins| margins.1),
        );
        let codes = |closing: Option<&Closing>| {
            let pieces = closing.iter().flat_map(|closing| &closing.pieces);
            Vec::from_iter(pieces.map(|piece| Vec::from_iter(piece.bytes().map(u32::from)))).join(&256)
        };
        self.list_table(
            "pattern_closing",
            "By pattern: the list of the bytes that close it, with 256 for the group.",
            closings().map(codes),
        );
        let names = closings().map(|closing| closing.map_or(String::new(), |closing| closing.name.clone()));
        self.texts("pattern_names", "By pattern: its name, if it must be closed.", names);
    }

    pub(super) fn add_direct(&mut self, direct: &Direct) {
        if !direct.byte_sets.is_empty() {
            self.table(
                "byte_sets",
                "For each eight sets of bytes, 256 masks: the sets that each byte is in.",
                direct.byte_sets.iter().copied(),
            );
        }
        let Some(Keywords { hash, slots, .. }) = &direct.keywords else { return };
        self.constant(
            "keyword_factor_low",
            "The low 31 bits of the factor that hashes keywords.",
            (hash.factor & 0x7fff_ffff) as usize,
        );
        self.constant("keyword_factor_high", "The 31 bits above those.", (hash.factor >> 31) as usize);
        self.constant("keyword_shift", "How far to shift a hash to get its slot.", 64 - hash.bits as usize);
        let texts = || slots.iter().map(|slot| slot.as_ref().map_or("", |(_, text)| text));
        let terminals = slots.iter().map(|slot| slot.as_ref().map_or(0, |(terminal, _)| terminal.0));
        self.table("keyword_terminal", "By slot: its keyword.", terminals);
        self.table(
            "keyword_length",
            "By slot: its length, or 0 if the slot is empty.",
            texts().map(|text| text.len() as u32),
        );
        let starts = texts().scan(0, |next, text| {
            Some(std::mem::replace(next, *next + text.len().next_multiple_of(8) as u32))
        });
        self.table("keyword_start", "By slot: where its text starts among the keyword bytes.", starts);
        let padded = texts().flat_map(|text| text.bytes().chain([0; 7]).take(text.len().next_multiple_of(8)));
        self.table(
            "keyword_bytes",
            "The keywords, each padded with zeros to a multiple of eight bytes.",
            padded.chain([0; 8]).map(u32::from),
        );
    }
}
