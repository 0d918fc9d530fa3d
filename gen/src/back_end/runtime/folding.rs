//! Settles what the grammar decides, in one function at a time. This is partial evaluation.

use std::collections::BTreeMap;
use std::mem::take;

use cfg5_lang::neutral::{Block, Expression, ExpressionKind as Kind, Function, Statement, StatementKind};

use super::dead_code::{ends_block, remove_dead_code};

/// What is known of a grammar.
#[derive(Default)]
pub struct Facts {
    /// Those that are set.
    pub flags: Vec<&'static str>,
    pub constants: BTreeMap<String, usize>,
    /// Of tables and texts.
    pub lengths: BTreeMap<String, usize>,
}

/// A function's owner and name.
pub type Key = (String, String);

pub struct Folder<'a> {
    facts: &'a Facts,
    unfolded: BTreeMap<Key, Function>,
    pub folded: BTreeMap<Key, Function>,
    /// The variables of the function at hand that turned out to be constant.
    known: BTreeMap<String, bool>,
}

pub fn key_of(function: &Function) -> Key {
    (function.owner.clone(), function.name.clone())
}

fn truth(expression: &Expression) -> Option<bool> {
    match expression.kind {
        Kind::Bool(value) => Some(value),
        _ => None,
    }
}

fn negated(mut condition: Expression) -> Expression {
    match &mut condition.kind {
        Kind::Bool(value) => *value = !*value,
        Kind::Not => return condition.operands.remove(0),
        Kind::Binary(operator) if operator == "==" => *operator = "!=".into(),
        Kind::Binary(operator) if operator == "!=" => *operator = "==".into(),
        _ => return Expression::new(Kind::Not, condition.ty.clone(), vec![condition]),
    }
    condition
}

impl<'a> Folder<'a> {
    pub fn new(facts: &'a Facts, functions: Vec<Function>) -> Self {
        let unfolded = functions.into_iter().map(|function| (key_of(&function), function)).collect();
        Self { facts, unfolded, folded: BTreeMap::new(), known: BTreeMap::new() }
    }

    pub fn holds(&mut self, condition: &Expression) -> bool {
        truth(&self.expression(condition.clone())) == Some(true)
    }

    /// Folds a function, and all that it then calls. `None` for a primitive.
    pub fn function(&mut self, key: &Key) -> Option<&Function> {
        if let Some(mut function) = self.unfolded.remove(key) {
            let callers = take(&mut self.known);
            function.body = self.block(take(&mut function.body));
            remove_dead_code(&mut function.body);
            self.known = callers;
            self.folded.insert(key.clone(), function);
        }
        self.folded.get(key)
    }

    fn block(&mut self, block: Block) -> Block {
        let mut folded = Block::new();
        for mut statement in block {
            let comment = take(&mut statement.comment);
            let first = folded.len();
            self.statement(statement, &mut folded);
            if let Some(first) = folded.get_mut(first) {
                first.comment.splice(..0, comment);
            }
            // Some languages refuse code that cannot be reached.
            if folded.last().is_some_and(ends_block) {
                break;
            }
        }
        folded
    }

    fn statement(&mut self, mut statement: Statement, block: &mut Block) {
        statement.operands = self.expressions(take(&mut statement.operands));
        match (&statement.kind, statement.operands.first().and_then(truth)) {
            (StatementKind::If, Some(holds)) => {
                let taken = statement.blocks.swap_remove(if holds { 0 } else { 1 });
                return block.extend(self.block(taken));
            }
            (StatementKind::Let { name, is_mutable: false, .. }, Some(value)) => {
                self.known.insert(name.clone(), value);
                return;
            }
            (StatementKind::While, Some(false)) => return,
            (StatementKind::Evaluate, _) if self.does_nothing(&statement.operands[0]) => return,
            _ => {}
        }
        statement.blocks = take(&mut statement.blocks).into_iter().map(|inner| self.block(inner)).collect();
        if statement.kind == StatementKind::If && statement.blocks[0].is_empty() {
            statement.blocks.swap(0, 1);
            statement.operands = vec![negated(statement.operands.remove(0))];
        }
        block.push(statement);
    }

    fn does_nothing(&mut self, call: &Expression) -> bool {
        match &call.kind {
            Kind::Call { .. } => self.body_of(call).is_some_and(|body| body.is_empty()),
            _ => !call.has_call(),
        }
    }

    /// The folded body of the function that is called, if that could stand for the whole call.
    fn body_of(&mut self, call: &Expression) -> Option<&Block> {
        let Kind::Call { owner, name } = &call.kind else { return None };
        let callee = self.function(&(owner.clone(), name.clone()))?;
        (!call.operands.iter().any(Expression::has_call)).then_some(&callee.body)
    }

    fn expressions(&mut self, expressions: Vec<Expression>) -> Vec<Expression> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, mut expression: Expression) -> Expression {
        expression.operands = self.expressions(take(&mut expression.operands));
        let settled = match &expression.kind {
            Kind::Flag(name) => Some(Expression::boolean(self.facts.flags.contains(&name.as_str()))),
            Kind::Variable(name) => self.known.get(name).map(|&value| Expression::boolean(value)),
            Kind::TableLength(name) => {
                self.facts.lengths.get(name).map(|&length| Expression::number(length as u64))
            }
            Kind::Not => Some(negated(expression.operands.remove(0))),
            Kind::Choose => truth(&expression.operands[0])
                .map(|holds| expression.operands.swap_remove(if holds { 1 } else { 2 })),
            Kind::Binary(operator) => {
                self.operation(operator, &expression.operands[0], &expression.operands[1])
            }
            Kind::Call { .. } => self.constant_result(&expression),
            _ => None,
        };
        settled.unwrap_or(expression)
    }

    fn operation(&self, operator: &str, left: &Expression, right: &Expression) -> Option<Expression> {
        // Compilers warn of a comparison whose result they know.
        let is_zero =
            matches!(&right.kind, Kind::GrammarConstant(name) if self.facts.constants.get(name) == Some(&0));
        match (operator, truth(left), truth(right)) {
            ("&&", Some(true), _) | ("||", Some(false), _) => Some(right.clone()),
            ("&&" | "||", Some(_), _) | ("&&", _, Some(true)) | ("||", _, Some(false)) => Some(left.clone()),
            ("&&" | "||", _, Some(_)) if !left.has_call() => Some(right.clone()),
            (">=" | "<", ..) if is_zero && !left.has_call() => Some(Expression::boolean(operator == ">=")),
            ("+" | "-", ..) if is_zero => Some(left.clone()),
            _ => None,
        }
    }

    /// What a call gives, if its function does nothing but return a constant.
    fn constant_result(&mut self, call: &Expression) -> Option<Expression> {
        let [Statement { kind: StatementKind::Return, operands, .. }] = &self.body_of(call)?[..] else {
            return None;
        };
        let result = operands.first()?;
        matches!(result.kind, Kind::Bool(_) | Kind::Constant(_) | Kind::Number { .. }).then(|| result.clone())
    }
}
