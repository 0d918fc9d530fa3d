//! What a pass says of a mistake.

use std::cmp::Reverse;

use cfg5_gex::internal::tables::{Limit, Limits};

use crate::support::source::Span;

/// How bad a problem is, from least to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// The grammar is invalid.
    Error,
    /// A file could not be read.
    Unreadable,
    /// A [`Limit`] was passed.
    Limit,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first is where the problem is.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// An input that reaches the problem.
    pub example: Option<String>,
}

impl Diagnostic {
    /// Sets the text under the place of the problem.
    pub fn label(&mut self, text: impl Into<String>) -> &mut Self {
        self.labels[0].1 = text.into();
        self
    }

    pub fn also(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn note(&mut self, text: impl Into<String>) -> &mut Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.help = Some(text.into());
        self
    }

    /// Suggests the candidate nearest to `name`, spelt by `spell`, or else gives the advice `otherwise`.
    pub fn suggest<'a>(
        &mut self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        spell: impl Fn(&str) -> String,
        otherwise: impl Into<String>,
    ) -> &mut Self {
        match nearest(name, candidates) {
            Some(near) => self.help(format!("did you mean {}?", spell(near))),
            None => self.help(otherwise),
        }
    }
}

/// The candidate that `name` is most likely a slip for. Ties go to the first in the alphabet.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    let allowed = name.chars().count() / 3;
    let lower = name.to_lowercase();
    (candidates.into_iter())
        .filter(|candidate| {
            candidate.len().abs_diff(name.len()) <= allowed + 1 && name.len() <= LONGEST_COMPARED
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

#[derive(Debug, Default)]
pub struct Problems(Vec<Diagnostic>);

impl Problems {
    pub fn add(&mut self, severity: Severity, span: Option<Span>, message: String) -> &mut Diagnostic {
        let labels = span.into_iter().map(|span| (span, String::new())).collect();
        self.0.push(Diagnostic { severity, message, labels, notes: Vec::new(), help: None, example: None });
        self.0.last_mut().expect("one was just added")
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Error, Some(span), message.into())
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Warning, Some(span), message.into())
    }

    pub fn limit(&mut self, span: impl Into<Option<Span>>, limit: Limit, limits: &Limits) -> &mut Diagnostic {
        self.add(Severity::Limit, span.into(), limits.message(limit)).note(limits.advice(limit))
    }

    /// BISON-- has no way to raise one.
    #[cfg(feature = "cli")]
    pub fn fixed_limit(&mut self, span: Span, limit: Limit) {
        self.add(Severity::Limit, Some(span), Limits::default().message(limit));
    }

    pub fn append(&mut self, mut more: Self) {
        self.0.append(&mut more.0);
    }

    /// Adds warnings that each explain a whole span, and drops every other warning that starts in one.
    pub fn supersede(&mut self, mut explaining: Self) {
        let place = |diagnostic: &Diagnostic| diagnostic.labels[0].0;
        explaining.0.sort_by_key(|one| (place(one).file, place(one).start, Reverse(place(one).end)));
        explaining.0.dedup_by(|later, earlier| place(earlier).has_start_of(place(later)));
        let spans = Vec::from_iter(explaining.0.iter().map(place));
        self.0.retain(|one| {
            let Some(&(own, _)) = one.labels.first().filter(|_| one.severity == Severity::Warning) else {
                return true;
            };
            let before = spans.partition_point(|span| (span.file, span.start) <= (own.file, own.start));
            !spans[..before].last().is_some_and(|span| span.has_start_of(own))
        });
        self.append(explaining);
    }

    /// Puts them in the order of the source, each once.
    pub(super) fn sort(&mut self) {
        let place = |diagnostic: &Diagnostic| diagnostic.labels.first().map(|label| label.0);
        self.0.sort_by(|one, other| (place(one), &one.message).cmp(&(place(other), &other.message)));
        // A file that is included twice has its problems twice.
        self.0.dedup_by(|one, other| one.message == other.message && one.labels == other.labels);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn worst(&self) -> Option<Severity> {
        self.0.iter().map(|diagnostic| diagnostic.severity).max()
    }

    pub fn has_errors(&self) -> bool {
        self.worst() > Some(Severity::Warning)
    }
}
