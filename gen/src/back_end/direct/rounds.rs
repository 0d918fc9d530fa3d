//! Which loops get a function for one round, by which a program parses a pipe.

use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::tables::{Bracket, Class, Definition, NonterminalId, Tables};

use super::bracket_depth::a_round_can_close_a_bracket;
use super::graph::{Graph, Op};
use super::moves::{Routine, repeats};
use crate::support::graphs::breadth_first;

/// The functions for rounds may have this many nodes in all, or half as many as the others.
const ALLOWED_NODES: usize = 300;
/// No more loops are tried.
const MOST_LOOPS: usize = 64;

pub struct Round {
    /// Where the tables meet the loop: its nonterminal, or under `lr` its state.
    pub place: usize,
    /// Its number among the parsing functions.
    pub function: usize,
}

/// The parsing functions.
#[derive(Default)]
pub struct Parsers {
    /// Each with what it is about.
    pub graphs: Vec<(String, Graph)>,
    pub rounds: Vec<Round>,
}

impl Parsers {
    /// Builds the `roots` and all that they call, and then as many of the `rounds` as are worth their code.
    /// `build` adds the routines that a graph calls to the list that it is given.
    pub fn new<R: Copy>(
        roots: impl Iterator<Item = R>,
        rounds: impl Iterator<Item = (usize, R)>,
        build: impl Fn(R, &mut Vec<R>) -> Option<(String, Graph)>,
    ) -> Option<Self> {
        let (mut parsers, mut routines) = (Self::default(), Vec::from_iter(roots));
        parsers.complete(&mut routines, &build)?;
        let most = parsers.size() + ALLOWED_NODES.max(parsers.size() / 2);
        for (place, round) in rounds.take(MOST_LOOPS) {
            let function = routines.len();
            routines.push(round);
            let is_built = parsers.complete(&mut routines, &build).is_some();
            if is_built && parsers.size() <= most && can_succeed(&parsers.graphs[function].1) {
                parsers.rounds.push(Round { place, function });
            } else {
                parsers.graphs.truncate(function);
                routines.truncate(function);
            }
        }
        Some(parsers)
    }

    fn complete<R: Copy>(
        &mut self,
        routines: &mut Vec<R>,
        build: &impl Fn(R, &mut Vec<R>) -> Option<(String, Graph)>,
    ) -> Option<()> {
        while let Some(&routine) = routines.get(self.graphs.len()) {
            self.graphs.push(build(routine, routines)?);
        }
        Some(())
    }

    fn size(&self) -> usize {
        self.graphs.iter().map(|(_, graph)| graph.nodes.len()).sum()
    }
}

fn can_succeed(graph: &Graph) -> bool {
    graph.nodes.iter().any(|node| node.ops.contains(&Op::Done))
}

/// The nonterminals that are loops, the outermost first.
fn loops(grammar: &Definition) -> Vec<NonterminalId> {
    let count = grammar.nonterminals.len();
    let (mut used, mut is_loop) = (vec![Vec::new(); count], vec![false; count]);
    for rule in &grammar.rules {
        is_loop[rule.left] |= repeats(rule);
        used[rule.left].extend(rule.nonterminals());
    }
    let mut order = breadth_first(count, grammar.start, |symbol: NonterminalId| used[symbol].iter().copied());
    order.retain(|&symbol| is_loop[symbol]);
    order
}

/// The rounds that are worth a try under the predictive method, each with its place.
pub fn predictive_rounds(grammar: &Definition, program: &Program) -> Vec<(usize, Routine)> {
    // A loop that goes through the form is left to the round that drains it.
    let mut uses_form = grammar.tracked();
    for (rule, code) in grammar.rules.iter().zip(&program.rules) {
        uses_form[rule.left] |= !code.rest.is_empty();
    }
    let plain_loops = loops(grammar).into_iter().filter(|&symbol| !uses_form[symbol]);
    // The tables would not see a bracket that one item opens and another closes.
    let has_brackets = grammar.terminals.iter().any(|terminal| terminal.bracket != Bracket::None);
    let drain =
        (program.regulated && !has_brackets).then_some((grammar.nonterminals.len(), Routine::DrainItem));
    drain.into_iter().chain(plain_loops.map(|symbol| (symbol.index(), Routine::Round(symbol)))).collect()
}

/// A round that fails could not be taken back out of what waits. Nor does direct code keep up what a contextual
/// scanner must know of the form.
pub fn are_possible(tables: &Tables) -> bool {
    (tables.grammar.class == Class::ContextFree || !tables.grammar.is_contextual)
        && tables.lr().is_none_or(|table| !table.waits())
        && !a_round_can_close_a_bracket(&tables.grammar)
}
