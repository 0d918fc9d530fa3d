//! The derivation tree, flat in one vector so that no depth can overflow the call stack.

use std::fmt;
use std::ops::Range;

use crate::error::Error;
use crate::grammar::{Grammar, Rule};
use crate::listener::{Listener, Stop, Token};
use crate::tables::{RuleId, TerminalId};

/// The derivation tree of an accepted input: a node per numbered rule and per token.
pub struct Tree<'a> {
    grammar: &'a Grammar,
    input: &'a [u8],
    /// In pre-order.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    /// The index after this node's last descendant.
    after: usize,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
enum Kind {
    Rule(RuleId),
    Token(TerminalId),
}

impl<'a> Tree<'a> {
    pub(crate) fn parse(grammar: &'a Grammar, input: &'a [u8]) -> Result<Self, Error> {
        let mut builder = Builder { entries: Vec::new(), open: 0, end: 0 };
        grammar.parse(input, &mut builder)?;
        Ok(Self { grammar, input, entries: builder.entries })
    }

    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// Every node in pre-order, each with its depth below the root.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Node<'_>)> {
        let mut open = Vec::new();
        self.entries.iter().enumerate().map(move |(index, entry)| {
            while open.pop_if(|after| *after <= index).is_some() {}
            open.push(entry.after);
            (open.len() - 1, Node { tree: self, index })
        })
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.walk()).finish()
    }
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Node<'a> {
    /// The rule that was applied here, or `None` for a token.
    pub fn rule(&self) -> Option<Rule<'a>> {
        match self.tree.entries[self.index].kind {
            Kind::Rule(rule) => Some(self.tree.grammar.rule(rule)),
            Kind::Token(_) => None,
        }
    }

    /// The name of the nonterminal, without angle brackets, or of the terminal.
    pub fn name(&self) -> &'a str {
        match self.tree.entries[self.index].kind {
            Kind::Rule(rule) => self.tree.grammar.rule(rule).name(),
            Kind::Token(terminal) => &self.tree.grammar.terminal_names[terminal],
        }
    }

    /// The bytes from the start of its first token to the end of its last.
    pub fn span(&self) -> Range<usize> {
        self.tree.entries[self.index].start..self.tree.entries[self.index].end
    }

    /// The input within [`span`](Self::span).
    pub fn text(&self) -> &'a str {
        // An accepted input is valid UTF-8.
        str::from_utf8(&self.tree.input[self.span()]).unwrap_or_default()
    }

    /// Its children, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (tree, after) = (self.tree, self.tree.entries[self.index].after);
        std::iter::successors(Some(self.index + 1), move |&index| Some(tree.entries.get(index)?.after))
            .take_while(move |&index| index < after)
            .map(move |index| Node { tree, index })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:?}", self.name(), self.span())
    }
}

struct Builder {
    entries: Vec<Entry>,
    /// The innermost open rule. While a rule is open, its `after` holds its parent.
    open: usize,
    /// Where the last token ended.
    end: usize,
}

impl Listener for Builder {
    const RULES: bool = true;

    #[inline]
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        let Range { start, end } = token.span();
        let after = self.entries.len() + 1;
        self.entries.push(Entry { kind: Kind::Token(token.lexeme.terminal), after, start, end });
        self.end = end;
        Ok(())
    }

    #[inline]
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        let parent = std::mem::replace(&mut self.open, self.entries.len());
        self.entries.push(Entry { kind: Kind::Rule(rule.id), after: parent, start: offset, end: offset });
        Ok(())
    }

    #[inline]
    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        let after = self.entries.len();
        let entry = &mut self.entries[self.open];
        self.open = std::mem::replace(&mut entry.after, after);
        if self.end > entry.start {
            entry.end = self.end;
            // Empty nodes start at the next token, which for trailing ones lies outside this rule.
            for empty in self.entries.iter_mut().rev().take_while(|entry| entry.start > self.end) {
                (empty.start, empty.end) = (self.end, self.end);
            }
        }
        Ok(())
    }
}
