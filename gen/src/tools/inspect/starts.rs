//! The tables of one start symbol, for the automata, which have room for only one.

use cfg5_gex::internal::tables::{Definition, Method, NonterminalId, Symbol, Tables, Transducer};

use crate::analysis::sets::Sets;
use crate::methods::predictive::table;

/// `start` is an index into the grammar's start symbols. An LR table keeps the states of them all.
pub fn with_sole_start(tables: &Tables, start: usize) -> Tables {
    let symbol = tables.grammar.starts().nth(start).unwrap_or(tables.grammar.start);
    let mut tables = tables.clone();
    tables.grammar.start = symbol;
    tables.grammar.other_starts.clear();
    if let Method::Finite(transducer) = &mut tables.method {
        let grammar = states_of(&transducer.grammar, start);
        **transducer = Transducer { predictions: table::build(&grammar, &Sets::new(&grammar)), grammar };
    }
    tables
}

/// In a transducer, each start is followed by its own states.
fn states_of(transducer: &Definition, start: usize) -> Definition {
    let mut bounds = transducer.starts().map(NonterminalId::index).skip(start);
    let own = bounds.next().unwrap_or(0)..bounds.next().unwrap_or(transducer.nonterminals.len());
    let moved = |state: NonterminalId| NonterminalId::new(state.index() - own.start);
    let mut rules = transducer.rules.clone();
    rules.retain(|rule| own.contains(&rule.left.index()));
    for rule in &mut rules {
        rule.left = moved(rule.left);
        for symbol in &mut rule.body {
            if let Symbol::Nonterminal(next) = symbol {
                *next = moved(*next);
            }
        }
    }
    Definition {
        start: NonterminalId::new(0),
        other_starts: Vec::new(),
        nonterminals: transducer.nonterminals[own].to_vec(),
        rules,
        ..transducer.clone()
    }
}
