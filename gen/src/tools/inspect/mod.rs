//! A grammar as data for an editor. Spans are bytes of the text given; an included file has none.

pub mod automata;
mod fields;
#[cfg(feature = "cli")]
pub mod foreign;
mod highlight;
mod railroad;
pub mod readings;
mod starts;

use std::ops::Range;
use std::path::Path;

use cfg5_gex::internal::tables::{NonterminalId, RuleId, Symbol, Tables, TerminalId};

pub use crate::methods::lr::items::{Item, ItemSets};
pub use crate::support::files::{Replacement, is_special};
pub use crate::support::source::Reach;
pub use fields::{FieldFinder, NodeKind};
pub use highlight::{highlight, highlight_automaton};
pub use railroad::{Diagram, Part};
pub use starts::with_sole_start;

use crate::analysis::sets::{Sets, members};
use crate::back_end::emit::{EmitError, EmitOptions, Language};
use crate::compiler::compiled::Compiled;
use crate::compiler::pipeline;
use crate::compiler::pipeline::Written;
use crate::front_end::syntax::{self};
use crate::support::diagnostics::{Diagnostic, Severity};
use crate::support::source::{Source, Sources, Span};

const LISTED_PROBLEMS: usize = 200;
/// How a conflict says which of several start symbols its example is for.
const START_NOTE: &str = "this is with the start symbol ";

pub struct Problem {
    pub is_error: bool,
    pub message: String,
    /// `LINE:COLUMN`, after the file's path if it is an included one.
    pub place: String,
    pub spans: Vec<Range<usize>>,
    pub notes: Vec<String>,
    /// For a conflict, an input that reaches it.
    pub example: Option<String>,
    /// The start symbol that the example is for, as `<name>`, if there are several.
    pub start: Option<String>,
}

pub struct Inspection {
    /// The first of them, errors before warnings.
    pub problems: Vec<Problem>,
    pub errors: usize,
    pub warnings: usize,
    /// There even if the grammar has conflicts.
    pub analysis: Option<Analysis>,
    /// There only if the grammar has no errors.
    pub compiled: Option<Compiled>,
}

pub struct Analysis {
    pub tables: Tables,
    sets: Sets,
    written: Written,
    rule_spans: Vec<Option<Range<usize>>>,
    macro_uses: railroad::MacroUses,
}

/// Compiles `text` as if it were the file at `path`.
pub fn inspect(path: &Path, text: &str, reach: Reach) -> Inspection {
    let source = Source::new(path, text.as_bytes()).within(reach);
    let mut product = pipeline::compile(source, syntax::reader::read);
    let sources = &product.diagnostics.sources;
    let (warnings, errors): (Vec<_>, Vec<_>) =
        product.diagnostics.problems.iter().partition(|found| found.severity == Severity::Warning);
    let listed = errors.iter().chain(&warnings).take(LISTED_PROBLEMS);
    let problems = listed.map(|found| problem(found, sources, path)).collect();
    let (errors, warnings) = (errors.len(), warnings.len());
    let written = std::mem::take(&mut product.written);
    let analysis = product.tables.clone().map(|tables| Analysis {
        sets: Sets::new(&tables.grammar),
        rule_spans: written.origins.rules.iter().map(|rule| range_in(path, rule.span, sources)).collect(),
        macro_uses: railroad::macro_uses(&written.statements, sources),
        tables,
        written,
    });
    Inspection { problems, errors, warnings, analysis, compiled: Compiled::new(product).ok() }
}

/// The name of the emitted type, which some languages want as the file's name too.
pub fn type_name(compiled: &Compiled, language: &Language) -> Result<String, EmitError> {
    Ok(language.model(compiled, &EmitOptions::default())?.name)
}

fn range_in(path: &Path, span: Span, sources: &Sources) -> Option<Range<usize>> {
    (sources.get(span.file).path == path).then(|| span.range())
}

/// As an editor counts them, where a lone CR ends a line even among lines that end in LF.
fn line_and_column(source: &Source, offset: usize) -> (usize, usize) {
    let (lines, mut line) = source.lines_around(offset..offset);
    let mut start = lines.start;
    for (at, _) in source.text.get(..offset).unwrap_or_default().match_indices('\r') {
        if !source.text[at..].starts_with("\r\n") {
            line += 1;
            start = start.max(at + 1);
        }
    }
    (line, source.text.get(start..offset).map_or(0, |before| before.chars().count()) + 1)
}

fn problem(found: &Diagnostic, sources: &Sources, root: &Path) -> Problem {
    let place = |span: Span| {
        let source = sources.get(span.file);
        let (line, column) = line_and_column(source, span.start);
        let file = if source.path == root { String::new() } else { format!("{}:", source.path.display()) };
        format!("{file}{line}:{column}")
    };
    let labels = (found.labels.iter())
        .filter(|(_, text)| !text.is_empty())
        .map(|(span, text)| format!("{}: {text}", place(*span)));
    let help = found.help.iter().map(|help| format!("help: {help}"));
    Problem {
        is_error: found.severity > Severity::Warning,
        message: found.message.clone(),
        place: found.labels.first().map(|label| place(label.0)).unwrap_or_default(),
        spans: found.labels.iter().filter_map(|label| range_in(root, label.0, sources)).collect(),
        notes: labels.chain(found.notes.iter().cloned()).chain(help).collect(),
        example: found.example.clone(),
        start: found.notes.iter().find_map(|note| note.strip_prefix(START_NOTE)).map(String::from),
    }
}

impl Analysis {
    /// Whether the method is lr, or would be but for conflicts.
    pub fn is_for_lr(&self) -> bool {
        self.written.is_for_lr
    }

    pub fn rule_span(&self, rule: RuleId) -> Option<Range<usize>> {
        self.rule_spans.get(rule.index())?.clone()
    }

    pub fn can_be_empty(&self, nonterminal: NonterminalId) -> bool {
        self.sets.empty(&[Symbol::Nonterminal(nonterminal)])
    }

    pub fn first(&self, nonterminal: NonterminalId) -> Vec<TerminalId> {
        members(&self.sets.first[nonterminal]).collect()
    }

    pub fn follow(&self, nonterminal: NonterminalId) -> Vec<TerminalId> {
        members(&self.sets.follow[nonterminal]).collect()
    }

    pub fn predict(&self, rule: RuleId) -> Vec<TerminalId> {
        members(&self.sets.predict(&self.tables.grammar, rule)).collect()
    }

    /// The rules of a nonterminal as they were written, but with each use of a macro as a group.
    pub fn diagram(&self, name: &str) -> Diagram {
        railroad::diagram(&self.written.statements, &self.macro_uses, name)
    }
}
