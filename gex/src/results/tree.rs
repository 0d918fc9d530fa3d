//! The derivation tree, flat in one vector so that no depth can overflow the call stack.

use std::fmt;
use std::ops::Range;

use crate::input::Window;
use crate::results::error::{Error, ErrorKind};
use crate::results::listener::{Listener, Stop};
use crate::results::rule::Rule;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::results::token::Token;
use crate::tables::RuleId;

/// The derivation tree of an accepted input: a node per numbered rule and per token.
pub struct Tree<'a> {
    grammar: &'a RuntimeGrammar,
    input: &'a [u8],
    /// In pre-order.
    entries: Vec<Entry>,
}

/// Twelve bytes, since writing fresh memory is most of what a tree costs.
#[derive(Clone, Copy)]
struct Entry {
    /// A terminal, or `RULE` and a rule.
    kind: u32,
    start: u32,
    /// Where a token ends. For a rule, the index after its last descendant.
    end: u32,
}

const RULE: u32 = 1 << 31;
const LIMIT: &str = "limit reached: a tree holds less than 4 GiB of input, in fewer than 2^32 nodes";

impl Entry {
    fn rule(self) -> Option<RuleId> {
        self.kind.checked_sub(RULE).map(RuleId)
    }

    /// The index after this entry's subtree, if it is at `index`.
    fn after(self, index: usize) -> usize {
        if self.kind < RULE { index + 1 } else { self.end as usize }
    }
}

impl<'a> Tree<'a> {
    pub(crate) fn build(
        grammar: &'a RuntimeGrammar,
        input: &'a [u8],
        parse: impl FnOnce(&mut Builder) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let too_large = || Error::at(ErrorKind::Limit, &Window::whole(input), 0..0, LIMIT.into());
        u32::try_from(input.len()).map_err(|_| too_large())?;
        let mut builder = Builder { entries: Vec::new(), open: 0, end: 0 };
        match parse(&mut builder) {
            Err(error) if error.kind() == ErrorKind::Stopped => Err(too_large()),
            // Only forged tables accept without one, and a tree must have a root.
            Ok(()) if builder.entries.is_empty() => {
                let message = "the binary grammar is damaged: no numbered rule derives the input".into();
                Err(Error::at(ErrorKind::Conflict, &grammar.window(input), 0..0, message))
            }
            result => result.map(|()| Self { grammar, input, entries: builder.entries }),
        }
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
            open.push(entry.after(index));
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
        self.entry().rule().map(|rule| self.tree.grammar.rule(rule))
    }

    /// The name of the nonterminal, without angle brackets, or of the terminal.
    pub fn name(&self) -> &'a str {
        self.rule().map_or_else(
            || &*self.tree.grammar.terminal_names[self.entry().kind as usize],
            |rule| rule.name(),
        )
    }

    /// The bytes from the start of its first token to the end of its last.
    pub fn span(&self) -> Range<usize> {
        // The last node within it is a token, or a rule that is empty.
        let last = self.tree.entries[self.entry().after(self.index) - 1];
        let end = if last.kind < RULE { last.end } else { last.start };
        self.entry().start as usize..end as usize
    }

    fn entry(&self) -> Entry {
        self.tree.entries[self.index]
    }

    /// The input within [`span`](Self::span). Under `@Bytes` that may not be UTF-8, and this is then empty.
    pub fn text(&self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    /// The same as bytes.
    pub fn bytes(&self) -> &'a [u8] {
        &self.tree.input[self.span()]
    }

    /// Its children, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (tree, after) = (self.tree, self.entry().after(self.index));
        std::iter::successors(Some(self.index + 1), move |&index| Some(tree.entries.get(index)?.after(index)))
            .take_while(move |&index| index < after)
            .map(move |index| Node { tree, index })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:?}", self.name(), self.span())
    }
}

pub(crate) struct Builder {
    entries: Vec<Entry>,
    /// The innermost open rule. While a rule is open, its `end` holds its parent.
    open: u32,
    /// Where the last token ended.
    end: u32,
}

impl Builder {
    #[inline]
    fn length(&self) -> Result<u32, Stop> {
        Ok(u32::try_from(self.entries.len())?)
    }
}

impl Listener for Builder {
    const RULES: bool = true;

    #[inline(always)]
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        let Range { start, end } = token.span();
        self.end = end as u32;
        self.entries.push(Entry { kind: token.lexeme.terminal.0, start: start as u32, end: self.end });
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        let index = self.length()?;
        self.entries.push(Entry { kind: RULE | rule.id.0, start: offset as u32, end: self.open });
        self.open = index;
        Ok(())
    }

    #[inline(always)]
    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        let after = self.length()?;
        let entry = &mut self.entries[self.open as usize];
        self.open = std::mem::replace(&mut entry.end, after);
        if self.end > entry.start {
            // Empty nodes start at the next token, which for trailing ones lies outside this rule.
            for empty in self.entries.iter_mut().rev().take_while(|entry| entry.start > self.end) {
                empty.start = self.end;
            }
        }
        Ok(())
    }
}
