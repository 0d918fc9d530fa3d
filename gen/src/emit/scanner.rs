//! The tables for the scanner, and for direct code.

use cfg5_gex::internal::tables::{Accept, Tables};

use super::data::Data;
use crate::direct::{Direct, Keywords};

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
            Accept::Token(terminal) => terminal.0,
        };
        self.table(
            "scan_accept",
            "By scanner state: the terminal that it accepts, or ignored, or invalid.",
            scanner.accepts.iter().map(accept),
        );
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
