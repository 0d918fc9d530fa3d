//! A pushdown automaton that can run, with the names of its terminals and actions.

use cfg5_gen::inspect::automata::{Construction, Pushdown, Text, construct};
use cfg5_gex::internal::tables::{Definition, Method, Tables};

pub struct Machine {
    pub pushdown: Pushdown,
    pub definition: Definition,
}

impl Machine {
    pub fn construct(tables: &Tables, construction: Construction) -> Result<Self, String> {
        let automaton = construct(&tables.grammar, construction)?;
        // Only the scanner and the actions are used, and this method bears any conflict.
        let grammar = cfg5_gex::internal::grammar(Tables { method: Method::General, ..tables.clone() });
        Ok(Self {
            pushdown: Pushdown { automaton, grammar, control: None },
            definition: tables.grammar.clone(),
        })
    }

    pub fn text(&self) -> Text<'_> {
        Text { automaton: &self.pushdown.automaton, grammar: &self.definition }
    }
}
