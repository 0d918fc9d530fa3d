//! The tables with which direct code scans.

use super::data::Data;
use crate::back_end::direct::{Direct, Keywords};

impl Data {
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
