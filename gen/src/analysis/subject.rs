//! A grammar, with all that is known of it before a method is chosen.

use cfg5_gex::internal::tables::{Definition, PredictiveTable};

use super::sets::Sets;
use crate::front_end::resolve::Origins;
use crate::scanner::samples::Samples;
use crate::support::source::Sources;

/// What the checks read.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub grammar: &'a Definition,
    pub origins: &'a Origins,
    pub sources: &'a Sources,
    pub sets: &'a Sets,
    pub table: &'a PredictiveTable,
    pub samples: &'a Samples,
    /// False if nobody will read the messages, or if symbols that stand in for mistakes would garble an example.
    pub wants_examples: bool,
}
