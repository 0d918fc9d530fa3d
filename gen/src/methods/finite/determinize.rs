//! The subset construction for transducers. Each state of the result is the set of states that the
//! input so far can have led to, each with the acts that it still owes. Whatever they all owe is done
//! at once.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::Limit;
use rustc_hash::FxHashMap;

use super::nft::{Act, Nft, Refusal, Trimmed, common_prefix};
use super::twins;
use crate::support::limits;

/// The construction ends exactly if the twins property holds. That is costly to test, so it is tested
/// only once a construction has grown this far.
const SUSPECT_DELAY: usize = 32;
const SUSPECT_STATES: usize = 2_000;

/// A deterministic finite transducer. It starts in state 0.
#[derive(Debug)]
pub struct Dft {
    /// What is done before anything is read.
    pub initial: Vec<Effect>,
    /// By state, in the order of their symbols.
    pub transitions: Vec<Vec<Transition>>,
    pub registers: u32,
}

#[derive(Debug)]
pub struct Transition {
    pub symbol: u32,
    pub effects: Vec<Effect>,
    /// `None` after [`super::nft::END`], which accepts.
    pub next: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Plain(u32),
    /// Pushes the token just read onto a stack.
    Push(u32),
    /// Keeps it in a register.
    Hold(u32),
    /// Pushes the token in a register onto a stack.
    Release(u32, u32),
}

/// In the order of the states. A push that is owed names its token by its register.
type Subset = Vec<(usize, Vec<Act>)>;

struct Determinizer {
    nft: Trimmed,
    subsets: Vec<Subset>,
    numbers: FxHashMap<Subset, usize>,
    /// The subset and symbol by which each was first reached.
    came_by: Vec<Option<(usize, u32)>>,
    registers: u32,
}

pub fn determinize(nft: Nft) -> Result<Dft, Refusal> {
    let mut builder = Determinizer {
        nft: Trimmed::new(nft),
        subsets: Vec::new(),
        numbers: FxHashMap::default(),
        came_by: Vec::new(),
        registers: 0,
    };
    let (initial, _) = builder.enter(vec![(Nft::START, Vec::new())], None)?;
    let (mut transitions, mut has_twins) = (Vec::new(), false);
    while let Some(subset) = builder.subsets.get(transitions.len()) {
        if !has_twins
            && (transitions.len() > SUSPECT_STATES
                || subset.iter().any(|(_, owed)| owed.len() > SUSPECT_DELAY))
        {
            twins::check(&mut builder.nft)?;
            has_twins = true;
        }
        if builder.subsets.len() > builder.nft.limits.get(Limit::Transducer)
            || builder.nft.work > limits::transducer_work(&builder.nft.limits)
        {
            return Err(Refusal::TooLarge(Limit::Transducer));
        }
        transitions.push(builder.transitions(transitions.len())?);
    }
    Ok(Dft { initial, transitions, registers: builder.registers })
}

impl Determinizer {
    fn transitions(&mut self, from: usize) -> Result<Vec<Transition>, Refusal> {
        let mut kernels: BTreeMap<u32, Subset> = BTreeMap::new();
        for (state, owed) in &self.subsets[from] {
            for edge in &self.nft.edges[*state] {
                if let Some(symbol) = edge.symbol {
                    kernels
                        .entry(symbol)
                        .or_default()
                        .push((edge.to, owed.iter().copied().chain(edge.act).collect()));
                }
            }
        }
        let transition = |(symbol, kernel)| {
            self.enter(kernel, Some((from, symbol))).map(|(effects, next)| Transition {
                symbol,
                effects,
                next,
            })
        };
        kernels.into_iter().map(transition).collect()
    }

    /// What to do on reaching the states of `kernel`, and the number of the subset that is then left.
    fn enter(
        &mut self,
        kernel: Subset,
        by: Option<(usize, u32)>,
    ) -> Result<(Vec<Effect>, Option<usize>), Refusal> {
        let mut subset = Subset::new();
        for (state, owed) in kernel {
            let closure = self.nft.closure(state).map_err(|state| self.ambiguity(by, state))?;
            subset.extend(closure.iter().map(|(state, acts)| (*state, [&owed[..], acts].concat())));
            self.nft.work += closure.iter().map(|(_, acts)| 1 + owed.len() + acts.len()).sum::<usize>();
            if self.nft.work > limits::transducer_work(&self.nft.limits) {
                return Err(Refusal::TooLarge(Limit::Transducer));
            }
        }
        subset.sort();
        subset.dedup();
        // Every state can reach acceptance, so to owe two things in one is to be ambiguous.
        if let Some(pair) = subset.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(self.ambiguity(by, pair[0].0));
        }
        let effects = self.settle(&mut subset);
        if matches!(subset[..], [(Nft::ACCEPT, _)]) {
            return Ok((effects, None));
        }
        let number = *self.numbers.entry(subset).or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            self.came_by.push(by);
            self.subsets.len() - 1
        });
        Ok((effects, Some(number)))
    }

    /// Takes off what all states owe, and finds a register for the token just read if it is still wanted.
    fn settle(&mut self, subset: &mut Subset) -> Vec<Effect> {
        let common = common_prefix(subset.iter().map(|(_, owed)| &owed[..]));
        let effect = |act: &Act| match *act {
            Act::Plain(number) => Effect::Plain(number),
            Act::Push(stack, Act::LAST_READ) => Effect::Push(stack),
            Act::Push(stack, register) => Effect::Release(register, stack),
        };
        let mut effects: Vec<_> =
            subset.first().into_iter().flat_map(|(_, owed)| &owed[..common]).map(effect).collect();
        subset.iter_mut().for_each(|(_, owed)| drop(owed.drain(..common)));

        let held: Vec<_> = subset.iter().flat_map(|(_, owed)| owed).filter_map(|act| act.token()).collect();
        if held.contains(&Act::LAST_READ) {
            let free = (0..).find(|register| !held.contains(register)).unwrap_or_default();
            subset.iter_mut().flat_map(|(_, owed)| owed).for_each(|act| *act = act.naming_last_read(free));
            self.registers = self.registers.max(free + 1);
            effects.push(Effect::Hold(free));
        }
        effects
    }

    fn ambiguity(&self, by: Option<(usize, u32)>, state: usize) -> Refusal {
        let mut prefix: Vec<_> =
            std::iter::successors(by, |&(from, _)| self.came_by[from]).map(|(_, symbol)| symbol).collect();
        prefix.reverse();
        self.nft.ambiguity(&self.nft.completed(&prefix, state))
    }
}
