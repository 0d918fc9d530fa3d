//! The finite method: a grammar that needs no stack becomes a deterministic finite transducer.
//!
//! [`determinize`] knows only a nondeterministic transducer over numbers, so BISON-- uses it too.

mod determinize;
mod grammar;
mod nft;
mod refusal;
mod twins;

pub use determinize::{Dft, Effect, Transition, determinize};
pub use grammar::build;
pub use nft::{Act, END, Nft, Refusal, Run};
pub use refusal::Wording;
