//! Where an operand needs parentheses.

use cfg5_lang::neutral::{Expression, ExpressionKind as Kind};

/// How tightly an expression binds. Languages agree only on some of that, so the rest gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Loose,
    Or,
    And,
    Comparison,
    Bits,
    Sum,
    Product,
    Tight,
}

pub fn binding(expression: &Expression) -> Binding {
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

pub fn needs_parentheses(outer: Binding, inner: Binding, is_left: bool) -> bool {
    match (outer, inner) {
        (_, Binding::Tight) => false,
        (Binding::Bits, _) | (_, Binding::Bits) | (Binding::Or, Binding::And) => true,
        _ if inner == outer => !is_left || outer == Binding::Comparison,
        _ => inner < outer,
    }
}
