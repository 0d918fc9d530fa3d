//! Nests the parts of a body, which a front end hands over from left to right.

use super::{Atom, Group, Item, Name, Operand, Output, Quantifier};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

pub struct BodyBuilder {
    groups: Vec<Group>,
    /// The body, then each group whose `(` is open.
    open: Vec<OpenGroup>,
}

struct OpenGroup {
    index: usize,
    /// The `->` or `(` that began the group.
    opener: Span,
    /// That, or the `|` that began the current alternative.
    separator: Span,
    items: Vec<Item>,
}

impl BodyBuilder {
    pub fn new(arrow: Span) -> Self {
        let mut builder = Self { groups: Vec::new(), open: Vec::new() };
        builder.open(arrow);
        builder
    }

    fn current(&mut self) -> &mut OpenGroup {
        self.open.last_mut().expect("the body stays open")
    }

    pub fn atom(&mut self, atom: Atom, span: Span) {
        self.operand(Operand::Atom(atom), span);
    }

    pub fn output(&mut self, output: Output, span: Span) {
        self.operand(Operand::Output(output), span);
    }

    fn operand(&mut self, value: Operand, span: Span) {
        let item =
            Item { operand: Spanned { value, span }, quantifiers: Vec::new(), pushes: Vec::new(), span };
        self.current().items.push(item);
    }

    pub fn quantifier(&mut self, value: Quantifier, span: Span, problems: &mut Problems) {
        if let Some(item) = self.current().items.last_mut() {
            item.quantifiers.push(Spanned { value, span });
            item.span = item.span.to(span);
        } else {
            let sign = match value {
                Quantifier::Star => '*',
                Quantifier::Plus => '+',
                Quantifier::Optional => '?',
            };
            problems
                .error(span, format!("`{sign}` has nothing before it to apply to"))
                .help(format!("for the character itself, write `\\{sign}`"));
            self.atom(Atom::Broken, span);
        }
    }

    /// `=> stack`. Whether a name before it is a terminal is known only later.
    pub fn push(&mut self, arrow: Span, stack: Name, problems: &mut Problems) {
        match self.current().items.last_mut() {
            Some(item) => {
                item.span = item.span.to(stack.span);
                item.pushes.push(stack);
            }
            None => {
                problems
                    .error(arrow, "`=>` must follow a terminal")
                    .help("for the text itself, write \"=>\"");
                self.atom(Atom::Broken, arrow);
            }
        }
    }

    pub fn bar(&mut self, span: Span, problems: &mut Problems) {
        self.end_alternative(problems);
        self.current().separator = span;
    }

    pub fn open(&mut self, span: Span) {
        self.open.push(OpenGroup {
            index: self.groups.len(),
            opener: span,
            separator: span,
            items: Vec::new(),
        });
        self.groups.push(Group::default());
    }

    pub fn close(&mut self, span: Span, problems: &mut Problems) {
        if self.open.len() == 1 {
            problems.error(span, "this `)` closes nothing").help("for the character itself, write `\\)`");
            return self.atom(Atom::Broken, span);
        }
        self.end_alternative(problems);
        if let Some(group) = self.open.pop() {
            self.operand(Operand::Group(group.index), group.opener.to(span));
        }
    }

    pub fn finish(mut self, problems: &mut Problems) -> Vec<Group> {
        if let Some(unclosed) = self.open.get(1) {
            problems
                .error(unclosed.opener, "this `(` is never closed")
                .help("add a `)`; for the character itself, write `\\(`");
        }
        while self.open.len() > 1 {
            let span = self.current().opener;
            self.atom(Atom::Broken, span);
            self.close(span, problems);
        }
        self.end_alternative(problems);
        self.groups
    }

    fn end_alternative(&mut self, problems: &mut Problems) {
        if self.current().items.is_empty() {
            let separator = self.current().separator;
            problems
                .error(separator, "this alternative is empty")
                .label("nothing follows this")
                .help("write `e` for the empty string; the characters `|`, `(` and `)` need a backslash");
            self.atom(Atom::Broken, separator);
        }
        let (index, items) = (self.current().index, std::mem::take(&mut self.current().items));
        self.groups[index].alternatives.push(items);
    }
}
