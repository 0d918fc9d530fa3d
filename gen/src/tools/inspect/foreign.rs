//! The readers of other languages, for the fuzzers.

use std::path::Path;

use crate::support::diagnostics::Diagnostics;
use crate::support::source::Source;
use crate::tools::bmm::{self, Form};
use crate::tools::import;

/// The cfg5 text of a yacc grammar.
pub fn import_yacc(bytes: &[u8]) -> (Option<String>, Diagnostics) {
    import::translate(Source::new(Path::new("grammar.y"), bytes))
}

/// The C code of a BISON-- source.
pub fn translate_bmm(bytes: &[u8]) -> (Option<String>, Diagnostics) {
    bmm::translate(Source::new(Path::new("source.bmm"), bytes), Form::Code { main: true, path: None })
}
