//! What each flag prints.

use std::io::{self, Read, Write};

use super::{View, trace};
use crate::text::{quoted, quoted_bytes};
use crate::{Error, Grammar, Listener, Rule, Stop, Token, Tree};

/// Deeper nodes are marked with their depth instead, so that output stays linear in size.
const MAX_INDENT: usize = 40;
const MOST_HELD_BACK: usize = 1 << 20;

pub(super) enum Problem {
    /// An error, or a warning about an input that is accepted.
    Parse(Error),
    Write(io::Error),
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::Parse(error)
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

pub(super) fn show(
    grammar: &Grammar,
    input: impl Read,
    view: View,
    out: &mut impl Write,
) -> Result<(), Problem> {
    if !grammar.can_be_ambiguous() {
        return print(grammar, input, view, out);
    }
    let input = grammar.read_all(input).map_err(Error::from)?;
    print(grammar, &input[..], view, out)?;
    grammar.ambiguity(&input).map_or(Ok(()), |warning| Err(warning.into()))
}

fn print(grammar: &Grammar, input: impl Read, view: View, out: &mut impl Write) -> Result<(), Problem> {
    if view.left_parse || view.right_parse || view.order {
        let mut numbers = Numbers { view, line: Vec::new(), out: Sink::new(out) };
        let result = grammar.parse_reader(input, &mut numbers);
        let out = numbers.out.finish(result)?;
        out.write_all(numbers.line.trim_ascii_end())?;
        writeln!(out)?;
    } else if view.actions || view.tokens {
        let mut lines = Lines { view, out: Sink::new(out) };
        let result = grammar.parse_reader(input, &mut lines);
        lines.out.finish(result)?;
    } else if view.tree || view.json || view.trace {
        let input = grammar.read_all(input).map_err(Error::from)?;
        if view.trace {
            trace::print(grammar, &input, out)?;
        } else if view.json {
            print_json(&grammar.tree(&input)?, out)?;
        } else {
            print_tree(&grammar.tree(&input)?, out)?;
        }
    } else {
        let mut translation = Sink::new(out);
        let result = grammar.parse_reader(input, &mut translation);
        translation.finish(result)?;
    }
    Ok(())
}

/// Lets a listener write, and tells a failure to do so from an error in the input.
pub(super) struct Sink<W> {
    out: W,
    failure: Option<io::Error>,
}

impl<W: Write> Sink<W> {
    pub fn new(out: W) -> Self {
        Self { out, failure: None }
    }

    fn write(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> Result<(), Stop> {
        write(&mut self.out).map_err(|error| self.failure.insert(error).to_string().into())
    }

    pub fn finish(self, result: Result<(), Error>) -> Result<W, Problem> {
        self.failure.map_or(Ok(()), Err)?;
        Ok(result.map(|()| self.out)?)
    }
}

/// Prints the translation.
impl<W: Write> Listener for Sink<W> {
    #[inline]
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        self.emit_bytes(text.as_bytes())
    }

    #[inline]
    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.write(|out| out.write_all(bytes))
    }
}

/// Holds a parse back, so that a rejected input prints none, until it grows too long for that.
struct Numbers<W> {
    view: View,
    line: Vec<u8>,
    out: Sink<W>,
}

impl<W: Write> Numbers<W> {
    fn add_if(&mut self, wanted: bool, rule: Rule) -> Result<(), Stop> {
        if let Some(number) = rule.number().filter(|_| wanted) {
            if self.line.len() > MOST_HELD_BACK {
                self.out.write(|out| out.write_all(&self.line))?;
                self.line.clear();
            }
            write!(self.line, "{number} ")?;
        }
        Ok(())
    }
}

impl<W: Write> Listener for Numbers<W> {
    const RULES: bool = true;

    fn enter(&mut self, rule: Rule, _: usize) -> Result<(), Stop> {
        self.add_if(self.view.left_parse, rule)
    }

    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        self.add_if(self.view.right_parse, rule)
    }

    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        self.add_if(self.view.order, rule)
    }
}

/// Prints tokens or actions as they come.
pub(super) struct Lines<W> {
    pub view: View,
    pub out: Sink<W>,
}

impl<W: Write> Lines<W> {
    fn print(&mut self, line: std::fmt::Arguments) -> Result<(), Stop> {
        self.out.write(|out| writeln!(out, "{line}"))
    }
}

impl<W: Write> Listener for Lines<W> {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        if self.view.tokens {
            self.print(format_args!(
                "{} {} {}",
                token.position(),
                token.terminal(),
                quoted_bytes(token.bytes())
            ))?;
        }
        Ok(())
    }

    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        if self.view.actions {
            self.print(format_args!("push {stack} {}", quoted_bytes(token.bytes())))?;
        }
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        if self.view.actions {
            self.print(format_args!("call {func}"))?;
        }
        Ok(())
    }
}

fn print_tree(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    for (depth, node) in tree.walk() {
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        match node.rule().and_then(|rule| rule.number()) {
            Some(number) => writeln!(out, "<{}> {number}", node.name())?,
            None if node.name().starts_with('"') => writeln!(out, "{}", node.name())?,
            None => writeln!(out, "{} {}", node.name(), quoted_bytes(node.bytes()))?,
        }
    }
    Ok(())
}

fn print_json(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let (mut open, mut is_first_child) = (0, true);
    for (depth, node) in tree.walk() {
        is_first_child &= open == depth;
        write!(out, "{}{}", "]}".repeat(open - depth), if is_first_child { "" } else { "," })?;
        let (name, span) = (quoted(node.name()), node.span());
        let span = format!("\"span\":[{},{}]", span.start, span.end);
        let number = node.rule().and_then(|rule| rule.number());
        match number {
            Some(number) => write!(out, "{{\"name\":{name},\"rule\":{number},{span},\"children\":[")?,
            None => write!(out, "{{\"terminal\":{name},{span},\"text\":{}}}", quoted_bytes(node.bytes()))?,
        }
        (open, is_first_child) = (depth + usize::from(number.is_some()), number.is_some());
    }
    writeln!(out, "{}", "]}".repeat(open))
}
