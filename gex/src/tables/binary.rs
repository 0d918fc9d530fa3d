//! The binary grammar file: a header, then [`Tables`] in bincode.
//!
//! | bytes | holds |
//! | --- | --- |
//! | 0..8 | [`MAGIC`] |
//! | 8..12 | the format version, little-endian |
//! | 12..16 | the CRC-32 of the rest, little-endian |

use std::fmt;

use bincode::config;

use crate::tables::{Tables, validate::validate};

/// The high first byte and the line end show up a file that was saved or sent as text.
pub const MAGIC: &[u8; 8] = b"\x89CFG5\r\n\x1a";
const VERSION: u32 = 1;
/// Keeps a forged length from allocating without bound. `gen`'s own limits stay below this.
const MAX_DECODED_BYTES: usize = 1 << 30;

/// Why a binary grammar could not be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a binary grammar does.
    NotAGrammar,
    /// A later release wrote the file, in this format version.
    TooNew(u32),
    /// The file was cut short or altered, for the reason given.
    Damaged(String),
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAGrammar => write!(out, "not a binary grammar"),
            Self::TooNew(version) => {
                write!(out, "the grammar has format version {version}, newer than this release's {VERSION}")
            }
            Self::Damaged(reason) => write!(out, "the binary grammar is damaged: {reason}"),
        }
    }
}

impl std::error::Error for LoadError {}

pub fn encode(tables: &Tables) -> Vec<u8> {
    let payload = bincode::encode_to_vec(tables, config::standard()).expect("a vector takes any write");
    [MAGIC, &VERSION.to_le_bytes()[..], &crc32fast::hash(&payload).to_le_bytes(), &payload].concat()
}

pub fn decode(bytes: &[u8]) -> Result<Tables, LoadError> {
    let damaged = |reason: &str| LoadError::Damaged(reason.into());
    let rest = bytes.strip_prefix(MAGIC).ok_or(LoadError::NotAGrammar)?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("its header is cut short"))?;
    match u32::from_le_bytes(*version) {
        VERSION => {}
        0 => return Err(damaged("there is no format version 0")),
        version => return Err(LoadError::TooNew(version)),
    }
    let (checksum, payload) = rest.split_first_chunk().ok_or_else(|| damaged("its header is cut short"))?;
    if u32::from_le_bytes(*checksum) != crc32fast::hash(payload) {
        return Err(damaged("its checksum does not match, so it was cut short or altered"));
    }
    let config = config::standard().with_limit::<MAX_DECODED_BYTES>();
    match bincode::decode_from_slice(payload, config) {
        Ok((tables, length)) if length == payload.len() => match validate(&tables) {
            Ok(()) => Ok(tables),
            Err(part) => Err(damaged(&format!("its {part} is inconsistent"))),
        },
        _ => Err(damaged("its tables cannot be decoded")),
    }
}
