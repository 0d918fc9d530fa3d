//! Expressions other than calls, and their types.

use cfg5_portable::grammar::{CONSTANTS, FLAGS, TABLES, TEXTS};
use syn::punctuated::Punctuated;
use syn::{BinOp, Expr, Lit, Member, Stmt};

use super::declarations::{lower_type, named_type};
use super::scope::Scope;
use super::statements::is_choice;
use super::{Result, refuse};
use crate::neutral::{Expression, ExpressionKind as Kind, Type};

pub fn literal(literal: &Lit) -> Result<Expression> {
    let text = |bytes: Vec<u8>| match String::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => Ok(Expression::leaf(Kind::Text(text), Type::Bytes)),
        _ => refuse(literal, "a text is ASCII"),
    };
    match literal {
        Lit::Bool(value) => Ok(Expression::boolean(value.value)),
        Lit::Byte(byte) => Ok(Expression::leaf(Kind::Character(byte.value()), Type::U8)),
        Lit::ByteStr(bytes) => text(bytes.value()),
        Lit::Str(string) => text(string.value().into_bytes()),
        Lit::Int(number) => match number.base10_parse()? {
            value @ ..0x20_0000_0000_0000 => {
                let is_hex = number.to_string().starts_with("0x");
                Ok(Expression::leaf(Kind::Number { value, is_hex }, Type::Usize))
            }
            _ => refuse(literal, "a number is below 2^53"),
        },
        _ => refuse(literal, "this is no literal of the subset"),
    }
}

/// Nothing if the subset lacks it.
pub fn operator(operator: &BinOp) -> &'static str {
    match operator {
        BinOp::Add(_) => "+",
        BinOp::Sub(_) => "-",
        BinOp::Mul(_) => "*",
        BinOp::Div(_) => "/",
        BinOp::Rem(_) => "%",
        BinOp::And(_) => "&&",
        BinOp::Or(_) => "||",
        BinOp::BitAnd(_) => "&",
        BinOp::Shl(_) => "<<",
        BinOp::Shr(_) => ">>",
        BinOp::Eq(_) => "==",
        BinOp::Ne(_) => "!=",
        BinOp::Lt(_) => "<",
        BinOp::Le(_) => "<=",
        BinOp::Gt(_) => ">",
        BinOp::Ge(_) => ">=",
        BinOp::AddAssign(_) => "+=",
        BinOp::SubAssign(_) => "-=",
        BinOp::MulAssign(_) => "*=",
        BinOp::DivAssign(_) => "/=",
        BinOp::BitAndAssign(_) => "&=",
        _ => "",
    }
}

/// The type of two operands that have the same. A number has that of the other.
fn common_type(one: &Expression, other: &Expression) -> Type {
    if matches!(one.kind, Kind::Number { .. }) { other.ty.clone() } else { one.ty.clone() }
}

pub fn binary(operator: &str, left: Expression, right: Expression) -> Expression {
    let ty = match operator {
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Type::Bool,
        "<<" | ">>" => left.ty.clone(),
        _ => common_type(&left, &right),
    };
    Expression::new(Kind::Binary(operator.into()), ty, vec![left, right])
}

/// An array of bytes as bytes. Anything else stays as it is.
pub fn viewed(value: Expression) -> Expression {
    match value.ty.target() {
        Type::Array(element) if **element == Type::U8 => {
            Expression::new(Kind::View, Type::Bytes, vec![value])
        }
        _ => value,
    }
}

/// The name of the grammar's field that `expression` is, if it is one.
pub fn grammar_field(expression: &Expr) -> Option<String> {
    let Expr::Field(syn::ExprField { base, member: Member::Named(name), .. }) = expression else {
        return None;
    };
    matches!(&**base, Expr::Path(base) if base.path.is_ident("grammar")).then(|| name.to_string())
}

impl Scope<'_> {
    /// For a place that has a type, which a number or `Vec::new()` then takes.
    pub fn expression_of(&self, expression: &Expr, ty: &Type) -> Result<Expression> {
        let mut value = self.expression(expression)?;
        if matches!(value.kind, Kind::Number { .. } | Kind::New | Kind::Choose) {
            value.ty = ty.clone();
        }
        Ok(value)
    }

    pub fn expression(&self, expression: &Expr) -> Result<Expression> {
        match expression {
            Expr::Paren(inner) => self.expression(&inner.expr),
            Expr::Lit(value) => literal(&value.lit),
            Expr::Path(path) => self.name(path.path.require_ident()?),
            Expr::Field(field) => match grammar_field(expression) {
                Some(name) if FLAGS.contains(&&*name) => Ok(Expression::leaf(Kind::Flag(name), Type::Bool)),
                Some(name) if CONSTANTS.contains(&&*name) => {
                    Ok(Expression::leaf(Kind::GrammarConstant(name), Type::Usize))
                }
                Some(_) => refuse(field, "a table is only indexed, or asked for its length"),
                None => self.field(field),
            },
            Expr::Index(index) => self.element(index),
            Expr::Reference(reference) => self.borrow(reference),
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Not(_), expr, .. }) => {
                let operand = self.expression(expr)?;
                if operand.ty != Type::Bool {
                    return refuse(expression, "`!` is for truth values");
                }
                Ok(Expression::new(Kind::Not, Type::Bool, vec![operand]))
            }
            Expr::Binary(operation) => self.operation(operation),
            Expr::Cast(cast) => {
                let operand = self.expression(&cast.expr)?;
                if operand.ty == Type::Bool {
                    return refuse(cast, "a truth value is no number");
                }
                Ok(Expression::new(Kind::Cast, lower_type(self.program, &cast.ty)?, vec![operand]))
            }
            Expr::If(branch) if is_choice(branch) => self.choice(branch),
            Expr::Struct(record) => self.record(record),
            Expr::Macro(call) if call.mac.path.is_ident("join") => {
                let parts = call.mac.parse_body_with(Punctuated::<Expr, syn::Token![,]>::parse_terminated)?;
                let parts =
                    parts.iter().map(|part| self.expression(part).map(viewed)).collect::<Result<_>>()?;
                Ok(Expression::new(Kind::Join, Type::Array(Box::new(Type::U8)), parts))
            }
            Expr::Call(call) => self.function_call(call),
            Expr::MethodCall(call) => self.method_call(call),
            _ => refuse(expression, "this is no expression of the subset"),
        }
    }

    pub fn name(&self, identifier: &syn::Ident) -> Result<Expression> {
        let name = identifier.to_string();
        if let Some(ty) = self.type_of(&name) {
            return Ok(Expression::leaf(Kind::Variable(name), ty.clone()));
        }
        match self.program.constants.iter().find(|constant| constant.name == name) {
            Some(constant) => Ok(Expression::leaf(Kind::Constant(name), constant.value.ty.clone())),
            None if name == "NONE" => Ok(Expression::leaf(Kind::None, Type::Usize)),
            None => refuse(identifier, "this is no variable or constant of the runtime"),
        }
    }

    fn field(&self, field: &syn::ExprField) -> Result<Expression> {
        let owner = self.expression(&field.base)?;
        if let (Type::Struct(owner_name) | Type::Record(owner_name), Member::Named(name)) =
            (owner.ty.target(), &field.member)
            && let Some(declared) = self.program.structs.iter().find(|declared| declared.name == *owner_name)
            && let Some(declared) = declared.fields.iter().find(|declared| *name == declared.name)
        {
            return Ok(Expression::new(Kind::Field(declared.name.clone()), declared.ty.clone(), vec![owner]));
        }
        refuse(field, "this is no field of a struct")
    }

    fn element(&self, element: &syn::ExprIndex) -> Result<Expression> {
        if let Expr::Range(range) = &*element.index {
            return self.slice(&element.expr, range);
        }
        let index = self.expression(&element.index)?;
        match grammar_field(&element.expr) {
            Some(name) if TABLES.contains(&&*name) => {
                return Ok(Expression::new(Kind::TableEntry(name), Type::Usize, vec![index]));
            }
            Some(name) if TEXTS.contains(&&*name) => {
                return Ok(Expression::new(Kind::TextEntry(name), Type::Bytes, vec![index]));
            }
            _ => {}
        }
        let array = self.expression(&element.expr)?;
        let ty = match array.ty.target() {
            Type::Bytes => Type::U8,
            Type::Array(element) => (**element).clone(),
            _ => return refuse(element, "this is no array"),
        };
        Ok(Expression::new(Kind::Element, ty, vec![array, index]))
    }

    fn slice(&self, source: &Expr, range: &syn::ExprRange) -> Result<Expression> {
        let source = self.expression(source)?;
        if viewed(source.clone()).ty != Type::Bytes || matches!(range.limits, syn::RangeLimits::Closed(_)) {
            return refuse(range, "only bytes are sliced, and with `..`");
        }
        let start = match &range.start {
            Some(start) => self.expression(start)?,
            None => Expression::number(0),
        };
        let end = match &range.end {
            Some(end) => self.expression(end)?,
            None => Expression::new(Kind::Length, Type::Usize, vec![source.clone()]),
        };
        Ok(Expression::new(Kind::Slice, Type::Bytes, vec![source, start, end]))
    }

    fn borrow(&self, reference: &syn::ExprReference) -> Result<Expression> {
        let is_mutable = reference.mutability.is_some();
        let mut value = self.expression(&reference.expr)?;
        if !is_mutable {
            value = viewed(value);
        }
        match &value.ty {
            Type::Bytes => Ok(value),
            Type::Array(_) | Type::Struct(_) => {
                let ty = Type::Reference { target: Box::new(value.ty.clone()), is_mutable };
                Ok(Expression::new(Kind::Borrow, ty, vec![value]))
            }
            _ => refuse(reference, "only an array or a struct that is not `Copy` is borrowed"),
        }
    }

    fn operation(&self, operation: &syn::ExprBinary) -> Result<Expression> {
        let left = viewed(self.expression(&operation.left)?);
        let right = viewed(self.expression(&operation.right)?);
        match (operator(&operation.op), common_type(&left, &right)) {
            ("==", Type::Bytes) => Ok(Expression::new(Kind::SameBytes, Type::Bool, vec![left, right])),
            ("&" | "<<" | ">>", Type::U64) => {
                refuse(operation, "some languages have no bit operations on 64 bits")
            }
            (operator @ ("&&" | "||"), _) => Ok(binary(operator, left, right)),
            (operator, Type::U8 | Type::U32 | Type::U64 | Type::Usize) if !operator.is_empty() => {
                Ok(binary(operator, left, right))
            }
            _ => refuse(operation, "this is no operation of the subset"),
        }
    }

    fn choice(&self, branch: &syn::ExprIf) -> Result<Expression> {
        let value = |block: &syn::Block| match &block.stmts[0] {
            Stmt::Expr(value, _) => self.expression(value),
            other => refuse(other, "this is no value"),
        };
        let Some(Expr::Block(otherwise)) = branch.else_branch.as_ref().map(|(_, otherwise)| &**otherwise)
        else {
            return refuse(branch, "a choice has two values");
        };
        let (then, otherwise) = (value(&branch.then_branch)?, value(&otherwise.block)?);
        let ty = common_type(&then, &otherwise);
        Ok(Expression::new(Kind::Choose, ty, vec![self.expression(&branch.cond)?, then, otherwise]))
    }

    fn record(&self, record: &syn::ExprStruct) -> Result<Expression> {
        let ty = named_type(self.program, &record.path.segments[0])?;
        let declared = self.program.structs.iter().find(|declared| ty == Type::Record(declared.name.clone()));
        let Some(declared) = declared else {
            return refuse(record, "a struct that is not `Copy` starts as its default");
        };
        let mut values = Vec::new();
        for field in &declared.fields {
            let is_this = |given: &&syn::FieldValue| matches!(&given.member, Member::Named(name) if *name == field.name);
            let Some(given) = record.fields.iter().find(is_this) else {
                return refuse(record, "every field is given");
            };
            values.push(self.expression_of(&given.expr, &field.ty)?);
        }
        Ok(Expression::new(Kind::Record, ty, values))
    }
}
