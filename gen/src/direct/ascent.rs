//! Builds the parsing functions of an LR table: recursive ascent (Pennello, "Very fast LR parsing", 1986).
//!
//! A function starts in one state, and returns when a reduction pops that. Within it the stack is known, so a
//! chain of reductions costs nothing. Only states that recur, or that are large, get a function.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{
    Action, Definition, LrAction, LrTable, NonterminalId, Shortest, Symbol, Target, TerminalId,
};
use rustc_hash::FxHashMap;

use super::alike;
use super::context::branch;
use super::dispatch::Arm;
use super::graph::{Exit, Graph, Node, NodeId, Op, Subject};
use super::numbers::{ActionNumber, action_number};
use super::tokens::Tokens;
use crate::analysis::sets::components;
use crate::lists::{grouped, index_of};

const MOST_STATES: u32 = 2_500;
/// Sizes in nodes. A state that is larger gets a function; the second is for one reached from many places.
const LARGEST_INLINED: usize = 120;
const LARGEST_INLINED_OFTEN: usize = 40;
const OFTEN: usize = 3;
/// A function that is larger gives the states after it functions of their own, unless they are tiny.
const LARGEST_SPLIT: usize = 300;
const TINY: usize = 15;
const LARGEST: usize = 5_000;

/// The states since the function's own, that one included.
type Stack = Vec<u32>;

/// How a function is left: the left side reduced, and how many of the caller's states that pops too.
type Way = (u32, usize);

#[derive(Clone, PartialEq)]
enum End {
    At(Stack),
    Return(Way),
}

#[derive(Clone, PartialEq)]
enum Move {
    /// The ops consume the lookahead if the flag is set.
    Go(Vec<Op>, bool, End),
    Accept,
    Refuse,
}

struct Context<'a> {
    grammar: &'a Definition,
    table: &'a LrTable,
    tokens: &'a Tokens<'a>,
    /// By state: the production that it reduces whatever comes next.
    defaults: Vec<Option<u32>>,
    successors: Vec<Vec<u32>>,
    ways: Vec<Vec<Way>>,
    is_function: Vec<bool>,
}

/// Each function, with what it is about. `None` if actions may wait, which only the tables can do.
pub fn build(grammar: &Definition, table: &LrTable, tokens: &Tokens) -> Option<Vec<(String, Graph)>> {
    if table.waits() || table.states > MOST_STATES || has_cycle(grammar) {
        return None;
    }
    let table = alike::merged(table, grammar.terminals.len());
    let mut context = Context::new(grammar, &table, tokens);
    context.plan();
    let (mut functions, mut graphs) = (vec![0], Vec::new());
    while let Some(&state) = functions.get(graphs.len()) {
        let about = if state == 0 { "the whole input".into() } else { format!("from LR state {state} on") };
        graphs.push((about, context.graph(state, &mut functions)?));
    }
    Some(graphs)
}

/// Whether a nonterminal derives just itself. Reductions that do not look ahead could then go on for ever.
fn has_cycle(grammar: &Definition) -> bool {
    let (shortest, mut edges) = (Shortest::consumed(grammar, |_| true), Vec::new());
    for rule in &grammar.rules {
        let solid: Vec<_> = rule.body.iter().filter(|&&symbol| !shortest.can_be_empty(symbol)).collect();
        let is_all = |&inner: &NonterminalId| solid.is_empty() || solid == [&Symbol::Nonterminal(inner)];
        edges.extend(rule.nonterminals().filter(is_all).map(|inner| (rule.left, inner)));
    }
    edges.iter().any(|(from, to)| from == to)
        || components(grammar.nonterminals.len(), &edges).iter().any(|component| component.len() > 1)
}

impl<'a> Context<'a> {
    fn new(grammar: &'a Definition, table: &'a LrTable, tokens: &'a Tokens) -> Self {
        let (mut defaults, mut successors, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        let lefts = table.lefts() as u32;
        for state in 0..table.states {
            let mut actions: BTreeSet<_> =
                grammar.terminal_ids().map(|next| table.folding_action(state, next)).collect();
            actions.remove(&LrAction::Error);
            let (mut next, mut own, mut starts_symbol) = (BTreeSet::new(), BTreeSet::new(), false);
            for &action in &actions {
                match action {
                    LrAction::Shift(edge) => starts_symbol |= next.insert(table.edges[edge as usize].state),
                    LrAction::Reduce(number @ 1..) => {
                        let production = &table.productions[number as usize];
                        own.extend(production.length().checked_sub(1).map(|more| (production.left, more)));
                        starts_symbol |= production.length() == 0;
                    }
                    _ => {}
                }
            }
            let gotos = (0..lefts).filter(|_| starts_symbol).map(|left| table.goto(state, left).state);
            next.extend(gotos.filter(|&next| next != 0));
            defaults.push(match Vec::from_iter(actions)[..] {
                [LrAction::Reduce(production @ 1..)] => Some(production),
                _ => None,
            });
            successors.push(Vec::from_iter(next));
            ways.push(own);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..ways.len()).rev() {
                let later = successors[state].iter().flat_map(|&next| &ways[next as usize]);
                let more: Vec<_> =
                    later.filter_map(|&(left, more)| Some((left, more.checked_sub(1)?))).collect();
                more.into_iter().for_each(|way| has_changed |= ways[state].insert(way));
            }
        }
        let (ways, is_function) =
            (ways.into_iter().map(Vec::from_iter).collect(), vec![false; defaults.len()]);
        Self { grammar, table, tokens, defaults, successors, ways, is_function }
    }

    /// Cuts every cycle of states, and then measures each state from the innermost out.
    fn plan(&mut self) {
        let count = self.successors.len();
        let (mut is_reached, mut pending) = (vec![false; count], vec![0]);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state as usize], true) {
                pending.extend(&self.successors[state as usize]);
            }
        }
        self.successors.iter_mut().zip(is_reached).filter(|state| !state.1).for_each(|state| state.0.clear());
        let edges: Vec<_> = (0..)
            .zip(&self.successors)
            .flat_map(|(from, next)| next.iter().map(move |&to| (NonterminalId(from), NonterminalId(to))))
            .collect();
        let mut uses = vec![0; count];
        edges.iter().for_each(|&(_, to)| uses[to] += 1);
        edges.iter().filter(|(from, to)| from == to).for_each(|&(_, to)| self.is_function[to] = true);
        let order = loop {
            let inlined: Vec<_> = edges.iter().copied().filter(|&(_, to)| !self.is_function[to]).collect();
            let components = components(count, &inlined);
            let merit = |state: &&NonterminalId| uses[**state] * self.successors[**state].len();
            let cycles = components.iter().filter(|component| component.len() > 1);
            let cuts: Vec<_> = cycles.filter_map(|cycle| cycle.iter().max_by_key(merit)).collect();
            if cuts.is_empty() {
                break components.concat();
            }
            cuts.into_iter().for_each(|&cut| self.is_function[cut] = true);
        };
        let mut sizes = vec![0; count];
        for state in order {
            if self.successors[state].is_empty() {
                continue;
            }
            let measure = |context: &Self| {
                context.graph(state.0, &mut Vec::new()).map_or(LARGEST, |graph| graph.nodes.len())
            };
            sizes[state] = measure(self);
            if sizes[state] > LARGEST_SPLIT {
                self.successors[state]
                    .iter()
                    .for_each(|&next| self.is_function[next as usize] |= sizes[next as usize] > TINY);
                sizes[state] = measure(self);
            }
            self.is_function[state] |=
                sizes[state] > if uses[state] < OFTEN { LARGEST_INLINED } else { LARGEST_INLINED_OFTEN };
        }
    }

    fn graph(&self, state: u32, functions: &mut Vec<u32>) -> Option<Graph> {
        let mut builder = Builder {
            context: self,
            own: state,
            functions,
            graph: Graph::default(),
            nodes: FxHashMap::default(),
            pending: Vec::new(),
        };
        let (entry, mut ops) = (builder.graph.reserve(), Vec::new());
        let end = self.without_looking(End::At(vec![state]), &mut ops);
        builder.graph.nodes[entry].exit = Exit::Goto(builder.node(ops, end));
        while let Some((stack, node)) = builder.pending.pop() {
            builder.graph.nodes[node] =
                if self.calls(&stack) { builder.call(stack) } else { builder.branch(&stack) };
            (builder.graph.nodes.len() <= LARGEST).then_some(())?;
        }
        Some(builder.graph)
    }

    fn calls(&self, stack: &[u32]) -> bool {
        // Only the first function can accept.
        let accepts = |state| self.table.action(state, TerminalId::END) == LrAction::ACCEPT;
        matches!(stack, &[_, .., top] if self.is_function[top as usize] && !accepts(top))
    }

    fn add_ops(&self, actions: &[Action], ops: &mut Vec<Op>) {
        ops.extend(actions.iter().map(|&action| match action_number(self.grammar, action) {
            ActionNumber::Push(stack) => Op::PushKept(stack),
            ActionNumber::Call(func) => Op::Call(func),
        }));
    }

    fn reduce(&self, stack: Stack, production: u32, ops: &mut Vec<Op>) -> End {
        let production = &self.table.productions[production as usize];
        if production.length() == 0 {
            let edge = self.table.goto(stack[stack.len() - 1], production.left);
            self.add_ops(edge.actions.as_deref().unwrap_or_default(), ops);
        }
        self.add_ops(production.last_gap(), ops);
        self.pop(stack, (production.left, production.length()))
    }

    fn pop(&self, mut stack: Stack, (left, count): Way) -> End {
        if let Some(more) = count.checked_sub(stack.len()) {
            return End::Return((left, more));
        }
        stack.truncate(stack.len() - count);
        stack.push(self.table.goto(stack[stack.len() - 1], left).state);
        End::At(stack)
    }

    /// Takes the reductions that need no lookahead.
    fn without_looking(&self, mut end: End, ops: &mut Vec<Op>) -> End {
        while let End::At(stack) = &mut end
            && let Some(production) = self.defaults[stack[stack.len() - 1] as usize]
                .filter(|_| !self.calls(stack) && self.is_real(stack))
        {
            end = self.reduce(std::mem::take(stack), production, ops);
        }
        end
    }

    /// A way out of a function may be listed though no input takes it, and then have no goto.
    fn is_real(&self, stack: &[u32]) -> bool {
        !matches!(stack, [_, .., 0])
    }

    /// `None` if the lookahead cannot come.
    fn on(&self, stack: &Stack, lookahead: TerminalId) -> Option<Move> {
        let (mut end, mut ops) = (End::At(stack.clone()), Vec::new());
        while let End::At(stack) = &mut end
            && !self.calls(stack)
        {
            self.is_real(stack).then_some(())?;
            match self.table.folding_action(stack[stack.len() - 1], lookahead) {
                LrAction::Error => return None,
                LrAction::Refuse => return Some(Move::Refuse),
                LrAction::ACCEPT if ops.is_empty() => return Some(Move::Accept),
                LrAction::ACCEPT => break,
                LrAction::Reduce(production) => {
                    end = self.reduce(std::mem::take(stack), production, &mut ops)
                }
                LrAction::Shift(edge) => {
                    let edge = &self.table.edges[edge as usize];
                    self.add_ops(edge.actions.as_deref().unwrap_or_default(), &mut ops);
                    stack.push(edge.state);
                    let end = self.consume(std::mem::take(stack), &mut ops);
                    return Some(Move::Go(ops, true, end));
                }
            }
        }
        Some(Move::Go(ops, false, end))
    }

    /// What follows a shift. The token is pushed while it is at hand, or else kept if it may be wanted.
    fn consume(&self, stack: Stack, ops: &mut Vec<Op>) -> End {
        let (shifted, first) = (End::At(stack.clone()), ops.len());
        let end = self.without_looking(shifted.clone(), ops);
        for op in &mut ops[first..] {
            if let Op::PushKept(stack) = *op {
                *op = Op::Push(stack);
            }
        }
        let compares = self.grammar.outputs.iter().any(|output| output.target == Target::Same);
        if end == shifted && self.pushes(stack[stack.len() - 1])
            || compares && ops[first..].iter().any(|op| matches!(op, Op::Call(_)))
        {
            ops.insert(first, Op::Keep);
        }
        ops.push(Op::Consume);
        end
    }

    /// Whether a step from `state` can push or compare the token last matched.
    fn pushes(&self, state: u32) -> bool {
        let table = self.table;
        self.grammar.terminal_ids().any(|terminal| {
            let (edge, own) = match table.folding_action(state, terminal) {
                LrAction::Shift(edge) => (Some(&table.edges[edge as usize]), &[][..]),
                LrAction::Reduce(number) => {
                    let production = &table.productions[number as usize];
                    (
                        (production.length() == 0).then(|| table.goto(state, production.left)),
                        production.last_gap(),
                    )
                }
                LrAction::Error | LrAction::Refuse => return false,
            };
            let before = edge.and_then(|edge| edge.actions.as_deref()).unwrap_or_default();
            before
                .iter()
                .chain(own)
                .any(|&action| matches!(action, Action::Push(_)) || self.grammar.is_comparison(action))
        })
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    own: u32,
    /// The states of the functions that are called so far.
    functions: &'a mut Vec<u32>,
    graph: Graph,
    nodes: FxHashMap<Stack, NodeId>,
    pending: Vec<(Stack, NodeId)>,
}

impl Builder<'_> {
    fn node(&mut self, mut ops: Vec<Op>, end: End) -> NodeId {
        let exit = match end {
            End::At(stack) if self.context.is_real(&stack) => {
                Exit::Goto(*self.nodes.entry(stack).or_insert_with_key(|stack| {
                    self.pending.push((stack.clone(), self.graph.reserve()));
                    self.graph.nodes.len() - 1
                }))
            }
            End::At(_) => return self.graph.leave(Op::Bail),
            End::Return(way) => {
                let ways = &self.context.ways[self.own as usize];
                ops.extend(ways.binary_search(&way).ok().filter(|_| ways.len() > 1).map(Op::SetWay));
                ops.push(Op::Done);
                Exit::None
            }
        };
        self.graph.add(ops, exit)
    }

    fn call(&mut self, mut stack: Stack) -> Node {
        let (context, callee) = (self.context, stack.pop().unwrap_or_default());
        let after = |(&way, number): (&Way, u32)| {
            let mut ops = Vec::new();
            let end = context.without_looking(context.pop(stack.clone(), way), &mut ops);
            ((ops, end), number)
        };
        let ways = grouped(context.ways[callee as usize].iter().zip(0..).map(after));
        let mut cases: Vec<_> =
            ways.into_iter().map(|((ops, end), numbers)| (numbers, self.node(ops, end))).collect();
        let last = cases.pop().map_or_else(|| self.graph.leave(Op::Bail), |case| case.1);
        let exit = if cases.is_empty() { Exit::Goto(last) } else { Exit::Switch(Subject::Way, cases, last) };
        Node { ops: vec![Op::Descend(index_of(self.functions, callee))], exit }
    }

    fn branch(&mut self, stack: &Stack) -> Node {
        let Context { grammar, table, tokens, .. } = self.context;
        let possible = grammar.terminal_ids().filter(|&next| next == TerminalId::END || tokens.can_win(next));
        let moves = grouped(possible.filter_map(|next| Some((self.context.on(stack, next)?, next))));
        let arm = |(found, terminals)| match found {
            Move::Go(ops, consumes, end) => {
                let pushes = ops.iter().any(|op| matches!(op, Op::Push(_) | Op::Keep));
                Arm { terminals, consumes, pushes, node: self.node(ops, end) }
            }
            // These two must be matched exactly, as if they consumed.
            Move::Accept => Arm {
                terminals,
                consumes: true,
                pushes: false,
                node: self.graph.add(vec![Op::Consume, Op::Done], Exit::None),
            },
            Move::Refuse => {
                Arm { terminals, consumes: true, pushes: false, node: self.graph.leave(Op::Bail) }
            }
        };
        let arms: Vec<_> = moves.into_iter().map(arm).collect();
        Node {
            ops: Vec::new(),
            exit: Exit::Goto(branch(&mut self.graph, tokens, arms, &|next| table.can_come(stack, next))),
        }
    }
}
