//! Spells expressions.

use cfg5_lang::neutral::{Expression, ExpressionKind as Kind, Type};
use tera::{TeraResult, Value};

use super::precedence::{Binding, binding, needs_parentheses};
use super::{Parts, Speller, kind_of, name_of};

fn is_reference(expression: &Expression) -> bool {
    matches!(expression.ty, Type::Reference { .. })
}

impl Speller<'_> {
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

    pub(super) fn array_and(
        &mut self,
        array: &Expression,
        name: &'static str,
        other: &Expression,
    ) -> TeraResult<Parts> {
        let mut parts = self.array(array)?;
        parts.push((name, self.expression(other)?.into()));
        Ok(parts)
    }

    pub(super) fn expressions(&mut self, expressions: &[Expression]) -> TeraResult<Vec<String>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    pub(super) fn operand(
        &mut self,
        outer: Binding,
        operand: &Expression,
        is_left: bool,
    ) -> TeraResult<String> {
        let spelled = self.expression(operand)?;
        Ok(if needs_parentheses(outer, binding(operand), is_left) { format!("({spelled})") } else { spelled })
    }

    pub fn expression(&mut self, expression: &Expression) -> TeraResult<String> {
        if !expression.operands.is_empty() && !matches!(expression.kind, Kind::Field(_)) {
            return self.render(expression);
        }
        if let Some(known) = self.simple.get(expression) {
            return Ok(known.clone());
        }
        let spelled = self.render(expression)?;
        self.simple.insert(expression.clone(), spelled.clone());
        Ok(spelled)
    }

    fn render(&mut self, expression: &Expression) -> TeraResult<String> {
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
