//! The runtime in no particular language: typed statements and expressions that any language can spell.

use bincode::{Decode, Encode};

#[derive(Debug, Default, Encode, Decode)]
pub struct Program {
    pub constants: Vec<Constant>,
    pub structs: Vec<Struct>,
    pub functions: Vec<Function>,
    /// The methods of the host and the system, which an interface implements. They have no bodies.
    pub primitives: Vec<Function>,
}

#[derive(Clone, Debug, Encode, Decode)]
pub struct Constant {
    pub name: String,
    pub doc: Vec<String>,
    pub value: Expression,
}

#[derive(Clone, Debug, Encode, Decode)]
pub struct Struct {
    pub name: String,
    pub doc: Vec<String>,
    /// A record is copied, and never changed. Any other struct is changed, and never copied.
    pub is_record: bool,
    pub fields: Vec<Variable>,
}

/// A field or a parameter.
#[derive(Clone, Debug, Encode, Decode)]
pub struct Variable {
    pub name: String,
    pub doc: Vec<String>,
    pub ty: Type,
}

#[derive(Clone, Debug, Encode, Decode)]
pub struct Function {
    /// The struct or trait whose method it is, or nothing.
    pub owner: String,
    pub name: String,
    pub doc: Vec<String>,
    /// `inline`, `always`, `cold` or nothing.
    pub hint: String,
    /// For an entry point: the flags under which a parser has it.
    pub wanted_if: Option<Expression>,
    /// Whether a method may change its struct.
    pub is_mutating: bool,
    pub parameters: Vec<Variable>,
    pub returns: Type,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Type {
    Unit,
    Bool,
    U8,
    /// Below 2^31.
    U32,
    /// Below 2^53.
    U64,
    /// An index or a length, or `NONE`.
    Usize,
    /// Bytes that something else owns, and that do not change.
    Bytes,
    Array(Box<Type>),
    Struct(String),
    Record(String),
    Reference {
        target: Box<Type>,
        is_mutable: bool,
    },
    /// `Host` or `System`.
    Trait(String),
    /// Only while lowering, which erases it.
    Grammar,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug, Encode, Decode)]
pub struct Statement {
    /// The lines of the comment before it.
    pub comment: Vec<String>,
    pub kind: StatementKind,
    pub operands: Vec<Expression>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
pub enum StatementKind {
    /// Has its value.
    Let {
        name: String,
        ty: Type,
        is_mutable: bool,
    },
    /// Has a target and a value. It holds the operator before the `=`, if there is one.
    Assign(String),
    /// Has a call.
    Evaluate,
    /// Has an array and an element.
    Push,
    /// Has an array of numbers, and four elements.
    PushAll,
    /// Has an array and a length.
    Truncate,
    /// Has an array of numbers and a length, to which it grows with zeros.
    Fill,
    /// Has an empty array of numbers, and a length that it is likely to reach.
    Reserve,
    /// Has an array of bytes, and bytes to add.
    Append,
    /// Has a condition and two blocks.
    If,
    /// Has a condition and a block.
    While,
    /// Has a block.
    Loop,
    /// Has a start, an end and a block.
    For(String),
    /// Has a subject, then the labels of all blocks but the last. It holds how many labels each has.
    Switch(Vec<usize>),
    Break,
    Continue,
    /// May have a value.
    Return,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    pub operands: Vec<Expression>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum ExpressionKind {
    Bool(bool),
    Number {
        value: u64,
        is_hex: bool,
    },
    Character(u8),
    Text(String),
    None,
    Variable(String),
    Constant(String),
    /// A flag, a constant or the length of a table, which the grammar settles.
    Flag(String),
    GrammarConstant(String),
    TableLength(String),
    /// Each has an index.
    TableEntry(String),
    TextEntry(String),
    /// Has its struct.
    Field(String),
    /// Has an array or bytes, and an index.
    Element,
    Length,
    /// Has an array or bytes, a start and an end.
    Slice,
    /// An array of bytes, as bytes.
    View,
    Borrow,
    /// A new array of all its operands' bytes.
    Join,
    /// Whether two operands have the same bytes.
    SameBytes,
    Not,
    Binary(String),
    Min,
    Max,
    /// Has a condition and two values.
    Choose,
    Cast,
    /// An empty array, or a struct whose fields are all new or 0.
    New,
    /// Has a value for each field, in order.
    Record,
    /// Has its struct or trait first, unless `owner` is empty.
    Call {
        owner: String,
        name: String,
    },
}

impl Type {
    /// What it refers to, or else itself.
    pub fn target(&self) -> &Self {
        match self {
            Self::Reference { target, .. } => target,
            _ => self,
        }
    }
}

impl Statement {
    pub fn new(kind: StatementKind, operands: Vec<Expression>, blocks: Vec<Block>) -> Self {
        Self { comment: Vec::new(), kind, operands, blocks }
    }
}

impl Expression {
    pub fn new(kind: ExpressionKind, ty: Type, operands: Vec<Self>) -> Self {
        Self { kind, ty, operands }
    }

    pub fn leaf(kind: ExpressionKind, ty: Type) -> Self {
        Self::new(kind, ty, Vec::new())
    }

    pub fn number(value: u64) -> Self {
        Self::leaf(ExpressionKind::Number { value, is_hex: false }, Type::Usize)
    }

    pub fn boolean(value: bool) -> Self {
        Self::leaf(ExpressionKind::Bool(value), Type::Bool)
    }

    /// Visits it, and all expressions within it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for operand in &self.operands {
            operand.visit(visit);
        }
    }

    /// Whether to evaluate it may change something.
    pub fn has_call(&self) -> bool {
        matches!(self.kind, ExpressionKind::Call { .. }) || self.operands.iter().any(Self::has_call)
    }
}

/// Visits the statements of a block, at any depth.
pub fn visit_statements<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        for inner in &statement.blocks {
            visit_statements(inner, visit);
        }
    }
}

/// Visits the expressions of a block, at any depth.
pub fn visit_expressions<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Expression)) {
    visit_statements(block, &mut |statement| {
        for operand in &statement.operands {
            operand.visit(visit);
        }
    });
}
