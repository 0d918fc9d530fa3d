//! Parses from a reader, holding only a window of the input.

use std::io::{self, Read};

use cfg5_portable::recovery::resume_points::ResumePoints;
use cfg5_portable::text::position::is_line_break;
use cfg5_portable::text::unicode::is_continuation;

use crate::api::driver::Parser;
use crate::api::grammar::{Grammar, Plan};
use crate::input::decode::Decoder;
use crate::input::{BOM, Position, Window};
use crate::parsers::common::outcome::{Failure, Pause};
use crate::parsers::errors::brackets::{Brackets, Following};
use crate::results::error::Error;
use crate::results::listener::{Listener, Stop};
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::Lexeme;
use crate::tables::Limit;

const CHUNK: usize = 1 << 16;
/// Kept on both sides of the current token, so that an error can quote its line.
const CONTEXT: usize = 1 << 10;
/// A window may have to be scanned again after each read. A larger one than this waits until it has doubled.
const LARGEST_PROMPT_WINDOW: usize = 1 << 20;

/// Called before each wait for input, so that a listener can flush what it has written.
pub(crate) type BeforeReading<L> = fn(&mut L) -> Result<(), Stop>;

struct Stream<R> {
    reader: Decoder<R>,
    buffer: Vec<u8>,
    /// How much of `buffer` holds input.
    length: usize,
    offset: usize,
    start: Position,
    complete: bool,
}

pub(crate) fn parse<L: Listener>(
    grammar: &Grammar,
    reader: impl Read,
    listener: &mut L,
    before_reading: BeforeReading<L>,
    points: &mut ResumePoints,
) -> Result<(), Error> {
    let mut stream = Stream::open(&grammar.runtime, reader)?;
    // Such a listener hears nothing before the end, so no input can be dropped.
    let all_waits = L::RULES && matches!(*grammar.plan, Plan::Lr(_));
    let mut brackets = Brackets::default();
    let mut parser = Parser::new(grammar, &stream.window());
    parser.runs_ahead = grammar.runtime.tables.grammar.has_actions();
    let longest = grammar.runtime.tables.grammar.limits.get(Limit::Token);
    let failure = loop {
        match parser.run::<_, false>(&stream.window(), &mut Following(&mut brackets, listener)) {
            Ok(Pause::Accepted) => return Ok(()),
            Ok(Pause::Starved | Pause::Did(_)) => {
                let unfinished = stream.length - parser.cursor().lookahead.start;
                // The first bytes are held in any case, in however many pieces they come.
                let granted = CONTEXT.saturating_sub(stream.offset + stream.length);
                if unfinished > longest && granted == 0 {
                    break Failure::Limit(Limit::Token);
                }
                if let Err(stop) = before_reading(listener) {
                    break Failure::Stopped(stop);
                }
                parser.copy_stack_if_due(stream.offset, points);
                brackets.place(&stream.window());
                let needed = if all_waits { 0 } else { parser.first_needed(CHUNK) };
                let unneeded = needed.saturating_sub(CONTEXT);
                parser.keep_last_text(&stream.window(), unneeded);
                let dropped = stream.drop_before(unneeded);
                parser.shift(dropped);
                let allowed = (longest + 1).saturating_sub(unfinished);
                stream.read_on(if granted > 0 { granted } else { allowed }, unfinished)?;
            }
            Err(failure) => break failure,
        }
    };
    stream.read_context(&grammar.runtime, parser.cursor().matched, longest)?;
    let window = &stream.window();
    Err(if all_waits {
        parser.diagnose(window, failure)
    } else {
        parser.diagnose_with(window, failure, brackets)
    })
}

impl<R: Read> Stream<R> {
    fn open(grammar: &RuntimeGrammar, reader: R) -> io::Result<Self> {
        let (reader, start) = (grammar.decoder(reader)?, Position::START);
        let mut stream = Self { reader, buffer: Vec::new(), length: 0, offset: 0, start, complete: false };
        while !stream.complete && stream.length < BOM.len() && BOM.starts_with(stream.window().bytes) {
            stream.read(CONTEXT - stream.length, |_| true)?;
        }
        if grammar.window(stream.window().bytes).offset > 0 {
            stream.buffer.drain(..BOM.len());
            (stream.length, stream.offset) = (stream.length - BOM.len(), BOM.len());
        }
        Ok(stream)
    }

    fn window(&self) -> Window<'_> {
        Window::new(&self.buffer[..self.length], self.offset, self.start, self.complete)
    }

    /// Drops whole characters before `at`, and returns how many bytes they were.
    fn drop_before(&mut self, mut at: usize) -> usize {
        if at == 0 {
            return 0;
        }
        let earliest = at.saturating_sub(3);
        while at > earliest && at < self.length && is_continuation(self.buffer[at]) {
            at -= 1;
        }
        self.start = self.start.after(&self.buffer[..self.length], 0..at);
        self.buffer.copy_within(at..self.length, 0);
        self.length -= at;
        self.offset += at;
        at
    }

    /// Reads at `most` so many bytes, for a token that is `unfinished` for so many. It takes what has come, but
    /// the longer the token, the more it waits for. That keeps the rescans linear overall.
    fn read_on(&mut self, most: usize, unfinished: usize) -> io::Result<()> {
        let is_prompt = self.length <= LARGEST_PROMPT_WINDOW;
        let is_enough = |piece: &[u8]| is_prompt && (unfinished <= CONTEXT || has_line_break(piece));
        self.read(self.length.max(CHUNK).min(most), is_enough)
    }

    /// Reads what an error may quote, but waits for no further line.
    fn read_context(&mut self, grammar: &RuntimeGrammar, matched: Lexeme, longest: usize) -> io::Result<()> {
        if !has_line_break(&self.buffer[self.length.saturating_sub(1)..self.length]) {
            self.read(CONTEXT, has_line_break)?;
        }
        // Only the rest of the input tells whether a longer token is ever finished.
        while !self.complete && grammar.scanner.unfinished_rival(self.window().bytes, matched).is_some() {
            let unfinished = self.length - matched.start;
            if unfinished > longest.max(CONTEXT) {
                break;
            }
            self.read_on(usize::MAX, unfinished)?;
        }
        Ok(())
    }

    /// Reads `count` more bytes, or to the end, or until a piece `is_enough`.
    fn read(&mut self, count: usize, is_enough: impl Fn(&[u8]) -> bool) -> io::Result<()> {
        let goal = self.length + count;
        if self.buffer.len() < goal {
            self.buffer.resize(goal, 0);
        }
        while self.length < goal && !self.complete {
            match self.reader.read(&mut self.buffer[self.length..goal]) {
                Ok(0) => self.complete = true,
                Ok(count) => {
                    self.length += count;
                    if is_enough(&self.buffer[self.length - count..self.length]) {
                        break;
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

fn has_line_break(text: &[u8]) -> bool {
    text.iter().copied().any(is_line_break)
}
