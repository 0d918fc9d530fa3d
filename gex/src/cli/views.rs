//! What each flag prints.

use std::io::{self, Read, Write};

use super::{View, trace};
use crate::input::decode::read_all;
use crate::text::quoted;
use crate::{Error, Grammar, Listener, Rule, Stop, Token, Tree};

/// Deeper nodes are marked with their depth instead, so that output stays linear in size.
const MAX_INDENT: usize = 40;

pub(super) enum Problem {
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
    if view.left_parse || view.right_parse || view.order {
        let mut numbers = Numbers { view, line: Vec::new() };
        grammar.parse_reader(input, &mut numbers)?;
        out.write_all(numbers.line.trim_ascii_end())?;
        writeln!(out)?;
    } else if view.actions || view.tokens {
        let mut lines = Lines { view, out, failure: None };
        let result = grammar.parse_reader(input, &mut lines);
        lines.failure.map_or(Ok(()), Err)?;
        result?;
    } else if view.tree || view.json || view.trace {
        let input = read_all(input).map_err(Error::from)?;
        if view.trace {
            trace::print(grammar, &input, out)?;
        } else if view.json {
            print_json(&grammar.tree(&input)?, out)?;
        } else {
            print_tree(&grammar.tree(&input)?, out)?;
        }
    } else {
        grammar.parse_reader(input, &mut ())?;
    }
    Ok(())
}

/// Collects a parse, which is printed only if the input is accepted.
struct Numbers {
    view: View,
    line: Vec<u8>,
}

impl Numbers {
    fn add_if(&mut self, wanted: bool, rule: Rule) -> Result<(), Stop> {
        if let Some(number) = rule.number().filter(|_| wanted) {
            write!(self.line, "{number} ")?;
        }
        Ok(())
    }
}

impl Listener for Numbers {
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
struct Lines<W> {
    view: View,
    out: W,
    failure: Option<io::Error>,
}

impl<W: Write> Lines<W> {
    fn print(&mut self, line: std::fmt::Arguments) -> Result<(), Stop> {
        writeln!(self.out, "{line}").map_err(|error| self.failure.insert(error).to_string().into())
    }
}

impl<W: Write> Listener for Lines<W> {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        if self.view.tokens {
            self.print(format_args!("{} {} {}", token.position(), token.terminal(), quoted(token.text())))?;
        }
        Ok(())
    }

    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        if self.view.actions {
            self.print(format_args!("push {stack} {}", quoted(token.text())))?;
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
            None => writeln!(out, "{} {}", node.name(), quoted(node.text()))?,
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
            None => write!(out, "{{\"terminal\":{name},{span},\"text\":{}}}", quoted(node.text()))?,
        }
        (open, is_first_child) = (depth + usize::from(number.is_some()), number.is_some());
    }
    writeln!(out, "{}", "]}".repeat(open))
}
