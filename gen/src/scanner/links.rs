//! Which states of a scanner lead to which, whatever the bytes.

use cfg5_gex::internal::tables::Dfa;

use crate::support::graphs;

/// For each state, some others in order. The dead state has no links, and none lead to it.
pub struct Links(Vec<Vec<usize>>);

impl Links {
    /// To the states that come next.
    pub fn onward(dfa: &Dfa) -> Self {
        let class_count = dfa.class_count();
        let of_state = |state| {
            let row = (0..class_count).map(|class| dfa.transitions.get(state, class) as usize);
            let mut next = Vec::from_iter(row.filter(|&next| state != Dfa::DEAD && next != Dfa::DEAD));
            next.sort_unstable();
            next.dedup();
            next
        };
        Self((0..dfa.accepts.len()).map(of_state).collect())
    }

    pub fn reversed(&self) -> Self {
        let mut sources = vec![Vec::new(); self.0.len()];
        for (state, targets) in self.0.iter().enumerate() {
            targets.iter().for_each(|&target| sources[target].push(state));
        }
        Self(sources)
    }

    pub fn of(&self, state: usize) -> &[usize] {
        &self.0[state]
    }

    /// The states that any number of links lead to from `starts`, those included.
    pub fn reached(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        graphs::reached(self.0.len(), starts, |state| self.of(state).iter().copied())
    }
}
