//! Spells blocks and statements.

use cfg5_lang::neutral::{Block, Expression, ExpressionKind as Kind, Statement, StatementKind, Type};
use tera::{TeraResult, Value};

use super::precedence::Binding;
use super::{Parts, Speller, kind_of};

const INDENT: &str = "    ";

impl Speller<'_> {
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
            StatementKind::PushAll => {
                let mut parts = self.array_and(&operands[0], "first", &operands[1])?;
                parts.extend(parts![values: self.expressions(&operands[1..])?]);
                ("push_all", parts)
            }
            StatementKind::Fill => ("fill", self.array_and(&operands[0], "length", &operands[1])?),
            StatementKind::Reserve => ("reserve", self.array_and(&operands[0], "length", &operands[1])?),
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
}
