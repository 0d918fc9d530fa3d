//! Parses from a reader, holding only a window of the input.

use std::io::{self, Read};

use crate::brackets::{Brackets, Following};
use crate::error::Error;
use crate::grammar::{Grammar, Plan};
use crate::input::decode::Decoder;
use crate::input::{BOM, Position, Window, is_continuation};
use crate::listener::Listener;
use crate::loaded::Loaded;
use crate::outcome::{Failure, Pause};
use crate::parser::Parser;
use crate::tables::Limit;

const CHUNK: usize = 1 << 16;
/// Kept on both sides of the current token, so that an error can quote its line.
const CONTEXT: usize = 1 << 10;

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
) -> Result<(), Error> {
    let mut stream = Stream::open(&grammar.loaded, reader)?;
    // Such a listener hears nothing before the end, so no input can be dropped.
    let all_waits = L::RULES && matches!(grammar.plan, Plan::Lr(_));
    let mut brackets = Brackets::default();
    let mut parser = Parser::new(grammar, &stream.window());
    let longest = grammar.loaded.tables.grammar.limits.get(Limit::Token);
    let failure = loop {
        match parser.run::<_, false>(&stream.window(), &mut Following(&mut brackets, listener)) {
            Ok(Pause::Accepted) => return Ok(()),
            Ok(Pause::Starved | Pause::Did(_)) => {
                let unfinished = stream.length - parser.cursor().lookahead.start;
                if unfinished > longest {
                    break Failure::Limit(Limit::Token);
                }
                brackets.place(&stream.window());
                let needed = if all_waits { 0 } else { parser.first_needed(CHUNK) };
                let unneeded = needed.saturating_sub(CONTEXT);
                parser.keep_last_text(&stream.window(), unneeded);
                let dropped = stream.drop_before(unneeded);
                parser.shift(dropped);
                // Doubling keeps the rescans of a very long token linear overall.
                stream.read(stream.length.max(CHUNK).min(longest + 1 - unfinished))?;
            }
            Err(failure) => break failure,
        }
    };
    stream.read(CONTEXT)?;
    let window = &stream.window();
    Err(if all_waits {
        parser.diagnose(window, failure)
    } else {
        parser.diagnose_with(window, failure, brackets)
    })
}

impl<R: Read> Stream<R> {
    fn open(grammar: &Loaded, reader: R) -> io::Result<Self> {
        let (reader, start) = (grammar.decoder(reader)?, Position::START);
        let mut stream = Self { reader, buffer: Vec::new(), length: 0, offset: 0, start, complete: false };
        stream.read(CONTEXT)?;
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

    /// Reads `count` more bytes, or to the end.
    fn read(&mut self, count: usize) -> io::Result<()> {
        let goal = self.length + count;
        if self.buffer.len() < goal {
            self.buffer.resize(goal, 0);
        }
        while self.length < goal && !self.complete {
            match self.reader.read(&mut self.buffer[self.length..goal]) {
                Ok(0) => self.complete = true,
                Ok(count) => self.length += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
