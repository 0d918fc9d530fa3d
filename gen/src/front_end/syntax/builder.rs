//! Nests the parts of a body, which a front end hands over from left to right.

use super::{Atom, Group, Item, Name, Operand, Output, Quantifier, Use};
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
    /// If the group is an argument: the use, with the arguments before this one.
    used: Option<Use>,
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
        let item = Item {
            operand: Spanned { value, span },
            quantifiers: Vec::new(),
            pushes: Vec::new(),
            field: None,
            span,
        };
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

    /// Whether an item ends where `span` starts, as it must before a field.
    pub fn ends_at(&mut self, span: Span) -> bool {
        self.current().items.last().is_some_and(|item| item.span.end == span.start)
    }

    /// `@name`, for which [`Self::ends_at`] holds.
    pub fn field(&mut self, name: Name, problems: &mut Problems) {
        let Some(item) = self.current().items.last_mut() else { return };
        item.span = item.span.to(name.span);
        let bearer = match &item.operand.value {
            Operand::Atom(Atom::Empty) => Some("the empty string"),
            Operand::Atom(Atom::Dollar(_)) | Operand::Output(_) => Some("an action"),
            _ => None,
        };
        if let Some(bearer) = bearer {
            problems
                .error(name.span, format!("{bearer} cannot have a field"))
                .note("a field names a child in the tree, and this makes none")
                .help("put the field right after a terminal, a nonterminal or a group");
        } else if let Some(first) = &item.field {
            let error = problems.error(name.span, "a symbol can have only one field");
            error.also(first.span, "it has this one already");
        } else {
            item.field = Some(name);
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
            used: None,
        });
        self.groups.push(Group::default());
    }

    /// `@name(`, which `span` covers.
    pub fn open_use(&mut self, name: Name, span: Span) {
        self.open(span);
        self.current().used = Some(Use { name, arguments: Vec::new() });
    }

    /// A bare comma parts the arguments of a use. Anywhere else it is a terminal.
    pub fn comma(&mut self, span: Span, problems: &mut Problems) {
        if self.current().used.is_none() {
            return self.atom(Atom::Character(','), span);
        }
        self.end_group(problems);
        let index = self.groups.len();
        self.groups.push(Group::default());
        let next = self.current();
        (next.index, next.separator) = (index, span);
    }

    fn end_group(&mut self, problems: &mut Problems) {
        self.end_alternative(problems);
        let OpenGroup { index, used, .. } = self.current();
        if let Some(used) = used {
            used.arguments.push(*index);
        }
    }

    pub fn close(&mut self, span: Span, problems: &mut Problems) {
        if self.open.len() == 1 {
            problems.error(span, "this `)` closes nothing").help("for the character itself, write `\\)`");
            return self.atom(Atom::Broken, span);
        }
        let OpenGroup { opener, separator, items, used, .. } = self.current();
        let has_no_arguments = used.is_some() && opener == separator && items.is_empty();
        if has_no_arguments {
            self.groups.pop();
        } else {
            self.end_group(problems);
        }
        if let Some(group) = self.open.pop() {
            self.operand(group.used.map_or(Operand::Group(group.index), Operand::Use), group.opener.to(span));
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
            let (what, help) = match self.current().used {
                Some(_) => ("argument", "write `e` for the empty string, and \",\" for a comma"),
                None => (
                    "alternative",
                    "write `e` for the empty string; the characters `|`, `(` and `)` need a backslash",
                ),
            };
            problems
                .error(separator, format!("this {what} is empty"))
                .label("nothing follows this")
                .help(help);
            self.atom(Atom::Broken, separator);
        }
        let (index, items) = (self.current().index, std::mem::take(&mut self.current().items));
        self.groups[index].alternatives.push(items);
    }
}
