//! Finds what each name in a Lua file refers to.

use std::collections::HashMap;

use crate::lua::Node;
use crate::lua::ast::{AnyNode, Block, LocalOrName, Statement, Variable, Walk, WalkEvent};

/// Locals are numbered in the order in which they come into scope.
#[derive(Clone, Copy, PartialEq)]
pub enum Local {
    Declared(usize),
    /// The `self` of `function t:method()`.
    Implicit(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Local(Local),
    /// Lua looks a global up in `_ENV`, which may itself be a local.
    Global(Option<Local>),
}

/// A declaration or a use of a variable. Fields, methods, labels and table keys are neither.
pub struct Mention<'t> {
    pub name: Node<'t, 't>,
    pub meaning: Meaning,
}

/// Every mention in a file. Their order depends only on the shape of its tree.
pub fn mentions(file: Block<'_>) -> Vec<Mention<'_>> {
    let mut scopes = Scopes::default();
    for event in Walk::new(*file) {
        match event {
            WalkEvent::Enter(node) => scopes.enter(node),
            WalkEvent::Leave(node) => scopes.leave(node),
        }
    }
    scopes.mentions
}

#[derive(Default)]
struct Scopes<'t> {
    /// By name: the locals in scope, of which the last hides the others.
    visible: HashMap<&'t [u8], Vec<Local>>,
    /// By open block: the names that it has declared.
    blocks: Vec<Vec<&'t [u8]>>,
    local_count: usize,
    mentions: Vec<Mention<'t>>,
}

impl<'t> Scopes<'t> {
    fn enter(&mut self, node: AnyNode<'t>) {
        match node {
            AnyNode::Block(block) => self.open_block(block),
            // A local function can call itself.
            AnyNode::Statement(Statement::LocalFunction(function)) => self.declare(*function.name()),
            AnyNode::Statement(Statement::Function(function)) => self.mention(*function.name()),
            AnyNode::Variable(Variable::Name(variable)) => self.mention(*variable.name()),
            _ => {}
        }
    }

    fn leave(&mut self, node: AnyNode<'t>) {
        match node {
            // The condition after `until` still sees the locals of the loop's body.
            AnyNode::Block(_) if is_in_repeat(node) => {}
            AnyNode::Block(_) | AnyNode::Statement(Statement::Repeat(_)) => self.close_block(),
            // The values come first, so in `local x = x` the second is an outer `x`.
            AnyNode::Statement(Statement::Local(statement)) => {
                for item in statement.locals().items() {
                    match item {
                        LocalOrName::Local(local) => self.declare(*local.name()),
                        LocalOrName::Name(name) => self.declare(*name),
                    }
                }
            }
            _ => {}
        }
    }

    /// Parameters and the variables of a `for` are visible in its block, and nowhere before.
    fn open_block(&mut self, block: Block<'t>) {
        self.blocks.push(Vec::new());
        match parent(*block) {
            Some(AnyNode::Body(body)) => {
                if is_method(*body) {
                    self.bind(b"self", Local::Implicit(self.local_count));
                }
                body.parameters().for_each(|name| self.declare(*name));
            }
            Some(AnyNode::Statement(Statement::NumericFor(header))) => self.declare(*header.name()),
            Some(AnyNode::Statement(Statement::GenericFor(header))) => {
                header.names().for_each(|name| self.declare(*name));
            }
            _ => {}
        }
    }

    fn close_block(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.visible.entry(name).or_default().pop();
        }
    }

    fn declare(&mut self, name: Node<'t, 't>) {
        self.bind(name.text(), Local::Declared(self.local_count));
        self.mention(name);
    }

    fn bind(&mut self, name: &'t [u8], local: Local) {
        self.local_count += 1;
        self.visible.entry(name).or_default().push(local);
        self.blocks.last_mut().expect("a file is a block").push(name);
    }

    fn mention(&mut self, name: Node<'t, 't>) {
        let meaning = match self.find(name.text()) {
            Some(local) => Meaning::Local(local),
            None => Meaning::Global(self.find(b"_ENV")),
        };
        self.mentions.push(Mention { name, meaning });
    }

    fn find(&self, name: &[u8]) -> Option<Local> {
        self.visible.get(name)?.last().copied()
    }
}

fn parent<'t>(node: Node<'t, 't>) -> Option<AnyNode<'t>> {
    node.parent().map(AnyNode::from)
}

fn is_in_repeat(block: AnyNode) -> bool {
    matches!(parent(*block), Some(AnyNode::Statement(Statement::Repeat(_))))
}

fn is_method<'t>(body: Node<'t, 't>) -> bool {
    matches!(parent(body), Some(AnyNode::Statement(Statement::Function(function))) if function.method().is_some())
}
