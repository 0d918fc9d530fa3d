//! Scans by trying each pattern alone. That is slower than one automaton for all, but it can leave out the
//! terminals that cannot come, and go on from an opening to its closing text.

use memchr::memmem;

use super::{Attempt, FailedStates, IGNORED, Lexeme, Scanner};
use crate::tables::{Accept, Closing, LonePattern, TerminalId};

/// What one pattern makes of the text at some place.
pub(super) enum Trial<'a> {
    Match(usize),
    Mismatch,
    /// It opens, and then the text ends or is not UTF-8 before this closes it.
    Unclosed(&'a Closing, Vec<u8>),
}

/// How far the patterns got that were tried at some place.
pub(crate) struct Reach<'a> {
    /// The byte that none could take, or the end of the text.
    pub stuck_at: usize,
    /// The name of a lexeme that opens there, and the text that would have closed it.
    pub unclosed: Option<(&'a str, Vec<u8>)>,
}

impl Scanner {
    /// What a row would accept, and where that ends. `None` if more text could change it.
    #[inline(always)]
    pub(super) fn winner_separately(
        &self,
        text: (&[u8], bool),
        start: usize,
        can_come: &(impl Fn(TerminalId) -> bool + ?Sized),
        failed_states: &mut FailedStates,
    ) -> Option<(u32, usize)> {
        let ignores = std::cell::LazyCell::new(|| !self.verbatim.iter().any(|&terminal| can_come(terminal)));
        let is_wanted = |accept| match accept {
            Accept::Token(terminal) => !self.is_contextual || can_come(terminal),
            _ => *ignores,
        };
        // If nothing that can come is there, the error should still name what is.
        let is_plausible =
            |accept| matches!(accept, Accept::Token(terminal) if !self.verbatim.contains(&terminal));
        let mut found = self.best(text, start, is_wanted, failed_states)?;
        if found.0 == Accept::Nothing && self.is_contextual {
            found = self.best(text, start, is_plausible, failed_states)?;
        }
        Some(match found {
            (Accept::Ignored, end) => (IGNORED, end),
            (Accept::Token(terminal), end) => (terminal.0, end),
            _ => (self.invalid.0, start),
        })
    }

    fn candidates(&self, text: &[u8], start: usize) -> impl Iterator<Item = &LonePattern> {
        let indices = text.get(start).and_then(|&byte| self.candidates.get(usize::from(byte)));
        indices.into_iter().flatten().map(|&index| &self.patterns[index])
    }

    /// The winner and its end; `Accept::Opening` if something opens and never closes. `None` if more text
    /// could change that.
    #[inline(always)]
    fn best(
        &self,
        (text, complete): (&[u8], bool),
        start: usize,
        is_wanted: impl Fn(Accept) -> bool,
        failed_states: &mut FailedStates,
    ) -> Option<(Accept, usize)> {
        let mut best = (Accept::Nothing, start);
        for pattern in self.candidates(text, start) {
            // To spell out a keyword is quicker than to ask whether it can come.
            if !pattern.is_keyword && !is_wanted(pattern.accept) {
                continue;
            }
            let attempt = self.careful_attempt(pattern.start, (text, complete), start, failed_states);
            let (trial, stuck_at) = self.trial(pattern, text, start, attempt);
            if !complete && stuck_at == text.len() && self.may_change(pattern, &trial, &text[start..]) {
                return None;
            }
            match trial {
                Trial::Match(end) if pattern.accept == Accept::Ignored => {
                    return Some((Accept::Ignored, end));
                }
                Trial::Match(end) if end > best.1 && (!pattern.is_keyword || is_wanted(pattern.accept)) => {
                    best = (pattern.accept, end)
                }
                Trial::Unclosed(..) => return Some((Accept::Opening, start)),
                Trial::Match(_) | Trial::Mismatch => {}
            }
        }
        Some(best)
    }

    /// Whether more text could change a trial that has read all of `text`.
    #[cold]
    fn may_change(&self, pattern: &LonePattern, trial: &Trial, text: &[u8]) -> bool {
        pattern.is_keyword || matches!(trial, Trial::Unclosed(..)) || self.can_go_on(pattern.start, text)
    }

    /// Also gives the first byte that the result does not depend on, or the end of the text.
    #[inline(always)]
    fn trial<'a>(
        &self,
        pattern: &'a LonePattern,
        text: &[u8],
        start: usize,
        attempt: Attempt,
    ) -> (Trial<'a>, usize) {
        let Some((_, end)) = attempt.accepted else { return (Trial::Mismatch, attempt.stuck_at) };
        if pattern.is_keyword {
            let word = self.attempt_from(self.word, text, end);
            return if word.accepted.is_some() {
                (Trial::Mismatch, start)
            } else {
                (Trial::Match(end), word.stuck_at)
            };
        }
        let Some(closing) = &pattern.closing else { return (Trial::Match(end), attempt.stuck_at) };
        match self.close(closing, text, start, end) {
            (Trial::Match(end), _) => (Trial::Match(end), attempt.stuck_at.max(end)),
            unclosed => unclosed,
        }
    }

    /// Goes on from the opening `start..end`.
    fn close<'a>(&self, closing: &'a Closing, text: &[u8], start: usize, end: usize) -> (Trial<'a>, usize) {
        let closer = closing.text(&text[start..end]);
        let length = match &closing.nesting {
            Some(opener) => balanced_length(&text[end..], opener.as_bytes(), &closer),
            None => memmem::find(&text[end..], &closer).map(|at| at + closer.len()),
        };
        let inside = &text[end..length.map_or(text.len(), |length| end + length)];
        match (length, (!self.is_bytes).then(|| str::from_utf8(inside).err()).flatten()) {
            // A character may only be cut off by the end of the window.
            (_, Some(error)) if error.error_len().is_some() => {
                (Trial::Unclosed(closing, closer), end + error.valid_up_to())
            }
            (Some(length), None) => (Trial::Match(end + length), end + length),
            _ => (Trial::Unclosed(closing, closer), text.len()),
        }
    }

    /// For an error at `start`, where only the terminals that `can_come` were tried.
    pub fn reach(&self, text: &[u8], start: usize, can_come: &dyn Fn(TerminalId) -> bool) -> Reach<'_> {
        let together = if self.is_contextual { start } else { self.attempt(text, start).stuck_at };
        let mut reach = Reach { stuck_at: together, unclosed: None };
        let ignores = !self.verbatim.iter().any(|&terminal| can_come(terminal));
        for pattern in self.candidates(text, start) {
            let was_tried = if let Accept::Token(terminal) = pattern.accept {
                !self.is_contextual || can_come(terminal)
            } else {
                ignores
            };
            match was_tried
                .then(|| self.trial(pattern, text, start, self.attempt_from(pattern.start, text, start)))
            {
                Some((Trial::Unclosed(closing, closer), stuck_at)) => {
                    return Reach { stuck_at, unclosed: Some((&closing.name, closer)) };
                }
                Some((_, stuck_at)) if !pattern.is_keyword => reach.stuck_at = reach.stuck_at.max(stuck_at),
                _ => {}
            }
        }
        reach
    }

    /// Under `@Contextual`: a terminal that starts as `token` does, goes on to the end of `text`, and is not finished.
    pub fn unfinished_rival(&self, text: &[u8], token: Lexeme) -> Option<TerminalId> {
        if !self.is_contextual || token.start == token.end || token.end == text.len() {
            return None;
        }
        self.candidates(text, token.start).find_map(|pattern| {
            let Accept::Token(terminal) = pattern.accept else { return None };
            let Attempt { accepted, stuck_at } = self.attempt_from(pattern.start, text, token.start);
            (accepted.is_none() && stuck_at == text.len()).then_some(terminal)
        })
    }
}

/// How much of `text` it takes to close one level. Where both delimiters start, the closing one counts.
fn balanced_length(text: &[u8], opener: &[u8], closer: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 1usize);
    while depth > 0 {
        at += memchr::memchr2(*opener.first()?, *closer.first()?, &text[at..])?;
        (at, depth) = match &text[at..] {
            rest if rest.starts_with(closer) => (at + closer.len(), depth - 1),
            rest if rest.starts_with(opener) => (at + opener.len(), depth + 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
