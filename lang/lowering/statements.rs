//! Blocks and statements.

use syn::{Expr, Pat, Stmt};

use super::declarations::lower_type;
use super::expressions::{binary, literal, operator};
use super::scope::Scope;
use super::{Result, refuse};
use crate::neutral::{Block, Expression, ExpressionKind, Statement, StatementKind, Type};

fn simple(kind: StatementKind, operands: Vec<Expression>) -> Statement {
    Statement::new(kind, operands, Vec::new())
}

fn declaration(name: &str, is_mutable: bool, value: Expression) -> Statement {
    simple(StatementKind::Let { name: name.into(), ty: value.ty.clone(), is_mutable }, vec![value])
}

impl Scope<'_> {
    /// Returns the condition of a first `debug_assert!`, and the rest.
    pub fn function_body(&mut self, block: &syn::Block) -> Result<(Option<Expression>, Block)> {
        let returns_value = self.function.returns != Type::Unit;
        match block.stmts.split_first() {
            Some((Stmt::Macro(first), rest)) if first.mac.path.is_ident("debug_assert") => {
                let condition = self.expression(&first.mac.parse_body()?)?;
                Ok((Some(condition), self.block(rest, returns_value)?))
            }
            _ => Ok((None, self.block(&block.stmts, returns_value)?)),
        }
    }

    /// With `is_result`, its last expression is what the function returns.
    fn block(&mut self, statements: &[Stmt], is_result: bool) -> Result<Block> {
        let outer = self.visible.len();
        let mut block = Block::new();
        let mut comment = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let first = block.len();
            match statement {
                Stmt::Macro(line) if line.mac.path.is_ident("comment") => {
                    comment.push(line.mac.parse_body::<syn::LitStr>()?.value());
                    continue;
                }
                Stmt::Local(local) => block.push(self.local(local)?),
                Stmt::Expr(expression, semicolon) => {
                    let is_last = semicolon.is_none() && index + 1 == statements.len();
                    self.statement(expression, is_result && is_last, &mut block)?;
                }
                _ => return refuse(statement, "this is no statement of the subset"),
            }
            block[first].comment = std::mem::take(&mut comment);
        }
        self.visible.truncate(outer);
        Ok(block)
    }

    fn local(&mut self, local: &syn::Local) -> Result<Statement> {
        let (pattern, ty) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, Some(lower_type(self.program, &typed.ty)?)),
            pattern => (pattern, None),
        };
        let (Pat::Ident(name), Some(initial)) = (pattern, &local.init) else {
            return refuse(local, "a `let` gives one name a value");
        };
        let value = match &ty {
            Some(ty) => self.expression_of(&initial.expr, ty)?,
            None => self.expression(&initial.expr)?,
        };
        if matches!(value.ty, Type::Array(_) | Type::Struct(_)) && self.function.hint != "cold" {
            return refuse(
                local,
                "C frees an array only when the parse ends, so a local one needs `#[cold]`",
            );
        }
        self.declare(name, &name.ident.to_string(), value.ty.clone())?;
        Ok(declaration(&name.ident.to_string(), name.mutability.is_some(), value))
    }

    fn statement(&mut self, expression: &Expr, is_result: bool, block: &mut Block) -> Result<()> {
        let statement = match expression {
            Expr::If(branch) if !(is_result && is_choice(branch)) => self.branch(branch, is_result)?,
            Expr::Match(switch) => self.switch(switch, is_result)?,
            Expr::While(repeat) if repeat.label.is_none() => {
                let condition = self.expression(&repeat.cond)?;
                Statement::new(StatementKind::While, vec![condition], vec![self.loop_body(&repeat.body)?])
            }
            Expr::Loop(repeat) if repeat.label.is_none() => {
                Statement::new(StatementKind::Loop, Vec::new(), vec![self.loop_body(&repeat.body)?])
            }
            Expr::ForLoop(repeat) if repeat.label.is_none() => self.for_loop(repeat, block)?,
            Expr::Break(_) if self.is_in_match => {
                return refuse(expression, "a `match` has no `break` in it");
            }
            Expr::Break(jump) if jump.expr.is_none() => simple(StatementKind::Break, Vec::new()),
            Expr::Continue(_) => simple(StatementKind::Continue, Vec::new()),
            Expr::Return(exit) => self.exit(exit.expr.as_deref())?,
            Expr::Assign(assign) => self.assignment(&assign.left, "", &assign.right)?,
            Expr::Binary(assign) if !is_result => match operator(&assign.op).strip_suffix('=') {
                Some(operator) => self.assignment(&assign.left, operator, &assign.right)?,
                None => return refuse(expression, "this is no statement of the subset"),
            },
            _ if is_result => self.exit(Some(expression))?,
            _ => self.call_statement(expression)?,
        };
        block.push(statement);
        Ok(())
    }

    fn exit(&mut self, value: Option<&Expr>) -> Result<Statement> {
        let value = value.map(|value| self.expression_of(value, &self.function.returns)).transpose()?;
        Ok(simple(StatementKind::Return, value.into_iter().collect()))
    }

    fn assignment(&mut self, left: &Expr, operator: &str, right: &Expr) -> Result<Statement> {
        let target = self.expression(left)?;
        if matches!(target.kind, ExpressionKind::Field(_)) && matches!(target.operands[0].ty, Type::Record(_))
        {
            return refuse(left, "a `Copy` struct is replaced whole, since some languages share it");
        }
        let value = self.expression_of(right, &target.ty)?;
        let mut is_in_array = false;
        target.visit(&mut |part| is_in_array |= part.kind == ExpressionKind::Element);
        if is_in_array {
            self.forbid_changes(right, &value)?;
        }
        Ok(simple(StatementKind::Assign(operator.into()), vec![target, value]))
    }

    fn branch(&mut self, branch: &syn::ExprIf, is_result: bool) -> Result<Statement> {
        let condition = self.expression(&branch.cond)?;
        let then = self.block(&branch.then_branch.stmts, is_result)?;
        let otherwise = match &branch.else_branch {
            Some((_, otherwise)) => self.arm(otherwise, is_result)?,
            None => Block::new(),
        };
        Ok(Statement::new(StatementKind::If, vec![condition], vec![then, otherwise]))
    }

    fn arm(&mut self, arm: &Expr, is_result: bool) -> Result<Block> {
        if let Expr::Block(block) = arm {
            return self.block(&block.block.stmts, is_result);
        }
        let mut block = Block::new();
        self.statement(arm, is_result, &mut block)?;
        Ok(block)
    }

    fn switch(&mut self, switch: &syn::ExprMatch, is_result: bool) -> Result<Statement> {
        if !switch.arms.last().is_some_and(|arm| matches!(arm.pat, Pat::Wild(_))) {
            return refuse(switch, "a `match` ends with `_`");
        }
        let mut operands = vec![self.expression(&switch.expr)?];
        let (mut counts, mut blocks) = (Vec::new(), Vec::new());
        let was_in_match = std::mem::replace(&mut self.is_in_match, true);
        for arm in &switch.arms {
            let labels = match &arm.pat {
                Pat::Wild(_) => Vec::new(),
                Pat::Or(labels) => labels.cases.iter().collect(),
                label => vec![label],
            };
            counts.push(labels.len());
            for label in labels {
                operands.push(match label {
                    Pat::Lit(label) => literal(&label.lit)?,
                    Pat::Ident(label) => self.name(&label.ident)?,
                    _ => return refuse(label, "a pattern is a literal or a constant"),
                });
            }
            blocks.push(self.arm(&arm.body, is_result)?);
        }
        self.is_in_match = was_in_match;
        Ok(Statement::new(StatementKind::Switch(counts), operands, blocks))
    }

    fn loop_body(&mut self, body: &syn::Block) -> Result<Block> {
        let was_in_match = std::mem::replace(&mut self.is_in_match, false);
        let block = self.block(&body.stmts, false);
        self.is_in_match = was_in_match;
        block
    }

    fn for_loop(&mut self, repeat: &syn::ExprForLoop, block: &mut Block) -> Result<Statement> {
        let Pat::Ident(name) = &*repeat.pat else { return refuse(&repeat.pat, "a loop has one variable") };
        let name = name.ident.to_string();
        let outer = self.visible.len();
        self.show(&repeat.pat, &name, Type::Usize)?;
        let body = self.loop_body(&repeat.body)?;
        self.visible.truncate(outer);
        match &*repeat.expr {
            Expr::Range(syn::ExprRange {
                start: Some(start),
                limits: syn::RangeLimits::HalfOpen(_),
                end: Some(end),
                ..
            }) => {
                let bounds = vec![self.expression(start)?, self.expression(end)?];
                Ok(Statement::new(StatementKind::For(name), bounds, vec![body]))
            }
            Expr::MethodCall(call) if call.method == "list" => {
                self.list_loop(&name, &call.args[0], body, block)
            }
            other => refuse(other, "a loop is over `start..end` or over `grammar.list(start)`"),
        }
    }

    /// A loop over one of the grammar's lists becomes one over the indices of its items.
    fn list_loop(
        &mut self,
        name: &str,
        start: &Expr,
        mut body: Block,
        block: &mut Block,
    ) -> Result<Statement> {
        let variable = |name: &str| Expression::leaf(ExpressionKind::Variable(name.into()), Type::Usize);
        let entry =
            |index| Expression::new(ExpressionKind::TableEntry("lists".into()), Type::Usize, vec![index]);
        let mut list = self.expression(start)?;
        if !list.operands.is_empty() {
            let list_name = format!("{name}_list");
            self.declare(start, &list_name, Type::Usize)?;
            block.push(declaration(&list_name, false, list));
            list = variable(&list_name);
        }
        let index = format!("{name}_index");
        body.insert(0, declaration(name, false, entry(variable(&index))));
        let first = binary("+", list.clone(), Expression::number(1));
        let end = binary("+", first.clone(), entry(list));
        Ok(Statement::new(StatementKind::For(index), vec![first, end], vec![body]))
    }
}

/// Whether an `if` only chooses between two values.
pub fn is_choice(branch: &syn::ExprIf) -> bool {
    let is_value = |block: &syn::Block| matches!(block.stmts[..], [Stmt::Expr(_, None)]);
    match branch.else_branch.as_ref().map(|(_, otherwise)| &**otherwise) {
        Some(Expr::Block(otherwise)) => is_value(&branch.then_branch) && is_value(&otherwise.block),
        _ => false,
    }
}
