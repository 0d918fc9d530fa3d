//! Builds the graph of each parsing function, from the moves of its states.

use cfg5_gex::internal::guards::guards;
use cfg5_gex::internal::machine_tables::numbers::{ActionNumber, action_number, item_number};
use cfg5_gex::internal::program::{self, Item, Program};
use cfg5_gex::internal::runtime_tables::productions::node_kind;
use cfg5_gex::internal::shortcuts::{Edit, Rewrite, Test, shortcut};
use cfg5_gex::internal::tables::{Action, NonterminalId, RuleId, Symbol, Tables, TerminalId};
use rustc_hash::FxHashMap;

use super::Extras;
use super::dispatch::branch;
use super::graph::{Arm, Condition, Exit, Graph, Node, NodeId, Number, Op, Subject, TreeOp};
use super::moves::{Effect, End, Move, Mover, Pending, Routine, State, pop_effects};
use super::plan::Plan;
use super::rounds::{Parsers, predictive_rounds};
use super::tokens::Tokens;
use super::tree_ops::{fuse, grouped_by_move};
use crate::methods::predictive::derivation::inert;
use crate::support::lists::{grouped, index_of};

/// Sizes in nodes. A nonterminal that is larger gets a function; the second is for one used in many places.
const LARGEST_INLINED: usize = 120;
const LARGEST_INLINED_OFTEN: usize = 50;
const OFTEN: usize = 3;
/// A function that is larger gives what it uses functions of their own, unless they are tiny.
const LARGEST_SPLIT: usize = 300;
const TINY: usize = 15;
const LARGEST: usize = 5_000;

pub fn build(tables: &Tables, tokens: &Tokens, extras: Extras) -> Option<Parsers> {
    let Extras { has_rounds, builds_trees } = extras;
    let (program, inert) = (&Program::new(&tables.grammar, tables.predictive()), inert(&tables.grammar));
    let context = Context { tables, program, tokens, inert: &inert, builds_trees };
    let plan = context.plan();
    let rounds = if has_rounds { predictive_rounds(&tables.grammar, program) } else { Vec::new() };
    let roots = (0..program.roots().count()).map(Routine::Root);
    Parsers::new(roots, rounds.into_iter(), |routine, routines| {
        Some((context.about(routine), context.graph(&plan, routine, routines)?))
    })
}

#[derive(Clone, Copy)]
struct Context<'a> {
    tables: &'a Tables,
    program: &'a Program,
    tokens: &'a Tokens<'a>,
    inert: &'a [bool],
    builds_trees: bool,
}

impl Context<'_> {
    /// Measures each nonterminal as a function, from the innermost out, to see whether it should be one.
    fn plan(self) -> Plan {
        let mut plan = Plan::new(self.tables, self.program);
        let tracked = self.tables.grammar.tracked();
        let (mut sizes, mut uses) = (vec![0; tracked.len()], vec![0; tracked.len()]);
        plan.used_by.iter().flatten().for_each(|&symbol| uses[symbol] += 1);
        for symbol in plan.order.clone().into_iter().filter(|&symbol| !tracked[symbol]) {
            let measure = |plan: &Plan| {
                self.graph(plan, Routine::Nonterminal(symbol), &mut Vec::new())
                    .map_or(LARGEST, |graph| graph.nodes.len())
            };
            sizes[symbol] = measure(&plan);
            if sizes[symbol] > LARGEST_SPLIT {
                for inner in plan.used_by[symbol].clone().into_iter().filter(|&inner| sizes[inner] > TINY) {
                    plan.is_function[inner] = true;
                }
                sizes[symbol] = measure(&plan);
            }
            plan.is_function[symbol] |=
                sizes[symbol] > if uses[symbol] < OFTEN { LARGEST_INLINED } else { LARGEST_INLINED_OFTEN };
        }
        plan
    }

    fn about(self, routine: Routine) -> String {
        let grammar = &self.tables.grammar;
        match routine {
            Routine::Root(_) => "the whole input".into(),
            Routine::Nonterminal(symbol) => grammar.nonterminal_name(symbol),
            Routine::Round(symbol) => format!("one round of {}", grammar.nonterminal_name(symbol)),
            Routine::Drain => "what is in the form, up to the next resume item".into(),
            Routine::DrainItem => "the first item of the form".into(),
            Routine::Step(top) => format!("{}, which is on top of the form", grammar.nonterminal_name(top)),
            Routine::Code(address) => {
                let symbols: Vec<_> =
                    self.program.symbols(address).take(8).map(|symbol| grammar.symbol_name(symbol)).collect();
                format!(
                    "an item of the form: {}",
                    if symbols.is_empty() { "e".into() } else { symbols.join(" ") }
                )
            }
        }
    }

    fn graph(self, plan: &Plan, routine: Routine, routines: &mut Vec<Routine>) -> Option<Graph> {
        let Self { tables, program, tokens, .. } = self;
        let builds_trees = self.builds_trees && !matches!(routine, Routine::Round(_));
        let mover = Mover { tables, program, tokens, plan, routine, builds_trees };
        let mut builder = Builder {
            context: self,
            mover,
            routines,
            graph: Graph::default(),
            nodes: FxHashMap::default(),
            pending: Vec::new(),
        };
        let entry = builder.graph.reserve();
        let (mut state, mut ops) = (State::new(), Vec::new());
        match routine {
            Routine::Drain | Routine::DrainItem => return Some(builder.drain(routine == Routine::Drain)),
            Routine::Nonterminal(symbol) => state.push(Pending::Symbol(Symbol::Nonterminal(symbol))),
            Routine::Round(symbol) => state.push(Pending::Round(symbol)),
            Routine::Step(top) => state.push(Pending::Step(top)),
            Routine::Code(address) => mover.push_code(&mut state, address),
            Routine::Root(start) => {
                let root = self.program.root_of(start);
                state.push(Pending::EndOfInput);
                ops.extend(mover.put(&mut state, &root.rest).iter().map(|put| builder.effect(put)));
                mover.push_code(&mut state, root.lead);
            }
        }
        builder.graph.nodes[entry] = Node { ops, exit: Exit::Goto(builder.node(state)) };
        while let Some((state, node)) = builder.pending.pop() {
            builder.fill(state, node).filter(|()| builder.graph.nodes.len() <= LARGEST)?;
        }
        Some(builder.graph)
    }
}

struct Builder<'a> {
    context: Context<'a>,
    mover: Mover<'a>,
    /// The functions that are called so far.
    routines: &'a mut Vec<Routine>,
    graph: Graph,
    nodes: FxHashMap<State, NodeId>,
    pending: Vec<(State, NodeId)>,
}

impl Builder<'_> {
    /// The node that goes on from `state`. Calls on top of it get a node each time, since to share one
    /// would often give a loop a second way in.
    fn node(&mut self, mut state: State) -> NodeId {
        let mut effects = pop_effects(&mut state);
        // A chain begins before the loop, so that its first round is no different from the others.
        if let Some(&next @ Pending::Symbol(Symbol::Nonterminal(top))) = state.last() {
            state.pop();
            if self.mover.is_always_inlined(top, &state) {
                effects.extend(self.mover.begin_chain(&mut state, top));
            }
            state.push(next);
        }
        let calls: Vec<_> = effects.iter().map(|effect| self.effect(effect)).collect();
        let node = *self.nodes.entry(state).or_insert_with_key(|state| {
            self.pending.push((state.clone(), self.graph.reserve()));
            self.graph.nodes.len() - 1
        });
        if calls.is_empty() { node } else { self.graph.add(calls, Exit::Goto(node)) }
    }

    fn fill(&mut self, state: State, node: NodeId) -> Option<()> {
        let mut moves = Vec::new();
        for terminal in self.context.tables.grammar.terminal_ids() {
            let is_hopeless =
                matches!(state.last(), Some(&Pending::Symbol(Symbol::Terminal(next))) if next != terminal);
            // A terminal that can never win needs no code, and no function for its sake.
            if !is_hopeless && (terminal == TerminalId::END || self.context.tokens.can_win(terminal)) {
                moves.extend(self.mover.on(&state, terminal).ok()?.map(|found| (found, terminal)));
            }
        }
        let arm = |(found, terminals): (Move, _)| {
            let after = if let End::Consume(effects) = &found.end { &effects[..] } else { &[] };
            Arm {
                terminals,
                consumes: matches!(found.end, End::Consume(_)),
                pushes: after.iter().any(|effect| matches!(self.effect(effect), Op::Push(_))),
                keeps_in_tree: after.contains(&Effect::Tree(TreeOp::Token)),
                node: self.arm(found),
            }
        };
        let arms: Vec<_> = grouped_by_move(moves.into_iter(), Move::numbers).into_iter().map(arm).collect();
        let (mover, state) = (self.mover, &state);
        let is_sure = |terminal| mover.starts_with(state, terminal);
        self.graph.nodes[node].exit =
            Exit::Goto(branch(&mut self.graph, self.context.tokens, arms, &is_sure));
        Some(())
    }

    fn arm(&mut self, Move { effects, end, next }: Move) -> NodeId {
        let mut ops: Vec<_> = effects.iter().map(|effect| self.effect(effect)).collect();
        let target = match end {
            End::Consume(after) => {
                let grammar = &self.context.tables.grammar;
                let compares =
                    |effect: &Effect| matches!(*effect, Effect::Act(action) if grammar.is_comparison(action));
                ops.extend(after.iter().any(compares).then_some(Op::Keep));
                ops.extend(after.iter().map(|effect| self.effect(effect)).chain([Op::Consume]));
                fuse(&mut ops, false);
                self.node(next)
            }
            End::Descend(routine) => {
                ops.push(self.descend(routine));
                self.node(next)
            }
            End::Step(top, cell) => self.step(top, cell),
            End::Return => self.graph.leave(Op::Done),
            End::Bail => self.graph.leave(Op::Bail),
        };
        self.graph.add(ops, Exit::Goto(target))
    }

    fn descend(&mut self, routine: Routine) -> Op {
        Op::Descend(index_of(self.routines, routine))
    }

    fn item(&self, item: Item) -> u32 {
        item_number(&self.context.tables.grammar, item)
    }

    fn items(&self, items: &[Item]) -> Vec<u32> {
        items.iter().map(|&item| self.item(item)).collect()
    }

    fn act(&self, action: Action) -> Op {
        match action_number(&self.context.tables.grammar, action) {
            ActionNumber::Push(stack) => Op::Push(stack),
            ActionNumber::Call(func) => Op::Call(func),
        }
    }

    fn effect(&self, effect: &Effect) -> Op {
        match effect {
            Effect::Act(action) => self.act(*action),
            Effect::Put(items) => Op::Put(self.items(items)),
            Effect::Tree(op) => Op::Tree(op.clone()),
        }
    }

    /// By a shortcut if the cell has one rule and that has one; else, or if it is not possible, by the regulator.
    fn step(&mut self, top: NonterminalId, cell: usize) -> NodeId {
        let Context { tables, program, .. } = self.context;
        let choices = &tables.predictive().choices;
        let base: usize = choices[..top.index()].iter().map(Vec::len).sum();
        let done = self.graph.leave(Op::Done);
        let general = self.by_task(vec![Op::Step(top, base + cell)], Op::MarkedStep(top, base + cell), done);
        let [rule] = choices[top][cell - 1].rules[..] else { return general };
        let Some(shortcut) = shortcut(&tables.grammar, program, &guards(&tables.grammar, rule), rule) else {
            return general;
        };

        let lead = program.rules[rule].lead;
        let reads = program
            .symbols(lead)
            .any(|symbol| matches!(symbol, Symbol::Terminal(terminal) if terminal != TerminalId::END));
        let rewrites = Vec::from_iter(shortcut.rewrites.iter().map(|Rewrite { left, edit }| match edit {
            Edit::Prepend(item) => Op::Prepend(*left, self.item(*item)),
            Edit::Rename(item) => Op::Rename(*left, self.item(*item)),
            Edit::Replace(items) => Op::Replace(*left, self.items(items)),
        }));
        let mut state = State::from_iter(self.stays_on_top(rule).then_some(Pending::Step(top)));
        self.mover.push_code(&mut state, lead);
        let lead_node = self.node(state);
        let rewriting = self.by_task(rewrites, Op::MarkedRewrites(rule.0), lead_node);
        let near = self.graph.add(Vec::from_iter((!reads).then_some(Op::CountIdle)), Exit::Goto(rewriting));
        let mut tests = shortcut.tests;
        tests.retain(|test| test.bound > 0 || !test.must_reach);
        let rules_out = |test: &Test, other: &Test| {
            test.nonterminal == other.nonterminal && other.must_reach && other.bound >= test.bound
        };
        let is_impossible = |test: &Test| {
            !test.must_reach && (test.bound == 0 || tests.iter().any(|other| rules_out(test, other)))
        };
        match tests.iter().any(is_impossible) {
            _ if tests.is_empty() => near,
            true => general,
            false => self.graph.add(Vec::new(), Exit::If(Condition::Counts(tests), near, general)),
        }
    }

    /// A node that changes the form, with rule marks only if a tree is wanted.
    fn by_task(&mut self, plain: Vec<Op>, marked: Op, next: NodeId) -> NodeId {
        let plain = self.graph.add(plain, Exit::Goto(next));
        if !self.context.builds_trees {
            return plain;
        }
        let marked = self.graph.add(vec![marked], Exit::Goto(next));
        self.graph.add(Vec::new(), Exit::If(Condition::BuildsTree, marked, plain))
    }

    /// Takes the item for the code at `address`. That opens a node if it is a rule which was applied deep.
    fn pop_code(&self, address: program::Address) -> Vec<Op> {
        let Context { tables, program, builds_trees, .. } = self.context;
        let mut ops = vec![Op::PopItem];
        if let program::Op::Reach(rule) = program.code[address as usize]
            && let Some(kind) = node_kind(&tables.grammar, rule).filter(|_| builds_trees)
        {
            ops.push(Op::Tree(TreeOp::Rule(Number::Fixed(kind))));
        }
        ops
    }

    /// Whether the rule's left side is on top again once its lead is parsed, so that the function can loop.
    fn stays_on_top(&self, first: RuleId) -> bool {
        let Context { tables, program, inert, .. } = self.context;
        let (grammar, code) = (&tables.grammar, &program.rules[first]);
        let left = grammar.rules[first].left;
        code.rest.first() == Some(&Item::Nonterminal(left))
            && grammar.step(first).skip(1).all(|entry| grammar.rules[entry.rule].left != left)
            && program.symbols(code.lead).filter_map(Symbol::nonterminal).all(|inner| inert[inner])
    }

    fn drain(mut self, repeats: bool) -> Graph {
        let Context { tables, program, .. } = self.context;
        let (grammar, tracked) = (&tables.grammar, tables.grammar.tracked());
        let rests = program.rules.iter().chain(program.roots()).flat_map(|code| code.rest.iter().copied());
        let leads = grammar
            .rules
            .iter()
            .zip(&program.rules)
            .filter(|(rule, code)| tracked[rule.left] && !code.silent);
        let mut cases = Vec::new();
        let next = if repeats { 0 } else { self.graph.leave(Op::Done) };
        for (item, _) in
            grouped(rests.chain(leads.map(|(_, code)| Item::Code(code.reach()))).map(|item| (item, ())))
        {
            let ops = match item {
                Item::Nonterminal(top) => vec![self.descend(Routine::Step(top))],
                Item::Code(address) if program.symbols(address).next().is_none() => self.pop_code(address),
                Item::Code(address) => {
                    [self.pop_code(address), vec![self.descend(Routine::Code(address))]].concat()
                }
                Item::Resume => continue,
            };
            cases.push((vec![self.item(item)], self.graph.add(ops, Exit::Goto(next))));
        }
        if repeats && self.context.builds_trees {
            let marks = self.graph.add(vec![Op::Tree(TreeOp::TakeMarks)], Exit::Goto(next));
            cases.push((vec![self.item(Item::Code(Program::ACCEPT))], marks));
        }
        let at_resume = if repeats { vec![Op::PopItem, Op::Done] } else { vec![Op::Bail] };
        let resume = self.graph.add(at_resume, Exit::None);
        self.graph.nodes[0].exit = Exit::Switch(Subject::Item, cases, resume);
        self.graph
    }
}
