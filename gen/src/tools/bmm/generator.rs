//! The shape of `generate()`. A state is a label; a choice is looked up where it can be, not branched on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::actions::Actions;
use super::moves::bits;
use super::output::{Coupling, Settings};
use super::reader::{Automaton, Edge};
use crate::tools::c_text::literal;

/// How many bytes of text a table's entry holds, and from how many rules.
pub const PIECE: usize = 15;

#[derive(Serialize)]
pub struct State<'a> {
    name: &'a str,
    /// Empty if there is a table.
    pub rules: Vec<Rule<'a>>,
    has_ending: bool,
    table: Option<Table<'a>>,
}

impl State<'_> {
    pub fn steers(&self) -> bool {
        self.table.as_ref().is_some_and(|table| table.settings > 0)
    }
}

#[derive(Serialize)]
pub struct Rule<'a> {
    text: String,
    length: usize,
    pub actions: Vec<u32>,
    next: Option<&'a str>,
    /// The value of the switch that chooses it.
    value: Option<usize>,
}

#[derive(Serialize)]
struct Table<'a> {
    /// The value of the switch for the first entry. The last is for any value outside the table.
    first: usize,
    /// The text; then its length, one more than an index of `ways` (0 fails), and the settings.
    entries: Vec<(String, Vec<usize>)>,
    settings: usize,
    bits: u32,
    /// The states to go on in; `None` ends the output.
    ways: Vec<Option<&'a str>>,
}

/// Rules in a row that only write and set switches.
#[derive(Default)]
struct Chain {
    text: Vec<u8>,
    settings: Settings,
    next: Option<usize>,
}

struct Builder<'a, 'b> {
    automaton: &'a Automaton<'a>,
    coupling: &'b Coupling<'a>,
    pending: Vec<usize>,
}

/// Only the states that are jumped to, since C compilers warn of an unused label.
pub fn states<'a>(
    automaton: &'a Automaton<'a>,
    actions: &mut Actions<'a>,
    coupling: &Coupling<'a>,
) -> Vec<State<'a>> {
    let mut builder =
        Builder { automaton, coupling, pending: Vec::from_iter((!automaton.is_empty()).then_some(0)) };
    let mut states = BTreeMap::new();
    while let Some(index) = builder.pending.pop() {
        states.entry(index).or_insert_with(|| {
            let (name, edges) = (automaton[index].name.value, &automaton[index].edges);
            let table = builder.table(edges);
            let rules = edges.iter().filter(|_| table.is_none()).map(|edge| Rule {
                text: literal(&edge.text),
                length: edge.text.len(),
                actions: Vec::from_iter(actions.number(edge.action.as_ref())),
                next: builder.jump(edge.to),
                value: builder.value(edge),
            });
            State {
                name,
                rules: rules.collect(),
                has_ending: edges.iter().any(|edge| edge.to.is_none()),
                table,
            }
        });
    }
    states.into_values().collect()
}

impl<'a> Builder<'a, '_> {
    fn jump(&mut self, to: Option<usize>) -> Option<&'a str> {
        self.pending.extend(to);
        Some(self.automaton[to?].name.value)
    }

    fn value(&self, edge: &Edge) -> Option<usize> {
        self.coupling.constants.get(self.automaton[edge.to?].name.value).copied()
    }

    /// `None` unless the rules are a choice between chains, by values that lie close together.
    fn table(&mut self, edges: &[Edge]) -> Option<Table<'a>> {
        let chains: BTreeMap<_, _> =
            edges.iter().map(|edge| Some((self.value(edge), self.chain(edge)?))).collect::<Option<_>>()?;
        let (&first, &last) = (chains.keys().flatten().min()?, chains.keys().flatten().max()?);
        if edges.len() == 1 || last - first > 4 * edges.len() + 32 {
            return None;
        }
        let settings = chains.values().map(|chain| chain.settings.count()).max()?;
        let (mut entries, mut ways, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        for value in first..=last + 1 {
            let chain = chains.get(&Some(value)).or(chains.get(&None));
            let way = chain.map_or(0, |chain| {
                *numbers.entry(chain.next).or_insert_with(|| {
                    ways.push(self.jump(chain.next));
                    ways.len()
                })
            });
            let failure = Chain::default();
            let Chain { text, settings: own, .. } = chain.unwrap_or(&failure);
            entries.push((literal(text), [vec![text.len(), way], own.padded(settings)].concat()));
        }
        let bits = bits(entries.iter().flat_map(|entry| &entry.1));
        Some(Table { first, entries, settings, bits, ways })
    }

    /// As far as it goes from `edge` without a choice; `None` if not even that rule fits.
    fn chain(&self, edge: &Edge) -> Option<Chain> {
        let append = |chain: &mut Chain, edge: &Edge| {
            let more = edge
                .action
                .as_ref()
                .map_or(Some(Settings::default()), |action| self.coupling.steering(action))?;
            (chain.text.len() + edge.text.len() <= PIECE && chain.settings.add(&more)).then(|| {
                chain.text.extend(&edge.text);
                chain.next = edge.to;
            })
        };
        let mut chain = Chain::default();
        append(&mut chain, edge)?;
        for _ in 1..PIECE {
            match chain.next.map(|next| &self.automaton[next].edges[..]) {
                Some([only]) if append(&mut chain, only).is_some() => {}
                _ => break,
            }
        }
        Some(chain)
    }
}
