//! How a fence finds its closing text from what its opening pattern matched.

use cfg5_gex::internal::tables::Closing;
use regex_syntax::hir::{Hir, HirKind};

use crate::front_end::syntax::Name;
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

const GROUP: &str = "$1";

/// `span` is that of the opening pattern.
pub fn fence(
    name: &str,
    opening: &Hir,
    span: Span,
    close: &Name,
    problems: &mut Problems,
) -> Option<Closing> {
    let pieces: Vec<_> = close.value.split(GROUP).map(String::from).collect();
    let mut closing = Closing { name: name.into(), pieces, margins: (0, 0), nesting: None };
    if closing.pieces.len() == 1 {
        return Some(closing);
    }
    let parts =
        if let HirKind::Concat(parts) = opening.kind() { parts } else { std::slice::from_ref(opening) };
    let Some(group) =
        parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(group) if group.index == 1))
    else {
        problems
            .error(span, "the opening pattern needs a group for `$1`")
            .also(close.span, "used here")
            .help("put what the closing text repeats in `( )`, outside any `|` or quantifier; write other groups as `(?: )`");
        return None;
    };
    let length = |part: &Hir| {
        part.properties().minimum_len().filter(|&least| Some(least) == part.properties().maximum_len())
    };
    let margin = |parts: &[Hir]| u32::try_from(parts.iter().map(length).sum::<Option<usize>>()?).ok();
    let Some(margins) = margin(&parts[..group]).zip(margin(&parts[group + 1..])) else {
        problems
            .error(span, "what surrounds the group of a fence must have a fixed length in bytes")
            .help("declare a fence for each length");
        return None;
    };
    closing.margins = margins;
    Some(closing)
}
