//! A function as a control-flow graph.

use cfg5_gex::internal::shortcuts::Test;
use cfg5_gex::internal::tables::{NonterminalId, TerminalId};

use super::bytes::ByteSet;

pub type NodeId = usize;

/// `docs/direct-code.md` says what each does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Peek,
    SetState(usize),

    Advance,
    /// Skips the bytes of a set, and with `wide` any character beyond ASCII.
    Run {
        bytes: ByteSet,
        wide: bool,
    },
    Wide,
    Restart,
    Accept(TerminalId),
    AcceptWord(TerminalId),
    Stop,
    UseTables,

    Take(TerminalId, usize),
    /// Takes the next byte, which is a whole token.
    TakeByte,
    Scan(usize),
    Tree(TreeOp),
    Push(u32),
    Call(u32),
    Keep,
    PushKept(u32),
    SetWay(usize),
    /// These three are the LR steps at which actions may wait. Each has its edge or its production.
    Shift(u32),
    Reduce(u32),
    Goto(u32),
    /// Has the left side that a round reduces to.
    EndRound(u32),
    Consume,
    Skip,
    NoSkip,
    Descend(usize),
    Done,
    Bail,

    Put(Vec<u32>),
    PopItem,
    Prepend(NonterminalId, u32),
    Rename(NonterminalId, u32),
    Replace(NonterminalId, Vec<u32>),
    CountIdle,
    Step(NonterminalId, usize),
    /// For a parse that builds a tree: the same, and the rewrites of the near step that starts with this rule.
    MarkedStep(NonterminalId, usize),
    MarkedRewrites(u32),
}

/// The ops that build a tree. They do nothing in a parse that wants none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TreeOp {
    /// Adds the token found.
    Token,
    /// Opens a node of this kind. Under `lr` it tells of a production that is reduced.
    Rule(Number),
    /// Adds a node that has only the token found.
    RuleOfToken(Number),
    Close,
    /// These two surround a loop whose rounds each open a node, all of which end together.
    BeginChain,
    CloseChain,
    /// These two leave a mark at the front of the form, which closes once the items before it are drained.
    PutClose,
    PutCloseChain,
    /// Takes the marks at the front of the form, and opens and closes their nodes.
    TakeMarks,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Fixed(u32),
    /// It depends on the terminal found. The pairs are in the order of their terminals.
    ByTerminal(Vec<(TerminalId, u32)>),
    /// The same, once it is stored: the terminal is added to this to index the table.
    Row(u32),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Byte(ByteSet),
    AtEnd,
    NoToken,
    Terminal(TerminalId),
    /// The text comes next, and none of the bytes after it.
    Literal(String, ByteSet),
    Counts(Vec<Test>),
    BuildsTree,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Terminal,
    State,
    Item,
    Way,
}

#[derive(Clone, Debug)]
pub enum Exit {
    /// The node's last op leaves the function.
    None,
    Goto(NodeId),
    If(Condition, NodeId, NodeId),
    /// The last target is for any other value.
    Switch(Subject, Vec<(Vec<u32>, NodeId)>, NodeId),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub ops: Vec<Op>,
    pub exit: Exit,
}

/// It is entered at node 0.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

/// Where the lookaheads of one move lead.
pub struct Arm {
    pub terminals: Vec<TerminalId>,
    /// Whether the move consumes the token, which must then be matched exactly.
    pub consumes: bool,
    /// Whether it also pushes the token, so that it matters which terminal that is.
    pub pushes: bool,
    /// Whether it adds the token to a tree, for which a table can tell the terminal.
    pub keeps_in_tree: bool,
    pub node: NodeId,
}

impl Graph {
    pub fn add(&mut self, ops: Vec<Op>, exit: Exit) -> NodeId {
        self.nodes.push(Node { ops, exit });
        self.nodes.len() - 1
    }

    /// A node to be filled in later.
    pub fn reserve(&mut self) -> NodeId {
        self.add(Vec::new(), Exit::None)
    }

    pub fn leave(&mut self, op: Op) -> NodeId {
        self.add(vec![op], Exit::None)
    }

    /// A node that tries each condition in turn.
    pub fn chain(&mut self, arms: Vec<(Condition, NodeId)>, otherwise: NodeId) -> NodeId {
        arms.into_iter()
            .rev()
            .fold(otherwise, |rest, (condition, then)| self.add(Vec::new(), Exit::If(condition, then, rest)))
    }
}

impl Exit {
    pub fn targets(&self) -> Vec<NodeId> {
        self.clone().targets_mut().into_iter().map(|target| *target).collect()
    }

    pub fn targets_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::None => Vec::new(),
            Self::Goto(target) => vec![target],
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Switch(_, arms, otherwise) => {
                arms.iter_mut().map(|(_, target)| target).chain([otherwise]).collect()
            }
        }
    }
}
