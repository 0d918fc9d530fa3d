//! `gen import`: a yacc or bison grammar as cfg5.

mod expansion;
mod levels;
mod reader;
mod settling;
mod spelling;
mod symbols;
mod tokens;
mod writer;
mod yacc;

use cfg5_gex::internal::text::{listed, quoted};

use self::spelling::Spellings;
use self::tokens::Tokens;
use self::writer::{Writer, line_of};
use self::yacc::{Losses, Yacc};
use crate::support::diagnostics::{Diagnostics, Problems};
use crate::support::source::{FileId, Source, Span};

/// How many lines the list of what is left out gives for each thing.
const LISTED_LINES: usize = 6;

/// The text is `None` if there are errors.
pub fn translate(source: Source) -> (Option<String>, Diagnostics) {
    Diagnostics::of_file(source, run_passes)
}

fn run_passes(file: FileId, source: &Source, problems: &mut Problems) -> Option<String> {
    let mut losses = Losses::default();
    let mut yacc = reader::read(Tokens::scan(file, &source.text, problems)?, &mut losses)?;
    if yacc.alternatives.is_empty() {
        problems.error(Span::new(file, source.text.len()..source.text.len()), "the grammar has no rules");
        return None;
    }
    symbols::resolve(&mut yacc, &mut losses, problems);
    if problems.has_errors() {
        return None;
    }
    if source.bad_encoding.is_some() {
        note_bad_encoding(&yacc, &mut losses);
    }
    let settling = settling::choose(&yacc, &mut losses, problems);
    let writer = Writer::new(source, &yacc, &settling, Spellings::new(&yacc, &mut losses));

    let name = quoted(&source.path.file_name().unwrap_or_default().to_string_lossy());
    let mut head =
        vec![format!("# Imported from {name}. A token matches its alias or its name, until it has a @Lex.")];
    head.extend(writer.explanations());
    head.extend(report_losses(losses, source, problems));
    let sections = [head].into_iter().chain(writer.sections()).filter(|lines| !lines.is_empty());
    Some(Vec::from_iter(sections.map(|lines| lines.join("\n") + "\n")).join("\n"))
}

/// Such bytes do no harm in comments and code.
fn note_bad_encoding(yacc: &Yacc, losses: &mut Losses) {
    let aliases = yacc.aliases.iter().map(|(_, alias)| (&alias.value, alias.span));
    let bodies = yacc.alternatives.iter().flat_map(|alternative| alternative.symbols());
    for (symbol, span) in aliases.chain(bodies) {
        if symbol.text().contains(char::REPLACEMENT_CHARACTER) {
            losses.explain(
                "literals that are not UTF-8",
                span,
                "save the file as UTF-8, and import it again".into(),
            );
        }
    }
}

/// Warns of each, and returns the comment that lists them.
fn report_losses(losses: Losses, source: &Source, problems: &mut Problems) -> Vec<String> {
    let mut comment = Vec::new();
    if !losses.0.is_empty() {
        comment.push("#\n# Not carried over:".into());
    }
    for (what, loss) in losses.0 {
        let mut numbers = Vec::from_iter(loss.spans.iter().map(|&span| line_of(source, span)));
        numbers.sort_unstable();
        numbers.dedup();
        let mut lines = Vec::from_iter(numbers.iter().map(usize::to_string));
        if lines.len() > LISTED_LINES + 1 {
            lines.splice(LISTED_LINES.., [format!("{} more", lines.len() - LISTED_LINES)]);
        }
        comment.push(format!("# - {what} (line {})", listed(&lines, "and")));
        let first = Span { end: loss.spans[0].start, ..loss.spans[0] };
        let warning = problems.warning(first, format!("not carried over: {what}"));
        warning.notes.extend(loss.note);
    }
    comment
}
