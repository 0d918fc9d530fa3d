//! First sets of the productions, which have nonterminals that the grammar lacks.

use fixedbitset::FixedBitSet;

use super::productions::{Element, Productions};

/// What can start each nonterminal and the rest of each item, and whether that can be empty.
pub struct Firsts {
    pub of_left: Vec<(FixedBitSet, bool)>,
    /// By production and dot.
    pub rests: Vec<Vec<(FixedBitSet, bool)>>,
}

impl Firsts {
    pub fn new(Productions { list, by_left, .. }: &Productions, terminals: usize) -> Self {
        let nothing = FixedBitSet::with_capacity(terminals);
        let (mut of_left, mut users) =
            (vec![(nothing.clone(), false); by_left.len()], vec![Vec::new(); by_left.len()]);
        for (index, production) in list.iter().enumerate() {
            for &(element, _) in &production.body {
                if let Element::Nonterminal(symbol) = element {
                    users[symbol].push(index);
                }
            }
        }
        let mut rests: Vec<_> =
            list.iter().map(|production| vec![(nothing.clone(), true); production.body.len() + 1]).collect();
        let (mut pending, mut is_pending) = (Vec::from_iter(0..list.len()), vec![true; list.len()]);
        while let Some(index) = pending.pop() {
            is_pending[index] = false;
            let (production, rests) = (&list[index], &mut rests[index]);
            for (dot, &(element, _)) in production.body.iter().enumerate().rev() {
                let [rest, after] = &mut rests[dot..dot + 2] else {
                    unreachable!("there is one more than the body")
                };
                match element {
                    Element::Terminal(terminal) => (_, rest.1) = (rest.0.put(terminal.index()), false),
                    Element::Nonterminal(symbol) => {
                        rest.clone_from(&of_left[symbol]);
                        if rest.1 {
                            rest.0.union_with(&after.0);
                            rest.1 = after.1;
                        }
                    }
                }
            }
            let known = &mut of_left[production.left];
            if grow(&mut known.0, &rests[0].0) | (rests[0].1 && !std::mem::replace(&mut known.1, true)) {
                pending.extend(
                    users[production.left]
                        .iter()
                        .filter(|&&user| !std::mem::replace(&mut is_pending[user], true)),
                );
            }
        }
        Self { of_left, rests }
    }
}

/// Returns whether `set` changed.
pub fn grow(set: &mut FixedBitSet, more: &FixedBitSet) -> bool {
    let changes = !more.is_subset(set);
    if changes {
        set.union_with(more);
    }
    changes
}
