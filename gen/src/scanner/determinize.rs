//! The subset construction, with the scanner's priorities built in.
//!
//! regex-automata's own determiniser has one match semantics for all patterns. Here each pattern has
//! its own (longest, or first if lazy), and an `@Ignore` pattern that matches silences every pattern
//! after it. An opening comes first, and silences all. The last accepting state passed then always gives the LPM answer.

use std::rc::Rc;

use cfg5_gex::internal::tables::{Accept, Dfa, Limit};
use rustc_hash::FxHashMap;

use super::nfa::{Nfa, Node};
use crate::support::limits;

/// A DFA before it is minimised and packed. State 0 is dead and state 1 is the start.
pub struct Automaton {
    pub classes: Vec<u8>,
    pub class_count: usize,
    pub transitions: Vec<u32>,
    /// The pattern that wins in each state, as an index into [`Nfa::patterns`].
    pub winners: Vec<Option<usize>>,
    /// For each further start, in the states after the first: a pattern that starts there.
    pub further: Vec<usize>,
}

impl Automaton {
    pub fn next(&self, state: usize, byte: u8) -> usize {
        self.transitions[state * self.class_count + usize::from(self.classes[usize::from(byte)])] as usize
    }

    /// The pattern that takes the start of `text`, and how many bytes it takes.
    pub fn longest_match(&self, text: &str) -> Option<(usize, usize)> {
        let mut state = Dfa::START;
        let step = |(offset, byte)| {
            state = self.next(state, byte);
            self.winners[state].map(|winner| (winner, offset + 1))
        };
        text.bytes().enumerate().filter_map(step).last()
    }
}

/// The nodes that wait for a byte, by pattern and then by preference; and the pattern that has matched.
type Subset = (Vec<u32>, Option<usize>);

struct Determinizer<'a> {
    nfa: &'a Nfa,
    subsets: Vec<Rc<Subset>>,
    by_subset: FxHashMap<Rc<Subset>, u32>,
    /// By the nodes that a byte led to, before their closure.
    by_kernel: FxHashMap<Vec<u32>, u32>,
    /// The closure in which each node was last seen.
    seen: Vec<usize>,
    closures: usize,
    work: usize,
}

/// The DFA of some of the patterns, with one more start for each `further` group. `None` if it is too large.
pub fn determinize(
    nfa: &Nfa,
    patterns: impl IntoIterator<Item = usize>,
    further: &[Vec<usize>],
) -> Option<Automaton> {
    let classes = byte_classes(nfa);
    let class_count = usize::from(classes[255]) + 1;
    let mut builder = Determinizer {
        nfa,
        subsets: Vec::new(),
        by_subset: FxHashMap::default(),
        by_kernel: FxHashMap::default(),
        seen: vec![0; nfa.nodes.len()],
        closures: 0,
        work: 0,
    };
    builder.state_of(&[]);
    let mut together = Vec::from_iter(patterns);
    together.sort_by_key(|&index| nfa.patterns[index].closing.is_none());
    for group in [&together].into_iter().chain(further) {
        let starts = Vec::from_iter(group.iter().map(|&index| nfa.patterns[index].start));
        let start = builder.close(&starts, false);
        builder.subsets.push(Rc::new(start));
    }

    let mut transitions = Vec::new();
    let mut kernels = vec![Vec::new(); class_count];
    let mut state = Dfa::DEAD;
    while let Some(subset) = builder.subsets.get(state).cloned() {
        kernels.iter_mut().for_each(Vec::clear);
        for &node in &subset.0 {
            let Node::Bytes(ranges) = &nfa.nodes[node as usize] else { continue };
            for &(first, last, next) in ranges {
                let [first, last] = [first, last].map(|byte| usize::from(classes[usize::from(byte)]));
                kernels[first..=last].iter_mut().for_each(|kernel| kernel.push(next));
                builder.work += last - first + 1;
            }
        }
        for equal in kernels.chunk_by(PartialEq::eq) {
            transitions.extend(std::iter::repeat_n(builder.state_of(&equal[0]), equal.len()));
        }
        if builder.subsets.len() > nfa.limits.get(Limit::Scanner)
            || builder.work > limits::scanner_work(&nfa.limits)
        {
            return None;
        }
        state += 1;
    }
    let winners = builder.subsets.iter().map(|subset| subset.1).collect();
    let further = further.iter().map(|group| group[0]).collect();
    Some(Automaton { classes, class_count, transitions, winners, further })
}

/// Runs of bytes that no range of the NFA tells apart.
fn byte_classes(nfa: &Nfa) -> Vec<u8> {
    let mut starts_class = [false; 257];
    for node in &nfa.nodes {
        if let Node::Bytes(ranges) = node {
            for &(first, last, _) in ranges {
                starts_class[usize::from(first)] = true;
                starts_class[usize::from(last) + 1] = true;
            }
        }
    }
    let mut class = 0;
    let class_of = |byte: usize| {
        class += u8::from(byte > 0 && starts_class[byte]);
        class
    };
    (0..256).map(class_of).collect()
}

impl Determinizer<'_> {
    fn state_of(&mut self, kernel: &[u32]) -> u32 {
        if let Some(&state) = self.by_kernel.get(kernel) {
            return state;
        }
        let subset = Rc::new(self.close(kernel, true));
        let state = *self.by_subset.entry(subset.clone()).or_insert_with(|| {
            self.subsets.push(subset);
            self.subsets.len() as u32 - 1
        });
        self.by_kernel.insert(kernel.into(), state);
        state
    }

    /// Follows the splits from `kernel`. A match counts only if some text has been `consumed`.
    fn close(&mut self, kernel: &[u32], consumed: bool) -> Subset {
        let nfa = self.nfa;
        let (mut waiting, mut winner) = (Vec::new(), None);
        let mut pending = Vec::new();
        self.closures += 1;
        for nodes in kernel.chunk_by(|&one, &other| nfa.owners[one as usize] == nfa.owners[other as usize]) {
            let owner = nfa.owners[nodes[0] as usize];
            let (pattern, first) = (&nfa.patterns[owner], waiting.len());
            pending.extend(nodes.iter().rev());
            while let Some(node) = pending.pop() {
                self.work += 1;
                if std::mem::replace(&mut self.seen[node as usize], self.closures) == self.closures {
                    continue;
                }
                match &nfa.nodes[node as usize] {
                    Node::Bytes(_) => waiting.push(node),
                    Node::Split(choices) => pending.extend(choices.iter().rev()),
                    Node::Match => {
                        winner = winner.or(consumed.then_some(owner));
                        if pattern.is_lazy {
                            pending.clear();
                        }
                    }
                }
            }
            if !pattern.is_lazy {
                waiting[first..].sort_unstable();
            }
            if winner == Some(owner) && matches!(pattern.state_accept(), Accept::Ignored | Accept::Opening) {
                break;
            }
        }
        (waiting, winner)
    }
}
