//! Merges equal states by Hopcroft's algorithm, then equal byte classes.

use cfg5_gex::internal::tables::{Accept, Dfa, LonePattern, PackedTable};
use rustc_hash::FxHashMap;

use super::determinize::Automaton;
use super::nfa::{Entry, Nfa};

pub fn minimize(automaton: &Automaton, nfa: &Nfa) -> Dfa {
    let accept =
        |winner: &Option<usize>| winner.map_or(Accept::Nothing, |winner| nfa.patterns[winner].state_accept());
    let accepts: Vec<_> = automaton.winners.iter().map(accept).collect();
    let block_of = equivalent_states(automaton, &accepts);

    // Each block is represented by its first state. The start keeps its number even if it is dead.
    let mut representatives = vec![Dfa::DEAD, Dfa::START];
    let mut number_of = FxHashMap::from_iter([(block_of[Dfa::START], 1), (block_of[Dfa::DEAD], 0)]);
    let number = |(state, &block)| {
        *number_of.entry(block).or_insert_with(|| {
            representatives.push(state);
            representatives.len() as u32 - 1
        })
    };
    let numbers: Vec<u32> = block_of.iter().enumerate().map(number).collect();

    let mut class_of: FxHashMap<Vec<u32>, u8> = FxHashMap::default();
    let mut kept_classes = Vec::new();
    let target =
        |state: usize, class| numbers[automaton.transitions[state * automaton.class_count + class] as usize];
    let merge = |class| {
        *class_of.entry(representatives.iter().map(|&state| target(state, class)).collect()).or_insert_with(
            || {
                kept_classes.push(class);
                (kept_classes.len() - 1) as u8
            },
        )
    };
    let merged: Vec<u8> = (0..automaton.class_count).map(merge).collect();
    let dense: Vec<_> = representatives
        .iter()
        .flat_map(|&state| kept_classes.iter().map(move |&class| target(state, class)))
        .collect();
    let further =
        || automaton.further.iter().map(|&index| &nfa.patterns[index]).zip(&numbers[Dfa::START + 1..]);
    let lone = || further().filter(|(entry, _)| !entry.is_preamble);
    let word = lone().find(|(entry, _)| entry.accept == Accept::Nothing).map(|(_, &start)| start);
    let pattern = |(entry, &start): (&Entry, _)| LonePattern {
        start,
        accept: entry.accept,
        is_keyword: entry.is_keyword && word.is_some(),
        closing: entry.closing.clone(),
    };
    Dfa {
        patterns: lone().filter(|(entry, _)| entry.accept != Accept::Nothing).map(pattern).collect(),
        word: word.unwrap_or(0),
        preamble: further().find(|(entry, _)| entry.is_preamble).map_or(0, |(_, &start)| start),
        classes: automaton.classes.iter().map(|&class| merged[usize::from(class)]).collect(),
        transitions: PackedTable::pack(&dense, kept_classes.len()),
        accepts: representatives.iter().map(|&state| accepts[state]).collect(),
    }
}

/// The states, ordered so that each block is a range.
struct Partition {
    states: Vec<u32>,
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

struct Block {
    start: usize,
    end: usize,
    /// How many states, from the first, are marked.
    marked: usize,
}

fn equivalent_states(automaton: &Automaton, accepts: &[Accept]) -> Vec<usize> {
    let count = accepts.len();
    let mut sources = vec![Vec::new(); count];
    for (cell, &target) in automaton.transitions.iter().enumerate() {
        sources[target as usize]
            .push(((cell % automaton.class_count) as u8, (cell / automaton.class_count) as u32));
    }
    let mut partition = Partition {
        states: (0..count as u32).collect(),
        places: (0..count).collect(),
        block_of: vec![0; count],
        blocks: vec![Block { start: 0, end: count, marked: 0 }],
    };
    let accept = |&state: &u32| accepts[state as usize];
    let mut accepting: Vec<_> = (0..count as u32).filter(|state| accept(state) != Accept::Nothing).collect();
    accepting.sort_by_key(accept);
    accepting.chunk_by(|one, other| accept(one) == accept(other)).for_each(|states| partition.split(states));

    // A split gives the new number to the smaller half, so the blocks still to be used as splitters
    // are just those after the one in hand. Block 0 is the complement of the rest, and needs no turn.
    let mut by_class = vec![Vec::new(); automaton.class_count];
    let mut splitter = 1;
    while let Some(&Block { start, end, .. }) = partition.blocks.get(splitter) {
        for &(class, source) in
            partition.states[start..end].iter().flat_map(|&state| &sources[state as usize])
        {
            by_class[usize::from(class)].push(source);
        }
        for states in &mut by_class {
            partition.split(states);
            states.clear();
        }
        splitter += 1;
    }
    partition.block_of
}

impl Partition {
    /// Separates `states`, which are distinct, from the others in each block.
    fn split(&mut self, states: &[u32]) {
        let mut touched = Vec::new();
        for &state in states {
            let block = &mut self.blocks[self.block_of[state as usize]];
            touched.extend((block.marked == 0).then_some(self.block_of[state as usize]));
            let (from, to) = (self.places[state as usize], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.places[self.states[from] as usize] = from;
            self.places[state as usize] = to;
        }
        for index in touched {
            let block = &mut self.blocks[index];
            let middle = block.start + std::mem::take(&mut block.marked);
            let (start, end) = if middle == block.end {
                continue;
            } else if middle - block.start <= block.end - middle {
                (std::mem::replace(&mut block.start, middle), middle)
            } else {
                (middle, std::mem::replace(&mut block.end, middle))
            };
            self.states[start..end]
                .iter()
                .for_each(|&state| self.block_of[state as usize] = self.blocks.len());
            self.blocks.push(Block { start, end, marked: 0 });
        }
    }
}
