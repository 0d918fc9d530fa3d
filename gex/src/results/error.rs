//! Why a parse ended without accepting, and how that is shown to a person.

use std::fmt::{self, Write};
use std::io;
use std::ops::Range;

use cfg5_portable::errors::messages::{encoding_help, encoding_message};
use cfg5_portable::errors::report::{
    KIND_CONFLICT, KIND_ENCODING, KIND_LEXICAL, KIND_REGULATION, KIND_SYNTAX, Report, SHOWN_BYTES,
    SHOWN_CHARACTERS, put_visible_end,
};
use cfg5_portable::text::position::{is_line_break, line_start};
use cfg5_portable::text::quoting::visible_characters;

use crate::input::{Position, Window};
use crate::results::listener::Stop;
use crate::tables::text::{width, worded};

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not valid UTF-8 or UTF-16.
    Encoding,
    /// No token matches.
    Lexical,
    /// The token cannot come here.
    Syntax,
    /// The token could come here, but for the grammar's regulation.
    Regulation,
    /// Two steps apply. This is a fault of the grammar, not of the input.
    Conflict,
    /// `@emit` or `@push` read an empty stack. This too is a fault of the grammar.
    EmptyStack,
    /// A stated limit was reached.
    Limit,
    /// The listener ended the parse; its error is the `source`.
    Stopped,
    /// The input could not be read; the `source` says why.
    Io,
    /// Only a warning, from [`Grammar::ambiguity`](crate::Grammar::ambiguity): the input has several trees.
    Ambiguity,
    /// The grammar's method cannot [recover](crate::Grammar::recover).
    Unsupported,
}

/// A parse that did not accept its input.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Range<usize>,
    position: Position,
    excerpt: Option<Excerpt>,
    expected: Vec<String>,
    notes: Vec<String>,
    help: Option<String>,
    repair: Option<(Range<usize>, Vec<u8>)>,
    source: Option<Stop>,
}

/// A line of input, and what to print under it.
#[derive(Debug)]
struct Excerpt {
    line: String,
    indent: String,
    underline: String,
}

impl Error {
    fn new(kind: ErrorKind, message: String, span: Range<usize>, position: Position) -> Self {
        let (expected, notes) = (Vec::new(), Vec::new());
        let (excerpt, help, repair, source) = (None, None, None, None);
        Self(Box::new(Details {
            kind,
            message,
            span,
            position,
            excerpt,
            expected,
            notes,
            help,
            repair,
            source,
        }))
    }

    pub(crate) fn unsupported(reason: &str) -> Self {
        Self::new(ErrorKind::Unsupported, reason.into(), 0..0, Position::START)
    }

    /// An error that the shared runtime has worded.
    pub(crate) fn reported(report: Report, terminal_names: &[String]) -> Self {
        let kind = match report.kind {
            KIND_ENCODING => ErrorKind::Encoding,
            KIND_LEXICAL => ErrorKind::Lexical,
            KIND_SYNTAX => ErrorKind::Syntax,
            KIND_REGULATION => ErrorKind::Regulation,
            KIND_CONFLICT => ErrorKind::Conflict,
            _ => ErrorKind::Limit,
        };
        let position = Position { line: report.place.line as usize, column: report.place.column as usize };
        let mut error = Self::new(kind, worded(report.message), report.offset..report.end, position);
        let mut indent = worded(report.underline);
        let underline = indent.split_off(indent.trim_end_matches('^').len());
        error.0.excerpt = Some(Excerpt { line: worded(report.excerpt), indent, underline });
        error.0.repair =
            report.is_repaired.then_some((report.repair_start..report.repair_end, report.replacement));
        let expected = report.expected.iter().map(|&terminal| terminal_names[terminal].clone()).collect();
        let help = Some(worded(report.help)).filter(|help| !help.is_empty());
        error.explained(expected, report.notes.into_iter().map(worded).collect(), help)
    }

    pub(crate) fn at(kind: ErrorKind, window: &Window, span: Range<usize>, message: String) -> Self {
        let in_input = window.offset + span.start..window.offset + span.end;
        let mut error = Self::new(kind, message, in_input, window.position(span.start));
        error.0.excerpt = Some(Excerpt::new(window.bytes, span));
        error
    }

    pub(crate) fn not_utf8(window: &Window, at: usize) -> Self {
        let message = worded(encoding_message(window.bytes[at]));
        Self::at(ErrorKind::Encoding, window, at..at, message).advising(&worded(encoding_help()))
    }

    pub(crate) fn advising(self, help: &str) -> Self {
        self.explained(Vec::new(), Vec::new(), Some(help.into()))
    }

    pub(crate) fn explained(
        mut self,
        expected: Vec<String>,
        notes: Vec<String>,
        help: Option<String>,
    ) -> Self {
        (self.0.expected, self.0.notes, self.0.help) = (expected, notes, help);
        self
    }

    pub(crate) fn caused_by(mut self, source: Stop) -> Self {
        self.0.source = Some(source);
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// One line: what was found and what was expected.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong, in bytes of UTF-8 from the start of the input.
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// The bytes of the token at fault. They are none at the end of input, and for text that is no token.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// After [recovery](crate::Grammar::recover): some bytes of the input, and the text that mends them.
    pub fn repair(&self) -> Option<(Range<usize>, &[u8])> {
        self.0.repair.as_ref().map(|(span, text)| (span.clone(), &text[..]))
    }

    /// Where it went wrong, as a line and a column.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The names of the terminals that could have come there.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// Further explanations, such as the regulation that stood in the way.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// What to try. After recovery it says what the repair has done.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The whole message as `gex` prints it, for an input called `name`.
    pub fn report(&self, name: &str, colour: bool) -> String {
        let Details { message, position, excerpt, notes, help, .. } = &*self.0;
        let [red, blue, bold, plain] =
            if colour { ["\x1b[1;31m", "\x1b[1;34m", "\x1b[1m", "\x1b[0m"] } else { [""; 4] };
        if self.0.kind == ErrorKind::Unsupported {
            return format!("{red}error{plain}{bold}: {message}{plain}\n");
        }
        let Some(Excerpt { line, indent, underline }) = excerpt else {
            return format!("{red}error{plain}{bold}: cannot read {name}: {message}{plain}\n");
        };
        let severity = if self.0.kind == ErrorKind::Ambiguity { "warning" } else { "error" };
        let number = position.line.to_string();
        let margin = " ".repeat(number.len());
        let mut out = format!(
            "{red}{severity}{plain}{bold}: {message}{plain}\n\
             {margin}{blue}-->{plain} {name}:{position}\n\
             {margin} {blue}|{plain}\n\
             {blue}{number} |{plain} {line}\n\
             {margin} {blue}|{plain} {indent}{red}{underline}{plain}\n"
        );
        for (label, text) in
            notes.iter().map(|note| ("note", note)).chain(help.iter().map(|help| ("help", help)))
        {
            let _ = writeln!(out, "{margin} {blue}={plain} {bold}{label}{plain}: {text}");
        }
        out
    }
}

impl Excerpt {
    fn new(text: &[u8], span: Range<usize>) -> Self {
        let before = line_before(text, span.start);
        let after = &text[span.start..text.len().min(span.start + SHOWN_BYTES)];
        let after = after.split(|&byte| is_line_break(byte)).next().unwrap_or_default();
        let marked = visible(&after[..span.len().min(after.len())]).len();
        let after = visible(after);

        let mut line = visible_end(before);
        let blank = |character| if character == '\t' { "\t" } else { &"  "[..width(character)] };
        let indent = line.chars().map(blank).collect();
        let shown = &after[..after.len().min(SHOWN_CHARACTERS)];
        line.extend(shown);
        if after.len() > SHOWN_CHARACTERS {
            line += "...";
        }
        let underline = "^".repeat(shown.iter().take(marked).copied().map(width).sum::<usize>().max(1));
        Self { line, indent, underline }
    }
}

/// As much of the line before `at` as could be quoted.
pub(crate) fn line_before(text: &[u8], at: usize) -> &[u8] {
    let line = &text[line_start(text, at.saturating_sub(SHOWN_BYTES), at)..at];
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// The last characters of `text`, after dots if there are more.
pub(crate) fn visible_end(text: &[u8]) -> String {
    let mut shown = Vec::new();
    put_visible_end(&mut shown, text);
    worded(shown)
}

fn visible(text: &[u8]) -> Vec<char> {
    visible_characters(text).into_iter().filter_map(|number| char::from_u32(number as u32)).collect()
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io, error.to_string(), 0..0, Position::START).caused_by(error.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0.kind {
            ErrorKind::Io => write!(out, "cannot read the input: {}", self.0.message),
            ErrorKind::Unsupported => out.write_str(&self.0.message),
            _ => write!(out, "{}: {}", self.0.position, self.0.message),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
