//! Keeps the longest match linear.
//!
//! A run of the DFA that goes far beyond its last match shows that no match lies ahead of the state it had
//! there. That run is repeated beside each later one, which stops as soon as both are in the same state. This
//! is the memo of Reps ("Maximal-munch tokenization in linear time", 1998), in memory that does not grow.

use super::{ACCEPT, Attempt, NOTHING, Scanner};
use crate::tables::Dfa;

/// A run that goes no further than this beyond its match is simply repeated.
pub const FAR: usize = 128;

/// States from which no match lies ahead, each with its place in the window.
#[derive(Clone, Debug, Default)]
pub(crate) struct FailedStates(Vec<(usize, usize)>);

impl FailedStates {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Follows the window, from whose start `count` bytes were dropped.
    pub fn shift(&mut self, count: usize) {
        self.0.retain_mut(|(_, at)| at.checked_sub(count).map(|shifted| *at = shifted).is_some());
    }
}

impl Scanner {
    /// As [`Self::attempt_from`], but it may stop early if there is no further match.
    #[inline(always)]
    pub(super) fn careful_attempt(
        &self,
        first: u32,
        (text, complete): (&[u8], bool),
        start: usize,
        failed_states: &mut FailedStates,
    ) -> Attempt {
        let attempt = match failed_states.is_empty() {
            true => self.attempt_from(first, text, start),
            false => self.attempt_beside(first, text, start, failed_states),
        };
        let end = attempt.accepted.map_or(start, |(_, end)| end);
        if attempt.stuck_at - end > FAR && (complete || attempt.stuck_at < text.len()) {
            failed_states.0.push((self.after(first as usize * self.width, &text[start..end]), end));
        }
        attempt
    }

    pub(super) fn after(&self, state: usize, bytes: &[u8]) -> usize {
        let step = |state, &byte| Some(self.step(state, byte)).filter(|&next| next != Dfa::DEAD);
        bytes.iter().try_fold(state, step).unwrap_or(Dfa::DEAD)
    }

    #[cold]
    fn attempt_beside(
        &self,
        first: u32,
        text: &[u8],
        start: usize,
        FailedStates(failed_states): &mut FailedStates,
    ) -> Attempt {
        for (state, at) in failed_states.iter_mut().filter(|(_, at)| *at < start) {
            (*state, *at) = (self.after(*state, &text[*at..start]), start);
        }
        failed_states.retain(|&(state, _)| state != Dfa::DEAD);
        failed_states.sort_unstable();
        failed_states.dedup();
        let count = failed_states.len();
        failed_states.extend_from_within(..);
        let (mut state, mut at, mut accepted) = (first as usize * self.width, start, None);
        while at < text.len()
            && self.step(state, text[at]) != Dfa::DEAD
            && !failed_states[count..].contains(&(state, at))
        {
            for other in failed_states[count..].iter_mut().filter(|other| other.1 == at) {
                *other = (self.step(other.0, text[at]), at + 1);
            }
            (state, at) = (self.step(state, text[at]), at + 1);
            if self.cell(state, ACCEPT) != NOTHING {
                accepted = Some((self.cell(state, ACCEPT), at));
            }
        }
        failed_states.truncate(count);
        Attempt { accepted, stuck_at: at }
    }
}
