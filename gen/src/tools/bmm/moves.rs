//! The tables that `parse()` runs on. Code with a branch per byte would guess wrong on every other bit
//! of machine code, so states are rows, and an action that only sets switches is data too.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::actions::{Actions, action_numbers};
use super::output::{Coupling, Settings};
use crate::methods::finite::{Dft, END, Transition};

/// The states of a transducer, times the bytes that it reads.
const MOST_MOVES: usize = 4_000_000;

/// How many bytes one stride may read, and how many strides still fit a first-level cache.
const LONGEST_STRIDE: u32 = 8;
const MOST_STRIDES: usize = 4_096;

#[derive(Serialize)]
pub struct Moves {
    pub initial: Vec<u32>,
    /// The column of the end of input, and then of each byte. Column 0 is for what no rule reads.
    columns: Vec<usize>,
    width: usize,
    /// By byte: its column less one, or too much for any window if no rule reads it.
    digits: Vec<usize>,
    #[serde(skip)]
    rows: Vec<Vec<Move>>,
    steps: Table,
    strides: Option<Strides>,
    pub jobs: Vec<Job>,
}

/// Moves over several bytes at once, for input in memory.
#[derive(Serialize)]
struct Strides {
    window: Window,
    /// By row: its state.
    states: Vec<usize>,
    table: Table,
}

/// Several bytes as one index: the sum of each one's digit times its weight.
#[derive(Serialize)]
pub struct Window {
    weights: Vec<usize>,
    base: usize,
    pub width: usize,
}

impl Window {
    /// `None` if it would have more than `most` indices.
    fn new(base: usize, length: u32, most: usize) -> Option<Self> {
        let width = base.checked_pow(length).filter(|&width| (1..=most).contains(&width))?;
        Some(Self { weights: (0..length).map(|place| base.pow(place)).collect(), base, width })
    }

    pub fn columns(&self, index: usize) -> impl Iterator<Item = usize> {
        self.weights.iter().map(move |weight| 1 + index / weight % self.base)
    }
}

#[derive(Serialize)]
struct Table {
    /// The next row, the job, the length, and then the settings.
    moves: Vec<Vec<usize>>,
    settings: usize,
    bits: u32,
}

#[derive(Clone, Default)]
struct Move {
    next: usize,
    /// 0 for none, or one more than an index of `jobs`.
    job: usize,
    /// How many bytes it consumes. Only a move with a job consumes less than it was shown.
    length: usize,
    settings: Settings,
}

/// What a move does in code.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Job {
    pub actions: Vec<u32>,
    stops: bool,
    accepts: bool,
}

impl Moves {
    pub fn window(&self, length: u32, most: usize) -> Option<Window> {
        Window::new(self.width - 1, length, most)
    }

    /// How many of `columns` are consumed, if they settle that a parse accepts and only sets `switches`.
    pub fn accept_quietly(
        &self,
        mut columns: impl Iterator<Item = usize>,
        switches: &mut BTreeMap<usize, usize>,
    ) -> Option<usize> {
        let (mut row, mut consumed) = (&self.rows[0], 0);
        loop {
            let step =
                &row[columns.next().or_else(|| row.iter().all(|step| step.length == 0).then_some(0))?];
            switches.extend(&step.settings.0);
            if let Some(job) = step.job.checked_sub(1).map(|job| &self.jobs[job]) {
                return (job.accepts && job.actions.is_empty()).then_some(consumed);
            }
            (row, consumed) = (&self.rows[step.next], consumed + 1);
        }
    }

    pub fn steers(&self) -> bool {
        self.steps.settings > 0
    }

    /// `None` if the table would be too large.
    pub fn new(dft: &Dft, actions: &Actions, coupling: &Coupling) -> Option<Self> {
        let (mut columns, mut symbols) = (vec![0; 257], vec![END]);
        for &Transition { symbol, .. } in dft.transitions.iter().flatten() {
            if symbol != END && columns[symbol as usize] == 0 {
                columns[symbol as usize] = symbols.len();
                symbols.push(symbol);
            }
        }
        if symbols.len() * dft.transitions.len() > MOST_MOVES {
            return None;
        }
        let steering: Vec<_> = actions.code.iter().map(|action| coupling.steering(action)).collect();
        // The first job does nothing, and only cuts a stride short.
        let (mut jobs, mut numbers) = (vec![Job::default()], FxHashMap::from_iter([(Job::default(), 0)]));
        let mut step = |row: &[Transition], symbol: u32| {
            let find =
                |symbol| row.binary_search_by_key(&symbol, |found| found.symbol).ok().map(|at| &row[at]);
            let transition = find(symbol).or(find(END));
            let next = transition.and_then(|transition| transition.next);
            let (done, mut settings) =
                (transition.map(|found| action_numbers(&found.effects)), Settings::default());
            let is_data =
                |&action: &u32| steering[action as usize].as_ref().is_some_and(|more| settings.add(more));
            let actions = done.into_iter().flatten().skip_while(is_data).collect();
            let job = Job { actions, stops: next.is_none(), accepts: next.is_none() && transition.is_some() };
            let job = *numbers.entry(job).or_insert_with_key(|job| {
                jobs.push(job.clone());
                jobs.len()
            });
            Move { next: next.unwrap_or(0), job, length: usize::from(next.is_some()), settings }
        };
        let rows: Vec<Vec<_>> = dft
            .transitions
            .iter()
            .map(|row| symbols.iter().map(|&symbol| step(row, symbol)).collect())
            .collect();
        let strides = (2..=LONGEST_STRIDE).rev().find_map(|length| Strides::new(&rows, length));
        let digits =
            columns[1..].iter().map(|column| column.checked_sub(1).unwrap_or(u16::MAX.into())).collect();
        let steps = Table::new(&rows.concat(), symbols.len());
        Some(Self {
            initial: action_numbers(&dft.initial),
            columns,
            width: symbols.len(),
            digits,
            rows,
            steps,
            strides,
            jobs,
        })
    }
}

impl Strides {
    /// `None` if there would be too many.
    fn new(rows: &[Vec<Move>], length: u32) -> Option<Self> {
        let window = Window::new(rows[0].len() - 1, length, MOST_STRIDES)?;
        let width = window.width;
        let (mut states, mut numbers, mut moves) = (vec![0], FxHashMap::from_iter([(0, 0)]), Vec::new());
        while let Some(&state) = states.get(moves.len() / width) {
            let mut stride = Move { next: state, ..Move::default() };
            for column in window.columns(moves.len() % width) {
                let step = &rows[stride.next][column];
                if !stride.settings.add(&step.settings) {
                    stride.job = 1;
                    break;
                }
                (stride.next, stride.job, stride.length) = (step.next, step.job, stride.length + step.length);
                if stride.job != 0 {
                    break;
                }
            }
            stride.next = *numbers.entry(stride.next).or_insert_with_key(|&state| {
                states.push(state);
                states.len() - 1
            });
            moves.push(stride);
            if states.len() * width > MOST_STRIDES {
                return None;
            }
        }
        Some(Self { window, states, table: Table::new(&moves, 1) })
    }
}

impl Table {
    /// A row is named by its number times `scale`.
    fn new(moves: &[Move], scale: usize) -> Self {
        let settings = moves.iter().map(|one| one.settings.count()).max().unwrap_or(0);
        let numbers = |one: &Move| {
            [vec![one.next * scale, one.job, one.length], one.settings.padded(settings)].concat()
        };
        let moves: Vec<_> = moves.iter().map(numbers).collect();
        Self { bits: bits(moves.iter().flatten()), moves, settings }
    }
}

/// The size of an unsigned type that holds all the `numbers`.
pub fn bits<'a>(numbers: impl Iterator<Item = &'a usize>) -> u32 {
    let most = numbers.max().copied().unwrap_or(0);
    [8, 16].into_iter().find(|bits| most < 1 << bits).unwrap_or(32)
}
