//! The binary grammar file: a header, then [`Tables`] in bincode.
//!
//! | bytes | holds |
//! | --- | --- |
//! | 0..8 | [`MAGIC`] |
//! | 8..12 | the format version, little-endian |
//! | 12..16 | the CRC-32 of the rest, little-endian |

use std::fmt;

use bincode::{Decode, config};

use crate::tables::{Tables, format_1, validate::validate};

/// The high first byte and the line end show up a file that was saved or sent as text.
pub const MAGIC: &[u8; 8] = b"\x89CFG5\r\n\x1a";
const VERSION: u32 = 2;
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
    let version = u32::from_le_bytes(*version);
    match version {
        1..=VERSION => {}
        0 => return Err(damaged("there is no format version 0")),
        _ => return Err(LoadError::TooNew(version)),
    }
    let (checksum, payload) = rest.split_first_chunk().ok_or_else(|| damaged("its header is cut short"))?;
    if u32::from_le_bytes(*checksum) != crc32fast::hash(payload) {
        return Err(damaged("its checksum does not match, so it was cut short or altered"));
    }
    let tables = match version {
        1 => decode_whole(payload).map(format_1::Tables::migrate),
        _ => decode_whole(payload),
    };
    let tables = tables.ok_or_else(|| damaged("its tables cannot be decoded"))?;
    validate(&tables).map_err(|part| damaged(&format!("its {part} is inconsistent")))?;
    Ok(tables)
}

fn decode_whole<T: Decode<()>>(payload: &[u8]) -> Option<T> {
    let config = config::standard().with_limit::<MAX_DECODED_BYTES>();
    let (decoded, length) = bincode::decode_from_slice(payload, config).ok()?;
    (length == payload.len()).then_some(decoded)
}
