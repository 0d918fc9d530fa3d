//! Removes what folding has left without a use, since compilers warn of it.

use std::collections::BTreeSet;

use cfg5_lang::neutral::{Block, Expression, ExpressionKind, Statement, StatementKind, visit_statements};

/// Whether control never gets past it.
pub fn ends_block(statement: &Statement) -> bool {
    match statement.kind {
        StatementKind::Return | StatementKind::Break | StatementKind::Continue => true,
        StatementKind::Loop => !breaks_out(&statement.blocks[0]),
        StatementKind::If | StatementKind::Switch(_) => {
            statement.blocks.iter().all(|block| block.last().is_some_and(ends_block))
        }
        _ => false,
    }
}

fn breaks_out(block: &Block) -> bool {
    block.iter().any(|statement| match statement.kind {
        StatementKind::Break => true,
        StatementKind::If => statement.blocks.iter().any(breaks_out),
        _ => false,
    })
}

pub fn remove_dead_code(body: &mut Block) {
    let returns_nothing = |last: &Statement| last.kind == StatementKind::Return && last.operands.is_empty();
    if body.last().is_some_and(returns_nothing) {
        body.pop();
    }
    loop {
        let read = variables_read(body);
        if !sweep(body, &read) {
            return;
        }
    }
}

/// The variable that a statement does nothing but set.
fn variable_set_by(statement: &Statement) -> Option<&str> {
    match (&statement.kind, statement.operands.first().map(|target| &target.kind)) {
        (StatementKind::Let { name, .. }, _) => Some(name),
        (StatementKind::Assign(_), Some(ExpressionKind::Variable(name))) => Some(name),
        _ => None,
    }
}

pub fn variables_read(body: &Block) -> BTreeSet<String> {
    let mut read = BTreeSet::new();
    visit_statements(body, &mut |statement| {
        let is_assignment = matches!(statement.kind, StatementKind::Assign(_));
        let targets = usize::from(is_assignment && variable_set_by(statement).is_some());
        for operand in &statement.operands[targets..] {
            operand.visit(&mut |part| {
                if let ExpressionKind::Variable(name) = &part.kind {
                    read.insert(name.clone());
                }
            });
        }
    });
    read
}

/// The call that is all there is to do in evaluating `expression`.
fn only_call(expression: &Expression) -> Option<&Expression> {
    match (&expression.kind, &expression.operands[..]) {
        (ExpressionKind::Call { .. }, _) => Some(expression),
        (_, [operand]) => only_call(operand),
        _ => None,
    }
}

/// Returns whether it changed anything.
fn sweep(block: &mut Block, read: &BTreeSet<String>) -> bool {
    let mut has_changed = false;
    block.retain_mut(|statement| {
        for inner in &mut statement.blocks {
            has_changed |= sweep(inner, read);
        }
        let has_call = statement.operands.iter().any(Expression::has_call);
        let is_unread = variable_set_by(statement).is_some_and(|name| !read.contains(name));
        let is_empty = matches!(statement.kind, StatementKind::If | StatementKind::For(_))
            && statement.blocks.iter().all(Vec::is_empty);
        if is_unread && let Some(call) = statement.operands.last().and_then(only_call) {
            statement.operands = vec![call.clone()];
            statement.kind = StatementKind::Evaluate;
            has_changed = true;
            return true;
        }
        let is_dead = (is_unread || is_empty) && !has_call;
        has_changed |= is_dead;
        !is_dead
    });
    has_changed
}
