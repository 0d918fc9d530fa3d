//! A diagnostic as text, in the style of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::problems::{Diagnostic, Severity};
use crate::support::source::Sources;

pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
    let mut files = Vec::new();
    for (span, _) in &diagnostic.labels {
        if !files.contains(&span.file) {
            files.push(span.file);
        }
    }
    for file in files {
        let labels = || diagnostic.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file);
        let start = labels().map(|(_, (span, _))| span.start).min().unwrap_or_default();
        let end = labels().map(|(_, (span, _))| span.end).max().unwrap_or_default();
        // Only the lines concerned, so that a report takes no longer for a large file.
        let source = sources.get(file);
        let (lines, first_line) = source.lines_around(start..end);
        let annotations = labels().map(|(index, (span, text))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let text = (!text.is_empty()).then(|| printable(text));
            kind.span(span.start - lines.start..span.end - lines.start).label(text)
        });
        let snippet = Snippet::source(&source.text[lines.clone()]).line_start(first_line);
        group = group.element(snippet.path(source.path.display().to_string()).annotations(annotations));
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))));
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}

/// Messages quote the grammar, whose control characters must not reach a terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}
