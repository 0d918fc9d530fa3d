//! Reports the files that cannot be read, or that are no text.

use super::Name;
use crate::support::diagnostics::{Problems, Severity};
use crate::support::source::{FileId, Source, Span};

/// Reads the file that `source` has the `name` of.
pub fn read_named(source: &Source, name: &Name, problems: &mut Problems) -> Option<Source> {
    let path = source.beside(&name.value);
    let report = |error| {
        problems
            .add(Severity::Unreadable, Some(name.span), format!("cannot read {}: {error}", path.display()))
            .note("the path is relative to this file");
    };
    source.read_included(&path).map_err(report).ok()
}

pub fn is_text(file: FileId, source: &Source, problems: &mut Problems) -> bool {
    let help = "save it as UTF-8, or as UTF-16 with a BOM";
    if source.bad_encoding == Some(0) && source.text.starts_with("\u{fffd}CFG5") {
        let message = format!("{} is a binary grammar, not cfg5 text", source.path.display());
        problems.add(Severity::Error, None, message).help("run it with `gex`, or list it with `gen show`");
    } else if let Some(at) = source.bad_encoding {
        problems.error(Span::new(file, at..at), "this file is not valid UTF-8").help(help);
    } else if let Some(at) = source.text.find('\0') {
        problems
            .error(Span::new(file, at..at), "this file has a null character, as UTF-16 without a BOM does")
            .help(help);
    } else {
        return true;
    }
    false
}
