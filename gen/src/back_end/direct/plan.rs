//! Which nonterminals get a function of their own. The rest are expanded where they are used.

use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::tables::{NonterminalId, Symbol, Tables};

use crate::support::graphs::{component_numbers, components};

pub struct Plan {
    pub is_function: Vec<bool>,
    /// Equal for nonterminals that can end with one another, and so make one loop.
    pub tail_cycle: Vec<usize>,
    /// Whether a nonterminal is in such a loop, and a round of that makes a node.
    pub chains_nodes: Vec<bool>,
    /// Whether a nonterminal can end by putting items into the form.
    pub leaves_items: Vec<bool>,
    /// The nonterminals in each one's leads.
    pub used_by: Vec<Vec<NonterminalId>>,
    /// Each nonterminal after those that are expanded within it.
    pub order: Vec<NonterminalId>,
}

struct Use {
    from: NonterminalId,
    to: NonterminalId,
    is_tail: bool,
}

/// Each nonterminal's component under the uses that `admit` takes, and the nonterminals in their order.
fn cycles(count: usize, uses: &[Use], admit: impl Fn(&Use) -> bool) -> (Vec<usize>, Vec<NonterminalId>) {
    let edges: Vec<_> = uses.iter().filter(|&used| admit(used)).map(|used| (used.from, used.to)).collect();
    let components = components(count, &edges);
    (component_numbers(&components), components.concat())
}

impl Plan {
    /// With only the functions that recursion needs.
    pub fn new(tables: &Tables, program: &Program) -> Self {
        let (grammar, tracked) = (&tables.grammar, tables.grammar.tracked());
        let count = grammar.nonterminals.len();
        let (mut uses, mut used_by, mut leaves_items) =
            (Vec::new(), vec![Vec::new(); count], vec![false; count]);
        for (rule, code) in grammar.rules.iter().zip(&program.rules) {
            let lead: Vec<_> = program.symbols(code.lead).collect();
            for (index, &symbol) in lead.iter().enumerate() {
                if let Symbol::Nonterminal(to) = symbol {
                    uses.push(Use {
                        from: rule.left,
                        to,
                        is_tail: index + 1 == lead.len() && code.rest.is_empty(),
                    });
                    used_by[rule.left].push(to);
                }
            }
            leaves_items[rule.left] |= !code.rest.is_empty() && !tracked[rule.left];
        }
        while let Some(used) =
            uses.iter().find(|used| used.is_tail && leaves_items[used.to] && !leaves_items[used.from])
        {
            leaves_items[used.from] = true;
        }

        let mut is_function = vec![false; count];
        let order = loop {
            let (cycle, order) = cycles(count, &uses, |used| !is_function[used.to]);
            let within = |used: &&Use| !is_function[used.to] && cycle[used.from] == cycle[used.to];
            let Some(growing) = uses.iter().filter(within).find(|used| !used.is_tail) else { break order };
            // Cutting at the written nonterminal that is used most cuts the most cycles.
            let mut counts = vec![0; count];
            uses.iter()
                .filter(within)
                .filter(|used| cycle[used.to] == cycle[growing.to])
                .for_each(|used| counts[used.to] += 1);
            let merit = |&symbol: &NonterminalId| {
                (counts[symbol] > 0, grammar.nonterminals[symbol].owner.is_none(), counts[symbol])
            };
            let cut = grammar.nonterminal_ids().rev().max_by_key(merit).unwrap_or(growing.to);
            is_function[cut] = true;
        };
        let tail_cycle = cycles(count, &uses, |used| used.is_tail).0;
        let mut makes_nodes = vec![false; count];
        for used in uses.iter().filter(|used| used.is_tail && tail_cycle[used.from] == tail_cycle[used.to]) {
            makes_nodes[tail_cycle[used.from]] |= grammar.nonterminals[used.from].owner.is_none();
        }
        let chains_nodes = tail_cycle.iter().map(|&cycle| makes_nodes[cycle]).collect();
        Self { is_function, tail_cycle, chains_nodes, leaves_items, used_by, order }
    }
}
