//! The LPM scanner: one DFA, laid out for speed when a grammar is loaded.

mod backing_up;
mod byte_runs;
pub(crate) mod cursor;
mod keywords;
mod separate;

pub use self::backing_up::FAR;
pub(crate) use self::backing_up::FailedStates;
pub use self::byte_runs::ByteRange;
use self::byte_runs::Run;
pub use self::keywords::PerfectHash;
use self::keywords::Words;
pub(crate) use self::separate::Reach;
use crate::input::Window;
use crate::tables::{Accept, Definition, Dfa, LonePattern, TerminalId};

/// In a row's accept cell, where an accepting state has its terminal.
const NOTHING: u32 = u32::MAX;
const IGNORED: u32 = u32::MAX - 1;
/// Each pattern must be tried alone.
const ALONE: u32 = u32::MAX - 2;
/// For a first byte that [`Words`] can take from there.
const WORD: u32 = u32::MAX - 3;

/// The cells at the start of each row: what the state accepts, and the index of its run.
const ACCEPT: usize = 0;
const RUN: usize = 1;
const FIRST_CLASS: usize = 2;

/// A token by its place in the window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub terminal: TerminalId,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    /// What is taken as matched before the first token.
    pub const NOTHING: Self = Self { terminal: TerminalId::END, start: 0, end: 0 };

    /// Follows the window, from whose start `count` bytes were dropped.
    pub fn shift(&mut self, count: usize) {
        (self.start, self.end) = (self.start.saturating_sub(count), self.end.saturating_sub(count));
    }
}

/// A state is the offset of its row in `rows`.
#[derive(Debug)]
pub(crate) struct Scanner {
    /// Each byte's cell within a row.
    columns: [u16; 256],
    first: [First; 256],
    rows: Vec<u32>,
    runs: Vec<Run>,
    words: Option<Words>,
    invalid: TerminalId,
    /// The length of a row.
    width: usize,
    patterns: Vec<LonePattern>,
    /// By first byte: indices into `patterns`.
    candidates: Vec<Vec<usize>>,
    word: u32,
    preamble: u32,
    verbatim: Vec<TerminalId>,
    is_contextual: bool,
    is_bytes: bool,
}

/// What a token's first byte says.
#[derive(Clone, Copy, Debug)]
struct First {
    state: u32,
    /// The terminal, if nothing longer starts with this byte; else `WORD` or `NOTHING`.
    whole: u32,
}

/// What one run of the DFA found.
struct Attempt {
    /// What the last accepting state accepted, and where.
    accepted: Option<(u32, usize)>,
    /// The byte that the DFA could not take, or the end of the text.
    stuck_at: usize,
}

impl Scanner {
    pub fn new(dfa: &Dfa, grammar: &Definition) -> Self {
        let class_count = dfa.class_count();
        let width = FIRST_CLASS + class_count;
        let (mut rows, mut runs) = (Vec::with_capacity(dfa.accepts.len() * width), Vec::new());
        for (state, accept) in dfa.accepts.iter().enumerate() {
            let accept = match accept {
                Accept::Nothing => NOTHING,
                Accept::Ignored => IGNORED,
                Accept::Opening => ALONE,
                Accept::Token(terminal) => terminal.0,
            };
            rows.extend([accept, runs.len() as u32]);
            let next = |class| if state == Dfa::DEAD { 0 } else { dfa.transitions.get(state, class) };
            rows.extend((0..class_count).map(|class| next(class) * width as u32));
            if state != Dfa::DEAD && rows[rows.len() - class_count..].contains(&((state * width) as u32)) {
                runs.push(Run::new(ByteRange::of(|byte| dfa.next(state, byte) == state)));
            }
        }
        // A contextual scanner starts in a row that takes no byte, and so declines every token.
        let declining = rows.len() as u32;
        rows.extend([ALONE].into_iter().chain(std::iter::repeat_n(0, width - 1)));
        let words = (!grammar.is_contextual).then(|| Words::find(dfa)).flatten();
        let first = |byte: usize| {
            if grammar.is_contextual {
                return First { state: declining, whole: NOTHING };
            }
            let state = dfa.next(Dfa::START, byte as u8) * width;
            let is_whole = rows[state + FIRST_CLASS..state + width].iter().all(|&next| next == 0)
                && ![IGNORED, ALONE].contains(&rows[state]);
            let is_word = words.as_ref().is_some_and(|words| words.starts.contains(&(byte as u8)));
            First {
                state: state as u32,
                whole: if is_whole {
                    rows[state + ACCEPT]
                } else if is_word {
                    WORD
                } else {
                    NOTHING
                },
            }
        };
        let columns = std::array::from_fn(|byte| FIRST_CLASS as u16 + u16::from(dfa.classes[byte]));
        Self {
            columns,
            first: std::array::from_fn(first),
            rows,
            runs,
            words,
            invalid: grammar.invalid_terminal(),
            width,
            patterns: dfa.patterns.clone(),
            candidates: (0..=255)
                .filter(|_| !dfa.patterns.is_empty())
                .map(|byte| dfa.candidates(byte).collect())
                .collect(),
            word: dfa.word,
            preamble: dfa.preamble,
            verbatim: grammar.terminal_ids().filter(|&id| grammar.terminals[id].verbatim).collect(),
            is_contextual: grammar.is_contextual,
            is_bytes: grammar.is_bytes,
        }
    }

    #[inline(always)]
    fn cell(&self, state: usize, column: usize) -> u32 {
        debug_assert!(state + column < self.rows.len());
        // SAFETY: a state is only ever a pattern's start, or read from `first` or from a class's cell. Each of
        // those is the start of a row, in a DFA whose states are validated. A column lies within a row.
        unsafe { *self.rows.get_unchecked(state + column) }
    }

    #[inline(always)]
    fn step(&self, state: usize, byte: u8) -> usize {
        self.cell(state, self.columns[usize::from(byte)].into()) as usize
    }

    /// The tokens of a whole input up to its end, or up to text that is no token. The last is one of those two.
    pub fn tokens(&self, window: &Window) -> Vec<Lexeme> {
        let (mut failed_states, stops) = (FailedStates::default(), [TerminalId::END, self.invalid]);
        let mut scan = |from| self.next(window, from, &|_| true, &mut failed_states).ok();
        std::iter::successors(
            scan(0),
            |last| if stops.contains(&last.terminal) { None } else { scan(last.end) },
        )
        .collect()
    }

    /// Does what [`Self::scan`] does, and all that it declines to.
    #[inline(always)]
    pub fn next(
        &self,
        window: &Window,
        mut start: usize,
        can_come: &dyn Fn(TerminalId) -> bool,
        failed_states: &mut FailedStates,
    ) -> Result<Lexeme, usize> {
        // A window that has moved keeps some text before any place that is still to be scanned.
        if start == 0 {
            start = self.after_preamble(window).ok_or(start)?;
        }
        if failed_states.is_empty() && !self.is_contextual {
            match self.scan(window.bytes, start, window.complete) {
                Ok(lexeme) => return Ok(lexeme),
                Err(later) => start = later,
            }
        }
        self.scan_carefully((window.bytes, window.complete), start, can_come, failed_states)
    }

    /// For the hot loops. They leave to [`Self::next`] what this declines, which is what [`Self::scan`] does.
    #[inline(always)]
    pub fn in_sprint<const CONTEXTUAL: bool>(
        &self,
        (text, complete): (&[u8], bool),
        start: usize,
        can_come: &impl Fn(TerminalId) -> bool,
        failed_states: &mut FailedStates,
    ) -> Result<Lexeme, usize> {
        if CONTEXTUAL {
            self.scan_carefully((text, complete), start, can_come, failed_states)
        } else {
            self.scan(text, start, complete)
        }
    }

    /// `None` if more text could change it.
    #[cold]
    fn after_preamble(&self, window: &Window) -> Option<usize> {
        let Attempt { accepted, stuck_at } = self.attempt_from(self.preamble, window.bytes, 0);
        (window.complete || stuck_at < window.bytes.len()).then(|| accepted.map_or(0, |(_, end)| end))
    }

    /// Does what [`Self::next`] does after the first token, without first trying [`Self::scan`].
    #[inline(never)]
    fn scan_carefully(
        &self,
        (text, complete): (&[u8], bool),
        mut start: usize,
        can_come: &(impl Fn(TerminalId) -> bool + ?Sized),
        failed_states: &mut FailedStates,
    ) -> Result<Lexeme, usize> {
        while start < text.len() {
            let mut found = (ALONE, start);
            if !self.is_contextual {
                let attempt = self.careful_attempt(Dfa::START as u32, (text, complete), start, failed_states);
                if !complete
                    && attempt.stuck_at == text.len()
                    && self.can_go_on(Dfa::START as u32, &text[start..])
                {
                    return Err(start);
                }
                found = attempt.accepted.unwrap_or((self.invalid.0, start));
            }
            if found.0 == ALONE {
                found =
                    self.winner_separately((text, complete), start, can_come, failed_states).ok_or(start)?;
            }
            match found {
                (IGNORED, end) => start = end,
                (terminal, end) => return Ok(Lexeme { terminal: TerminalId(terminal), start, end }),
            }
        }
        complete.then_some(Lexeme { terminal: TerminalId::END, start, end: start }).ok_or(start)
    }

    /// The first token at or after `start`. If the text is not `complete` and more of it could
    /// change the answer, gives instead the place to scan from once there is more. It also declines so
    /// where each pattern must be tried alone, or it would have to back up far. [`Self::next`] does those.
    #[inline(always)]
    fn scan(&self, text: &[u8], mut start: usize, complete: bool) -> Result<Lexeme, usize> {
        loop {
            let Some(&byte) = text.get(start) else {
                return if complete {
                    Ok(Lexeme { terminal: TerminalId::END, start, end: start })
                } else {
                    Err(start)
                };
            };
            let First { state, whole } = self.first[usize::from(byte)];
            let (mut state, mut end) = (state as usize, start + 1);
            if whole < WORD {
                return Ok(Lexeme { terminal: TerminalId(whole), start, end });
            }
            if whole == WORD
                && let Some((terminal, end)) = self.words.as_ref().and_then(|words| words.scan(text, start))
            {
                return Ok(Lexeme { terminal, start, end });
            }
            // Nearly always the state that the DFA dies in is the accepting one, so no other is remembered.
            loop {
                let Some(&byte) = text.get(end) else {
                    if complete {
                        break;
                    }
                    return Err(start);
                };
                let next = self.step(state, byte);
                if next == Dfa::DEAD {
                    break;
                }
                end += 1;
                // Vectors take longer to give their result, so they wait until the run has begun in earnest.
                if next == state && text.get(end).is_some_and(|&byte| self.step(state, byte) == state) {
                    end = self.runs[self.cell(state, RUN) as usize].skip(text, end);
                }
                state = next;
            }
            let mut accepted = self.cell(state, ACCEPT);
            if accepted == NOTHING {
                if end - start > FAR {
                    return Err(start);
                }
                (accepted, end) = self.attempt(text, start).accepted.unwrap_or((self.invalid.0, start));
            }
            match accepted {
                ..ALONE => return Ok(Lexeme { terminal: TerminalId(accepted), start, end }),
                ALONE => return Err(start),
                _ => start = end,
            }
        }
    }

    /// Whether a run from `first`, a state of the stored DFA, could take another byte after all of `text`.
    #[cold]
    fn can_go_on(&self, first: u32, text: &[u8]) -> bool {
        let state = self.after(first as usize * self.width, text);
        self.rows[state + FIRST_CLASS..state + self.width].iter().any(|&next| next != 0)
    }

    #[cold]
    fn attempt(&self, text: &[u8], start: usize) -> Attempt {
        self.attempt_from(Dfa::START as u32, text, start)
    }

    /// `first` is a state of the stored DFA.
    #[inline]
    fn attempt_from(&self, first: u32, text: &[u8], start: usize) -> Attempt {
        let (mut state, mut at, mut accepted) = (first as usize * self.width, start, None);
        while let Some(next) =
            text.get(at).map(|&byte| self.step(state, byte)).filter(|&next| next != Dfa::DEAD)
        {
            at += 1;
            if next == state {
                at = self.runs[self.cell(state, RUN) as usize].skip(text, at);
            }
            state = next;
            if self.cell(state, ACCEPT) != NOTHING {
                accepted = Some((self.cell(state, ACCEPT), at));
            }
        }
        Attempt { accepted, stuck_at: at }
    }
}
