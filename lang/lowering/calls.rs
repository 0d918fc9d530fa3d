//! Calls of functions and methods, and the few methods of arrays and numbers that the subset has.

use syn::Expr;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;

use super::declarations::named_type;
use super::expressions::{binary, grammar_field};
use super::scope::Scope;
use super::{Result, refuse};
use crate::neutral::{Expression, ExpressionKind as Kind, Function, Statement, StatementKind, Type};

type Arguments = Punctuated<Expr, syn::Token![,]>;

/// The elements of `array.extend_from_slice(&[a, b, c, d])`.
fn listed_elements(call: &syn::ExprMethodCall) -> Option<&Arguments> {
    let Expr::Reference(reference) = call.args.first()? else { return None };
    let Expr::Array(list) = &*reference.expr else { return None };
    (call.method == "extend_from_slice" && list.elems.len() == 4).then_some(&list.elems)
}

fn is_zero(value: &Expr) -> bool {
    matches!(value, Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) if number.base10_digits() == "0")
}

impl Scope<'_> {
    fn callee(&self, owner: &str, name: &str) -> Option<&Function> {
        let mut all = self.program.functions.iter().chain(&self.program.primitives);
        all.find(|function| function.owner == owner && function.name == name)
    }

    pub fn function_call(&self, call: &syn::ExprCall) -> Result<Expression> {
        let Expr::Path(path) = &*call.func else { return refuse(call, "a function is called by its name") };
        let segments: Vec<_> = path.path.segments.iter().collect();
        match segments[..] {
            [function] => self.call(call, "", &function.ident, None, &call.args),
            [owner, function] if owner.ident == "Vec" && function.ident == "new" => {
                Ok(Expression::leaf(Kind::New, Type::Array(Box::new(Type::Unit))))
            }
            [owner, function] if function.ident == "default" => {
                Ok(Expression::leaf(Kind::New, named_type(self.program, owner)?))
            }
            _ => refuse(call, "this is no function of the runtime"),
        }
    }

    pub fn method_call(&self, call: &syn::ExprMethodCall) -> Result<Expression> {
        let method = call.method.to_string();
        if let (Some(table), "len") = (grammar_field(&call.receiver), method.as_str()) {
            return Ok(Expression::leaf(Kind::TableLength(table), Type::Usize));
        }
        let receiver = self.expression(&call.receiver)?;
        let ty = receiver.ty.target().clone();
        let length = |array| Expression::new(Kind::Length, Type::Usize, vec![array]);
        let argument = || self.expression_of(&call.args[0], &ty);
        match (&ty, method.as_str()) {
            (Type::Struct(owner) | Type::Trait(owner), _) => {
                self.call(call, owner, &call.method, Some(receiver), &call.args)
            }
            (Type::Array(_) | Type::Bytes, "len") => Ok(length(receiver)),
            (Type::Array(_) | Type::Bytes, "is_empty") => {
                Ok(binary("==", length(receiver), Expression::number(0)))
            }
            (Type::Usize | Type::U64, "min") => {
                Ok(Expression::new(Kind::Min, ty.clone(), vec![receiver, argument()?]))
            }
            (Type::Usize | Type::U64, "max") => {
                Ok(Expression::new(Kind::Max, ty.clone(), vec![receiver, argument()?]))
            }
            (Type::Usize | Type::U64, "saturating_sub") => {
                let subtrahend = argument()?;
                self.forbid_changes(call, &subtrahend)?;
                let larger = Expression::new(Kind::Max, ty.clone(), vec![receiver, subtrahend.clone()]);
                Ok(binary("-", larger, subtrahend))
            }
            _ => refuse(&call.method, &format!("the subset has no `{method}`")),
        }
    }

    /// A call whose result is not used.
    pub fn call_statement(&self, expression: &Expr) -> Result<Statement> {
        if let Expr::MethodCall(call) = expression
            && let array = self.expression(&call.receiver)?
            && let Type::Array(element) = array.ty.target()
        {
            if let Some(elements) = listed_elements(call).filter(|_| **element == Type::U32) {
                let mut operands = vec![array.clone()];
                for value in elements {
                    let value = self.expression_of(value, element)?;
                    self.forbid_changes(call, &value)?;
                    operands.push(value);
                }
                return Ok(Statement::new(StatementKind::PushAll, operands, Vec::new()));
            }
            let (kind, argument) = match call.method.to_string().as_str() {
                "resize" if **element == Type::U32 && is_zero(&call.args[1]) => {
                    (StatementKind::Fill, self.expression(&call.args[0])?)
                }
                "reserve" if **element == Type::U32 => {
                    (StatementKind::Reserve, self.expression(&call.args[0])?)
                }
                "push" => (StatementKind::Push, self.expression_of(&call.args[0], element)?),
                "clear" => (StatementKind::Truncate, Expression::number(0)),
                "truncate" => (StatementKind::Truncate, self.expression(&call.args[0])?),
                "extend_from_slice" if **element == Type::U8 => {
                    (StatementKind::Append, self.expression(&call.args[0])?)
                }
                method => return refuse(&call.method, &format!("the subset has no `{method}`")),
            };
            self.forbid_changes(call, &argument)?;
            return Ok(Statement::new(kind, vec![array, argument], Vec::new()));
        }
        let call = self.expression(expression)?;
        if !matches!(call.kind, Kind::Call { .. }) {
            return refuse(expression, "this is no statement of the subset");
        }
        Ok(Statement::new(StatementKind::Evaluate, vec![call], Vec::new()))
    }

    fn call(
        &self,
        place: &impl Spanned,
        owner: &str,
        name: &syn::Ident,
        receiver: Option<Expression>,
        arguments: &Arguments,
    ) -> Result<Expression> {
        let Some(callee) = self.callee(owner, &name.to_string()) else {
            return refuse(name, "this is no function of the runtime");
        };
        let is_grammar =
            |argument: &Expr| matches!(argument, Expr::Path(path) if path.path.is_ident("grammar"));
        let arguments = arguments.iter().filter(|argument| !is_grammar(argument));
        let mut operands = Vec::from_iter(receiver);
        for (argument, parameter) in arguments.zip(&callee.parameters) {
            let argument = self.expression_of(argument, &parameter.ty)?;
            self.forbid_changes(place, &argument)?;
            operands.push(argument);
        }
        let kind = Kind::Call { owner: owner.into(), name: callee.name.clone() };
        Ok(Expression::new(kind, callee.returns.clone(), operands))
    }

    /// C evaluates the parts of a call or an assignment in any order, so none may change a struct.
    pub fn forbid_changes(&self, place: &impl Spanned, value: &Expression) -> Result<()> {
        let mut changes = false;
        value.visit(&mut |part| {
            if let Kind::Call { owner, name } = &part.kind {
                changes |= self.callee(owner, name).is_some_and(|callee| callee.is_mutating);
            }
        });
        if changes {
            return refuse(place, "a call that changes something needs a statement of its own");
        }
        Ok(())
    }
}
