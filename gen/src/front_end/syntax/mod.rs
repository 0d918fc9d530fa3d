//! What the author wrote, with spans. A front end reads text into this; all else is shared.

pub mod builder;
pub mod foreign;
pub mod loading;
pub mod reader;
pub mod strings;
pub mod transitions;

use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Span, Spanned};

/// Reads the text of one file.
pub type FrontEnd = fn(FileId, &str, &mut Problems) -> Vec<Statement>;

pub type Name = Spanned<String>;

#[derive(Clone, Debug)]
pub enum Statement {
    Annotation(Annotation),
    Rule(Rule),
    Macro(Macro),
    /// Text that has been reported as an error. Names in it are not also reported as undefined.
    Broken(String),
}

#[derive(Clone, Debug)]
pub struct Annotation {
    /// Without the `@`; the span has it.
    pub name: Name,
    pub arguments: Vec<Spanned<Atom>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Nonterminal(String),
    Word(String),
    /// Bare, or after a backslash.
    Character(char),
    /// What stands between the quotes. Its escapes depend on where it is used.
    DoubleQuoted(String),
    SingleQuoted(String),
    /// `$name`: a call in a body, a label in a regulation.
    Dollar(String),
    Empty,
    /// Something that has been reported as an error.
    Broken,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub label: Option<Name>,
    pub regulation: Option<Regulation>,
    pub left: Name,
    /// The body is the first; groups refer to one another by index, so that nesting needs no recursion.
    pub groups: Vec<Group>,
}

/// `@Macro name(parameter, ...) -> body`.
#[derive(Clone, Debug)]
pub struct Macro {
    pub parameters: Vec<Name>,
    /// The body, with the macro's name for a left side.
    pub rule: Rule,
}

/// Whatever stands between a label's comma and the colon. Its entries tell which kind it is.
#[derive(Clone, Debug)]
pub struct Regulation {
    pub span: Span,
    /// Before and after the `|`.
    pub fields: [Vec<Spanned<Entry>>; 2],
}

#[derive(Clone, Debug)]
pub enum Entry {
    Matrix { label: String, optional: bool },
    Context(String),
    Program(String),
}

#[derive(Clone, Debug, Default)]
pub struct Group {
    /// No alternative is empty.
    pub alternatives: Vec<Vec<Item>>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub operand: Spanned<Operand>,
    pub quantifiers: Vec<Spanned<Quantifier>>,
    /// The stacks after `=>`.
    pub pushes: Vec<Name>,
    /// Without the `@`; the span has it.
    pub field: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Atom(Atom),
    Group(usize),
    Output(Output),
    /// None is left once the macros are expanded.
    Use(Use),
}

/// `@name(body, ...)`, where the name is no output's.
#[derive(Clone, Debug)]
pub struct Use {
    pub name: Name,
    /// The group of each.
    pub arguments: Vec<usize>,
}

/// `@name(argument, ...)`.
#[derive(Clone, Debug)]
pub struct Output {
    pub name: Name,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Text(Spanned<Atom>),
    Word(Name),
    /// `how(stack)`.
    Read(Name, Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Star,
    Plus,
    Optional,
}

impl Annotation {
    pub fn is(&self, name: &str) -> bool {
        self.name.value.eq_ignore_ascii_case(name)
    }
}

impl Output {
    /// All that a body can have.
    pub const NAMES: [&str; 6] = ["emit", "push", "same", "discard", "prec", "node"];

    pub fn is_name(written: &str) -> bool {
        Self::NAMES.iter().any(|name| name.eq_ignore_ascii_case(written))
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.value.eq_ignore_ascii_case(name)
    }
}

impl Macro {
    pub fn new(name: Name, parameters: Vec<Name>, groups: Vec<Group>) -> Self {
        Self { parameters, rule: Rule { label: None, regulation: None, left: name, groups } }
    }

    pub fn name(&self) -> &Name {
        &self.rule.left
    }
}

impl Rule {
    /// The items of the body and of every group.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.groups.iter().flat_map(|group| group.alternatives.iter().flatten())
    }

    pub fn uses(&self) -> impl Iterator<Item = &Use> {
        self.items()
            .filter_map(|item| if let Operand::Use(used) = &item.operand.value { Some(used) } else { None })
    }

    /// The item of the first group that lies within `depth` others, not counting the body.
    pub fn group_deeper_than(&self, depth: usize) -> Option<Span> {
        let mut depths = vec![0; self.groups.len()];
        // A group comes after the one that holds it.
        for (outer, group) in self.groups.iter().enumerate() {
            for item in group.alternatives.iter().flatten() {
                let Operand::Group(inner) = item.operand.value else { continue };
                depths[inner] = depths[outer] + 1;
                if depths[inner] > depth {
                    return Some(item.span);
                }
            }
        }
        None
    }
}

impl Name {
    /// The name in `<name>`, `$name`, `@name` or a word.
    pub fn without_sigils(text: &str, span: Span) -> Self {
        Self { value: text.trim_matches(['<', '>', '$', '@']).into(), span }
    }
}

impl Atom {
    pub fn word(text: &str) -> Self {
        if matches!(text, "e" | "ε") { Self::Empty } else { Self::Word(text.into()) }
    }
}
