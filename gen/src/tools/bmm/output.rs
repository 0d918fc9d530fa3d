//! The output automaton: its checks, and the names by which C code steers it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Automaton, Code, Program};
use crate::support::diagnostics::Problems;
use crate::support::graphs::reached;
use crate::tools::c_text::is_keyword;

pub const SWITCH: &str = "switch_";

/// A choice must be one that a switch can make, and every state must be able to end.
pub fn check(automaton: &Automaton, problems: &mut Problems) {
    let (mut sources, mut ending) = (vec![Vec::new(); automaton.len()], Vec::new());
    for (from, state) in automaton.iter().enumerate() {
        let (name, mut first) = (state.name.value, FxHashMap::default());
        for edge in &state.edges {
            edge.to.map_or(&mut ending, |to| &mut sources[to]).push(from);
            let target = edge.to.map(|to| automaton[to].name.value);
            if let Some(earlier) = first.insert(edge.to, edge.span) {
                let both = target.map_or("end the output".into(), |target| format!("lead to `{target}`"));
                problems
                    .error(
                        edge.span,
                        format!("two rules of `{name}` {both}, so {SWITCH}{name} cannot choose"),
                    )
                    .also(earlier, "the other")
                    .help("give each rule a state of its own");
            } else if let Some(target) = target.filter(|target| state.edges.len() > 1 && is_keyword(target)) {
                problems
                    .error(
                        edge.span,
                        format!("`{target}` is a keyword of C, so {SWITCH}{name} cannot name it"),
                    )
                    .help("rename the state");
            }
        }
    }
    let can_end = reached(automaton.len(), ending, |state: usize| sources[state].iter().copied());
    if let Some((state, _)) = automaton.iter().zip(can_end).find(|(_, can_end)| !can_end) {
        problems
            .error(state.name.span, format!("the output never ends once it is in `{}`", state.name.value))
            .help("add a rule without a next state");
    }
}

/// The names that the coupling gives to C.
#[derive(Default)]
pub struct Coupling<'a> {
    /// The states that C code can name, and their values. A switch that was never set is 0, no state.
    pub constants: BTreeMap<&'a str, usize>,
    /// The states that have a switch.
    pub switches: Vec<&'a str>,
}

impl<'a> Coupling<'a> {
    /// Only what is chosen or assigned gets a name, so other states may share theirs with anything in C.
    pub fn new(program: &'a Program<'a>) -> Self {
        let (mut coupling, states) = (Self::default(), program.output.iter().chain(&program.input));
        let names: FxHashSet<_> = states.clone().map(|state| state.name.value).collect();
        let mut named = Vec::new();
        for state in program.output.iter().filter(|state| state.edges.len() > 1) {
            coupling.switches.push(state.name.value);
            named.extend(state.edges.iter().filter_map(|edge| Some(program.output[edge.to?].name.value)));
        }
        let actions = states.flat_map(|state| &state.edges).filter_map(|edge| edge.action.as_ref());
        for tokens in actions.chain(&program.helpers).flat_map(|code| code.tokens.windows(3)) {
            let state = tokens[0].strip_prefix(SWITCH).filter(|state| names.contains(state));
            if let (Some(state), "=") = (state, tokens[1]) {
                coupling.switches.push(state);
                named.push(tokens[2]);
            }
        }
        for name in named.into_iter().filter(|name| names.contains(name)) {
            let next = coupling.constants.len() + 1;
            coupling.constants.entry(name).or_insert(next);
        }
        coupling.switches.sort();
        coupling.switches.dedup();
        coupling
    }

    pub fn switch(&self, state: &str) -> Option<usize> {
        self.switches.binary_search(&state).ok()
    }

    /// The switches that `action` sets, if that is all it does and they are few.
    pub fn steering(&self, action: &Code) -> Option<Settings> {
        let mut settings = Settings::default();
        for statement in action.tokens.chunks(4) {
            let [switch, "=", state, ";"] = *statement else { return None };
            let switch = self.switch(switch.strip_prefix(SWITCH)?)?;
            settings.add(&Settings(BTreeMap::from([(switch, *self.constants.get(state)?)]))).then_some(())?;
        }
        Some(settings)
    }
}

/// New values for as many switches as one entry of a table can set.
#[derive(Clone, Default)]
pub struct Settings(pub BTreeMap<usize, usize>);

impl Settings {
    const MOST: usize = 4;

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Returns false, and changes nothing, if they would be too many.
    pub fn add(&mut self, later: &Self) -> bool {
        let fits =
            self.count() + later.0.keys().filter(|switch| !self.0.contains_key(switch)).count() <= Self::MOST;
        if fits {
            self.0.extend(&later.0);
        }
        fits
    }

    /// `count` pairs of a switch's index plus one and its value; zeros set nothing.
    pub fn padded(&self, count: usize) -> Vec<usize> {
        let pairs = self.0.iter().flat_map(|(switch, &value)| [switch + 1, value]);
        pairs.chain(std::iter::repeat(0)).take(2 * count).collect()
    }
}
