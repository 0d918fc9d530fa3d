//! The finite method: a grammar that needs no stack becomes a deterministic finite transducer.
//!
//! The determiniser knows only a nondeterministic transducer over numbers, so BISON-- uses it too.

mod conversion;
mod determinize;
mod grammar;
mod nft;
mod refusal;
mod twins;

pub use self::grammar::build;
#[cfg(feature = "cli")]
pub use self::{
    determinize::{Dft, Effect, Transition, determinize},
    nft::{Act, END, Nft, Refusal},
    refusal::Wording,
};
