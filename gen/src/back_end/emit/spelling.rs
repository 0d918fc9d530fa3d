//! Has an interface spell the runtime's code. Each construct is one tera component, named `spell.` and the
//! construct, which gets its parts already spelled.

use cfg5_lang::neutral::{Block, Expression, ExpressionKind as Kind, Statement, StatementKind, Type};
use rustc_hash::FxHashMap;
use tera::{Context, Error, Tera, TeraResult, Value};

use super::data::Data;
use super::identifiers::Scope;
use crate::back_end::runtime::Selection;

const INDENT: &str = "    ";

pub struct Speller<'a> {
    tera: &'a Tera,
    names: Scope<'a>,
    runtime: &'a Selection,
    data: &'a Data,
    /// By component: the parts that it takes.
    parameters: FxHashMap<&'static str, Vec<String>>,
    types: FxHashMap<Type, String>,
    identifiers: FxHashMap<String, String>,
}

type Parts = Vec<(&'static str, Value)>;

macro_rules! parts {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name), Value::from($value))),*]
    };
}

pub fn kind_of(ty: &Type) -> &'static str {
    match ty {
        Type::Unit | Type::Grammar => "nothing",
        Type::Bool => "bool",
        Type::U8 => "u8",
        Type::U32 => "u32",
        Type::U64 => "u64",
        Type::Usize => "usize",
        Type::Bytes => "bytes",
        Type::Array(_) => "array",
        Type::Struct(_) => "struct",
        Type::Record(_) => "record",
        Type::Reference { .. } => "reference",
        Type::Trait(_) => "trait",
    }
}

/// One word for a type, such as `Cell` or `ByteArray`.
pub fn name_of(ty: &Type) -> String {
    match ty.target() {
        Type::Array(element) => name_of(element) + "Array",
        Type::Struct(name) | Type::Record(name) | Type::Trait(name) => name.clone(),
        Type::Bool => "Flag".into(),
        Type::U8 => "Byte".into(),
        Type::U32 => "Word".into(),
        Type::U64 => "Count".into(),
        Type::Usize => "Index".into(),
        _ => String::new(),
    }
}

/// How tightly an expression binds. Languages agree only on some of that, so the rest gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loose,
    Or,
    And,
    Comparison,
    Bits,
    Sum,
    Product,
    Tight,
}

fn binding(expression: &Expression) -> Binding {
    match &expression.kind {
        Kind::Binary(operator) => match operator.as_str() {
            "||" => Binding::Or,
            "&&" => Binding::And,
            "&" | "<<" | ">>" => Binding::Bits,
            "+" | "-" => Binding::Sum,
            "*" | "/" | "%" => Binding::Product,
            _ => Binding::Comparison,
        },
        Kind::SameBytes => Binding::Comparison,
        Kind::Choose => Binding::Loose,
        _ => Binding::Tight,
    }
}

fn needs_parentheses(outer: Binding, inner: Binding, is_left: bool) -> bool {
    match (outer, inner) {
        (_, Binding::Tight) => false,
        (Binding::Bits, _) | (_, Binding::Bits) | (Binding::Or, Binding::And) => true,
        _ if inner == outer => !is_left || outer == Binding::Comparison,
        _ => inner < outer,
    }
}

fn is_reference(expression: &Expression) -> bool {
    matches!(expression.ty, Type::Reference { .. })
}

impl<'a> Speller<'a> {
    pub fn new(tera: &'a Tera, names: Scope<'a>, runtime: &'a Selection, data: &'a Data) -> Self {
        let (parameters, types, identifiers) = Default::default();
        Self { tera, names, runtime, data, parameters, types, identifiers }
    }

    /// A component takes just the parts that it wants.
    fn spell(&mut self, construct: &'static str, parts: Parts) -> TeraResult<String> {
        let component = format!("spell.{construct}");
        if !self.parameters.contains_key(construct) {
            let missing = || Error::message(format!("the feature `runtime` needs a component `{component}`"));
            let definition = self.tera.get_component_definition(&component).ok_or_else(missing)?;
            let names = definition.args().iter().map(|parameter| parameter.name().to_owned());
            self.parameters.insert(construct, names.collect());
        }
        let wanted = &self.parameters[construct];
        let mut context = Context::new();
        for (name, value) in parts {
            if wanted.iter().any(|parameter| parameter == name) {
                context.insert_value(name, value);
            }
        }
        Ok(self.tera.render_component(&component, &context, None, false)?.trim().to_owned())
    }

    /// The name of a function, a field or a variable.
    pub fn identifier(&mut self, name: &str) -> String {
        self.identifiers.entry(name.to_owned()).or_insert_with(|| self.names.spell(name)).clone()
    }

    pub fn ty(&mut self, ty: &Type) -> TeraResult<String> {
        if let Some(known) = self.types.get(ty) {
            return Ok(known.clone());
        }
        let (inner, is_mutable) = match ty {
            Type::Array(element) => (self.ty(element)?, false),
            Type::Reference { target, is_mutable } => (self.ty(target)?, *is_mutable),
            _ => (String::new(), false),
        };
        let parts = parts![kind: kind_of(ty), name: name_of(ty), inner: inner, is_mutable: is_mutable];
        let spelled = self.spell("type", parts)?;
        self.types.insert(ty.clone(), spelled.clone());
        Ok(spelled)
    }

    /// What a field starts as.
    pub fn initial_value(&mut self, ty: &Type) -> TeraResult<String> {
        let kind = match ty {
            Type::Bool => Kind::Bool(false),
            Type::U8 | Type::U32 | Type::U64 | Type::Usize => Kind::Number { value: 0, is_hex: false },
            _ => Kind::New,
        };
        self.expression(&Expression::leaf(kind, ty.clone()))
    }

    /// Its lines, indented by one level, without the last line end.
    pub fn block(&mut self, block: &Block) -> TeraResult<String> {
        let mut spelled = Vec::new();
        for statement in block {
            for line in &statement.comment {
                spelled.push(self.spell("comment", parts![line: line.as_str()])?);
            }
            spelled.push(self.statement(statement)?);
        }
        if block.is_empty() {
            spelled.push(self.spell("empty_block", Parts::new())?);
        }
        let lines = spelled.iter().flat_map(|text| text.lines());
        Ok(Vec::from_iter(lines.map(|line| [INDENT, line].concat())).join("\n"))
    }

    fn statement(&mut self, statement: &Statement) -> TeraResult<String> {
        let Statement { kind, operands, blocks, .. } = statement;
        let (construct, parts) = match kind {
            StatementKind::Let { name, ty, is_mutable } => {
                let (name, value) = (self.identifier(name), self.expression(&operands[0])?);
                (
                    "declare",
                    parts![name: name, type: self.ty(ty)?, kind: kind_of(ty), value: value, is_mutable: *is_mutable],
                )
            }
            StatementKind::Assign(operator) => return self.assignment(&operands[0], operator, &operands[1]),
            StatementKind::Evaluate => ("evaluate", parts![call: self.expression(&operands[0])?]),
            StatementKind::Push => ("push", self.array_and(&operands[0], "value", &operands[1])?),
            StatementKind::Truncate => ("truncate", self.array_and(&operands[0], "length", &operands[1])?),
            StatementKind::Append => ("append", self.array_and(&operands[0], "bytes", &operands[1])?),
            StatementKind::If => ("branch", self.branches(statement)?),
            StatementKind::While => (
                "while_loop",
                parts![condition: self.expression(&operands[0])?, statements: self.block(&blocks[0])?],
            ),
            StatementKind::Loop => ("endless_loop", parts![statements: self.block(&blocks[0])?]),
            StatementKind::For(name) => {
                let (start, end) =
                    (self.expression(&operands[0])?, self.operand(Binding::Comparison, &operands[1], false)?);
                let statements = self.block(&blocks[0])?;
                (
                    "for_loop",
                    parts![name: self.identifier(name), start: start, end: end, statements: statements],
                )
            }
            StatementKind::Switch(counts) => ("switch", self.cases(statement, counts)?),
            StatementKind::Break => ("jump", parts![keyword: "break"]),
            StatementKind::Continue => ("jump", parts![keyword: "continue"]),
            StatementKind::Return => ("leave", parts![value: self.expressions(operands)?.concat()]),
        };
        self.spell(construct, parts)
    }

    fn assignment(&mut self, target: &Expression, operator: &str, value: &Expression) -> TeraResult<String> {
        // A language with signed bytes reads and writes them differently.
        if target.kind == Kind::Element && target.ty == Type::U8 {
            let mut parts = self.array_and(&target.operands[0], "index", &target.operands[1])?;
            parts.extend(parts![value: self.expression(value)?]);
            return self.spell("set_byte", parts);
        }
        let parts =
            parts![target: self.expression(target)?, operator: operator, value: self.expression(value)?];
        self.spell("assign", parts)
    }

    /// An `else` that holds just another `if` continues the list of branches.
    fn branches(&mut self, mut statement: &Statement) -> TeraResult<Parts> {
        let (mut conditions, mut blocks) = (Vec::new(), Vec::new());
        loop {
            conditions.push(self.expression(&statement.operands[0])?);
            blocks.push(self.block(&statement.blocks[0])?);
            let otherwise = match &statement.blocks[1][..] {
                [next] if next.kind == StatementKind::If && next.comment.is_empty() => {
                    statement = next;
                    continue;
                }
                [] => String::new(),
                _ => self.block(&statement.blocks[1])?,
            };
            return Ok(parts![conditions: conditions, blocks: blocks, otherwise: otherwise]);
        }
    }

    fn cases(&mut self, statement: &Statement, counts: &[usize]) -> TeraResult<Parts> {
        let mut operands = self.expressions(&statement.operands)?.into_iter();
        let subject = operands.next().unwrap_or_default();
        let mut labels = Vec::new();
        for &count in &counts[..counts.len() - 1] {
            labels.push(Value::from(Vec::from_iter(operands.by_ref().take(count))));
        }
        let mut blocks = Vec::new();
        for block in &statement.blocks {
            blocks.push(self.block(block)?);
        }
        let otherwise = blocks.pop().unwrap_or_default();
        Ok(parts![subject: subject, labels: labels, blocks: blocks, otherwise: otherwise])
    }

    /// The parts that describe an array, or bytes.
    fn array(&mut self, array: &Expression) -> TeraResult<Parts> {
        let (ty, spelled) = (array.ty.target(), self.expression(array)?);
        let element = match ty {
            Type::Array(element) => kind_of(element),
            _ => "u8",
        };
        Ok(
            parts![array: spelled, by_reference: is_reference(array), of: kind_of(ty), name: name_of(ty), element: element],
        )
    }

    fn array_and(&mut self, array: &Expression, name: &'static str, other: &Expression) -> TeraResult<Parts> {
        let mut parts = self.array(array)?;
        parts.push((name, self.expression(other)?.into()));
        Ok(parts)
    }

    fn expressions(&mut self, expressions: &[Expression]) -> TeraResult<Vec<String>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn operand(&mut self, outer: Binding, operand: &Expression, is_left: bool) -> TeraResult<String> {
        let spelled = self.expression(operand)?;
        Ok(if needs_parentheses(outer, binding(operand), is_left) { format!("({spelled})") } else { spelled })
    }

    pub fn expression(&mut self, expression: &Expression) -> TeraResult<String> {
        let Expression { kind, ty, operands } = expression;
        let (construct, parts) = match kind {
            Kind::Variable(name) if name == "self" => ("receiver", Parts::new()),
            Kind::Variable(name) => return Ok(self.identifier(name)),
            Kind::Bool(value) => ("boolean", parts![value: *value]),
            Kind::Number { value, is_hex } => {
                let digits = if *is_hex { format!("{value:#x}") } else { value.to_string() };
                ("number", parts![digits: digits, value: *value])
            }
            Kind::Character(value) => ("character", parts![value: *value]),
            Kind::Text(text) => ("text", parts![value: text.as_str()]),
            Kind::None => ("constant", parts![name: "NONE"]),
            Kind::Constant(name) | Kind::GrammarConstant(name) => {
                ("constant", parts![name: name.to_uppercase()])
            }
            Kind::Flag(name) | Kind::TableLength(name) => unreachable!("the grammar settles `{name}`"),
            Kind::TableEntry(name) => {
                let (index, bits) = (self.expression(&operands[0])?, self.data.bits_of(name));
                ("table_entry", parts![name: name.to_uppercase(), index: index, bits: bits])
            }
            Kind::TextEntry(name) => {
                ("text_entry", parts![name: name.to_uppercase(), index: self.expression(&operands[0])?])
            }
            Kind::Field(name) => {
                let (owner, name) = (&operands[0], self.identifier(name));
                (
                    "field",
                    parts![owner: self.expression(owner)?, by_reference: is_reference(owner), name: name],
                )
            }
            Kind::Element => ("element", self.array_and(&operands[0], "index", &operands[1])?),
            Kind::Length => ("length", self.array(&operands[0])?),
            Kind::View => ("view", self.array(&operands[0])?),
            Kind::Slice => {
                let mut parts = self.array_and(&operands[0], "start", &operands[1])?;
                parts.extend(parts![end: self.expression(&operands[2])?]);
                ("slice", parts)
            }
            Kind::Borrow => {
                let is_mutable = matches!(ty, Type::Reference { is_mutable: true, .. });
                ("borrow", parts![place: self.expression(&operands[0])?, is_mutable: is_mutable])
            }
            Kind::Join => ("join", parts![parts: self.expressions(operands)?]),
            Kind::SameBytes => (
                "same_bytes",
                parts![left: self.expression(&operands[0])?, right: self.expression(&operands[1])?],
            ),
            Kind::Not => ("negation", parts![operand: self.operand(Binding::Tight, &operands[0], false)?]),
            Kind::Binary(operator) => {
                let left = self.operand(binding(expression), &operands[0], true)?;
                let right = self.operand(binding(expression), &operands[1], false)?;
                ("operation", parts![left: left, operator: operator.as_str(), right: right])
            }
            Kind::Min | Kind::Max => {
                let name = if *kind == Kind::Min { "min" } else { "max" };
                ("extreme", parts![name: name, arguments: self.expressions(operands)?, kind: kind_of(ty)])
            }
            Kind::Choose => {
                let mut operand = |index: usize| self.operand(Binding::Loose, &operands[index], false);
                ("choice", parts![condition: operand(0)?, then: operand(1)?, otherwise: operand(2)?])
            }
            Kind::Cast => {
                let value = self.operand(Binding::Tight, &operands[0], false)?;
                (
                    "cast",
                    parts![value: value, of: kind_of(&operands[0].ty), kind: kind_of(ty), type: self.ty(ty)?],
                )
            }
            Kind::New => ("new", parts![type: self.ty(ty)?, kind: kind_of(ty), name: name_of(ty)]),
            Kind::Record => ("record", self.record(ty, operands)?),
            Kind::Call { owner, name } => return self.call(owner, name, operands),
        };
        self.spell(construct, parts)
    }

    fn record(&mut self, ty: &Type, values: &[Expression]) -> TeraResult<Parts> {
        let declared = self.runtime.structs.iter().filter(|declared| declared.name == name_of(ty));
        let names = Vec::from_iter(
            declared.flat_map(|declared| &declared.fields).map(|field| self.identifier(&field.name)),
        );
        Ok(parts![type: self.ty(ty)?, names: names, values: self.expressions(values)?])
    }

    fn call(&mut self, owner: &str, name: &str, operands: &[Expression]) -> TeraResult<String> {
        let mut parts = parts![name: self.identifier(name), allocates: self.runtime.allocates(owner, name)];
        if owner.is_empty() {
            parts.extend(parts![arguments: self.expressions(operands)?]);
            return self.spell("function_call", parts);
        }
        let (receiver, arguments) = (&operands[0], self.expressions(&operands[1..])?);
        parts.extend(parts![owner: owner, receiver: self.expression(receiver)?, arguments: arguments]);
        parts.extend(parts![by_reference: is_reference(receiver)]);
        let is_primitive = matches!(receiver.ty, Type::Trait(_));
        self.spell(if is_primitive { "primitive_call" } else { "method_call" }, parts)
    }
}
