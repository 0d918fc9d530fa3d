//! Reads UTF-8 as it is, and UTF-16 with a BOM as UTF-8.

use std::io::{self, Read};

/// Stands in for a lone surrogate or half a code unit. It is never valid UTF-8, so the error is
/// found and placed like any other bad encoding.
const BAD: u8 = 0xff;
const CHUNK: usize = 1 << 15;

/// How two bytes make a code unit, if `text` starts with a mark of UTF-16.
pub fn utf16_unit(text: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match text {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

pub struct Decoder<R> {
    reader: R,
    utf16: Option<fn([u8; 2]) -> u16>,
    /// Read, but not yet a whole character.
    undecoded: Vec<u8>,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: Read> Decoder<R> {
    pub fn new(mut reader: R) -> io::Result<Self> {
        let mut start = Vec::new();
        // The first line may have just one byte, so only half a mark waits for a second.
        reader.by_ref().take(1).read_to_end(&mut start)?;
        if matches!(start[..], [0xfe | 0xff]) {
            reader.by_ref().take(1).read_to_end(&mut start)?;
        }
        let utf16 = utf16_unit(&start);
        Ok(Self { utf16, ..Self::plain(reader, if utf16.is_some() { Vec::new() } else { start }) })
    }

    /// Gives `start`, and then what `reader` gives.
    pub fn plain(reader: R, start: Vec<u8>) -> Self {
        Self { reader, utf16: None, undecoded: Vec::new(), decoded: io::Cursor::new(start) }
    }

    pub fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Decodes what one read gives. Returns whether the input has ended.
    fn decode_more(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<bool> {
        let mut piece = [0; CHUNK];
        let count = self.reader.read(&mut piece)?;
        self.undecoded.extend_from_slice(&piece[..count]);
        let ended = count == 0;
        let mut units: Vec<u16> = self.undecoded.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        if !ended {
            units.pop_if(|last| (0xd800..0xdc00).contains(last));
        }
        self.undecoded.drain(..2 * units.len());
        let mut decoded = Vec::with_capacity(3 * units.len() + 1);
        for character in char::decode_utf16(units) {
            match character {
                Ok(character) => decoded.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
                Err(_) => decoded.push(BAD),
            }
        }
        if ended && self.undecoded.pop().is_some() {
            decoded.push(BAD);
        }
        self.decoded = io::Cursor::new(decoded);
        Ok(ended)
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.decoded.read(buffer)?, self.utf16) {
            (0, None) => self.reader.read(buffer),
            (0, Some(unit)) if !buffer.is_empty() => loop {
                let ended = self.decode_more(unit)?;
                let count = self.decoded.read(buffer)?;
                if count > 0 || ended {
                    return Ok(count);
                }
            },
            (count, _) => Ok(count),
        }
    }
}

/// All that `reader` holds, as UTF-8 if it is valid text.
pub fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    Decoder::new(reader)?.into_bytes()
}
