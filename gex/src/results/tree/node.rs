//! One node of a tree.

use std::fmt;
use std::iter::successors;
use std::ops::Range;

use cfg5_portable::NONE;
use cfg5_portable::tree::nodes::{NODE_SIZE, is_rule_kind, skipped_terminal};

use super::stored::Stored;
use crate::input::Position;
use crate::results::field_tables::NO_FIELD;
use crate::results::rule::Rule;
use crate::tables::RuleId;

/// A rule, a token or a piece of ignored text in a [`Tree`](crate::Tree).
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) tree: &'a Stored<'a>,
    pub(super) index: usize,
}

impl<'a> Node<'a> {
    fn kind(&self) -> usize {
        self.tree.flat.kind(self.tree.portable(), self.index)
    }

    /// The rule that was applied here, or `None` for a leaf.
    pub fn rule(&self) -> Option<Rule<'a>> {
        let (portable, kind) = (self.tree.portable(), self.kind());
        is_rule_kind(portable, kind).then(|| self.tree.grammar.rule(RuleId::new(kind - portable.invalid)))
    }

    /// The name of the nonterminal, without angle brackets, or of the terminal. Ignored text has the name of its
    /// lexeme, or an empty one. Skipped text that is no token has an empty one too.
    pub fn name(&self) -> &'a str {
        if self.is_skipped() {
            let terminal = skipped_terminal(self.tree.portable(), self.kind());
            return self.tree.grammar.terminal_names.get(terminal).map_or("", String::as_str);
        }
        match (self.rule(), self.kind().checked_sub(self.tree.portable().first_ignored_kind)) {
            (Some(rule), _) => rule.name(),
            (None, Some(piece)) => &self.tree.reader.ignored_names[piece],
            (None, None) => &self.tree.grammar.terminal_names[self.kind()],
        }
    }

    /// The name that `@node` gives it, if its alternative has one.
    pub fn node_name(&self) -> Option<&'a str> {
        self.tree.grammar.tables.grammar.names.node(self.rule()?.id)
    }

    /// Whether it is ignored text, which only a [lossless tree](crate::Grammar::lossless_tree) has.
    pub fn is_ignored(&self) -> bool {
        self.kind() >= self.tree.portable().first_ignored_kind && !self.is_skipped()
    }

    /// Whether it is a token that [recovery](crate::Grammar::recover) has put in. Its text is empty.
    pub fn is_missing(&self) -> bool {
        self.tree.flat.is_missing(self.tree.portable(), self.index)
    }

    /// Whether it is text that [recovery](crate::Grammar::recover) has dropped. It is in no field.
    pub fn is_skipped(&self) -> bool {
        skipped_terminal(self.tree.portable(), self.kind()) != NONE
    }

    /// The bytes from the start of its first leaf to the end of its last.
    pub fn span(&self) -> Range<usize> {
        let (flat, portable) = (&self.tree.flat, self.tree.portable());
        flat.start(portable, self.index)..flat.end(portable, self.index)
    }

    /// The line and column at which it starts. The first call on a tree reads the whole input.
    pub fn position(&self) -> Position {
        self.tree.position(self.span().start)
    }

    /// The input within [`span`](Self::span). Under `@Bytes` that may not be UTF-8, and this is then empty.
    pub fn text(&self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    /// The same as bytes.
    pub fn bytes(&self) -> &'a [u8] {
        &self.tree.input[self.span()]
    }

    /// The node that it is a child of, or `None` for the root.
    pub fn parent(&self) -> Option<Node<'a>> {
        let index = self.tree.flat.parent(self.tree.portable(), self.index);
        (index != NONE).then_some(Node { tree: self.tree, index })
    }

    /// Its children, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (tree, end) = (self.tree, self.tree.after(self.index));
        let within = move |index| (index < end).then_some(index);
        successors(within(self.index + NODE_SIZE), move |&index| within(tree.after(index)))
            .map(move |index| Node { tree, index })
    }

    /// Its first child in the field of this name. A name that the grammar does not know finds nothing;
    /// [`Grammar::has_field`](crate::Grammar::has_field) tells that from a child that is absent.
    pub fn field(&self, name: &str) -> Option<Node<'a>> {
        let (tree, field) = (self.tree, self.tree.reader.fields.find(name)? as usize);
        let index = tree.flat.first_in_field(tree.portable(), self.index, field).child;
        (index != NONE).then_some(Node { tree, index })
    }

    /// All its children in the field of this name, from left to right.
    pub fn fields(&self, name: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (tree, parent) = (self.tree, self.index);
        tree.reader.fields.find(name).into_iter().flat_map(move |field| {
            let (flat, portable, field) = (&tree.flat, tree.portable(), field as usize);
            successors(Some(flat.first_in_field(portable, parent, field)), move |&cursor| {
                (cursor.child != NONE).then(|| flat.next_in_field(portable, cursor, field))
            })
            .take_while(|cursor| cursor.child != NONE)
            .map(move |cursor| Node { tree, index: cursor.child })
        })
    }

    /// The field of its parent that it is in. Where none is written, a nonterminal or lexeme is in the field of
    /// its own name. The first call on a tree reads all its nodes.
    pub fn field_name(&self) -> Option<&'a str> {
        let field = self.tree.label(self.index).field();
        (field != NO_FIELD).then(|| self.tree.reader.fields.names()[field as usize].as_str())
    }

    /// The same, but only if the grammar writes it there. For `gedit`.
    #[doc(hidden)]
    pub fn written_field(&self) -> Option<&'a str> {
        let has_fields = self.tree.portable().has_fields;
        (has_fields && self.tree.label(self.index).is_written()).then(|| self.field_name())?
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:?}", self.name(), self.span())
    }
}
