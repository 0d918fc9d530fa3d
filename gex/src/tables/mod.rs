//! What `gen` hands to `gex`: the desugared grammar, its scanner and its parse table.
//!
//! These types are the payload of the binary format. An enum may gain variants at its end; any
//! other change needs a new format version and a migration in `binary.rs`.

pub(crate) mod binary;
mod definition;
mod format_1;
mod ids;
mod limits;
mod lr;
mod packed;
mod scanner;
mod shortest;
mod spelling;
pub(crate) mod text;
mod tree_names;
pub(crate) mod validate;

use bincode::{Decode, Encode};

pub use definition::*;
pub use ids::{FuncId, NonterminalId, OutputId, RuleId, StackId, TerminalId};
pub use limits::{DEEPEST_BRACKET, ENTRIES_PER_CELL, IDLE_STEPS_PER_ENTRY, Limit, Limits};
pub use lr::{LrAction, LrEdge, LrProduction, LrTable};
pub use packed::PackedTable;
pub use scanner::{Accept, Closing, Dfa, LonePattern};
pub use shortest::Shortest;
pub use tree_names::TreeNames;

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Tables {
    pub grammar: Definition,
    pub scanner: Dfa,
    /// Under a method other than the predictive one, its cells may hold conflicts.
    pub predictions: PredictiveTable,
    pub method: Method,
    /// Splits the text between two tokens into ignored pieces: at each place, the first of its `patterns` that
    /// matches takes one. Its common start matches nothing. `None` if nothing is ignored, in a file of format 1,
    /// and if it would pass `@Limit scanner`.
    pub ignored_scanner: Option<Dfa>,
    /// For each pattern of `ignored_scanner`, the name of its lexeme.
    pub ignored_names: Vec<Option<String>>,
    /// The name of the lexeme that is ignored at the start of the input alone, if there is just one.
    pub preamble_name: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Method {
    Predictive,
    Finite(Box<Transducer>),
    General,
    Lr(Box<LrTable>),
}

/// A deterministic finite transducer, as a right-linear LL(1) grammar with a nonterminal per state. The
/// predictive machine runs that without a stack, and so does emitted code.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Transducer {
    pub grammar: Definition,
    pub predictions: PredictiveTable,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct PredictiveTable {
    /// By nonterminal and lookahead: 0 if no rule predicts it, else 1 + an index into that
    /// nonterminal's `choices`. A last column of zeros stands for text that is no token.
    pub cells: PackedTable,
    pub choices: Vec<Vec<Choice>>,
    /// Empty: whether each nonterminal derives the empty word.
    pub empty: Vec<bool>,
    /// The deep steps that bear on each nonterminal. Not listed for a program, where all do.
    pub bearing: Vec<Vec<RuleId>>,
}

/// The rules of one nonterminal that predict one lookahead.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct Choice {
    pub rules: Vec<RuleId>,
    /// How many of `rules`, from the first, start with the lookahead. The rest derive nothing before it.
    pub consuming: u32,
    /// Whether the lookahead is `@Greedy`, so that a possible consuming rule hides the rest.
    pub greedy: bool,
}

impl PredictiveTable {
    #[inline]
    pub fn choice(&self, nonterminal: NonterminalId, lookahead: TerminalId) -> Option<&Choice> {
        let cell = self.cells.get(nonterminal.index(), lookahead.index()) as usize;
        self.choices[nonterminal].get(cell.wrapping_sub(1))
    }

    /// The rule that `nonterminal` is expanded by, if no lookahead would choose another.
    pub fn sole_rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        let mut rules = self.choices[nonterminal].iter().map(|choice| choice.rules[0]);
        let first = rules.next()?;
        rules.all(|rule| rule == first).then_some(first)
    }

    /// Whether `symbols` start with `terminal`. `None` if they may be empty before it, so that what follows decides.
    pub fn starts_with(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        terminal: TerminalId,
    ) -> Option<bool> {
        symbols.into_iter().find_map(|symbol| match symbol {
            Symbol::Terminal(next) => Some(next == terminal),
            Symbol::Nonterminal(top) => self
                .choice(top, terminal)
                .map_or(Some(false), |choice| (choice.consuming > 0).then_some(true)),
            Symbol::Action(_) => None,
        })
    }
}

impl Choice {
    pub fn consuming_rules(&self) -> &[RuleId] {
        &self.rules[..self.consuming as usize]
    }
}

impl Tables {
    /// Tables without a scanner for ignored text.
    pub fn new(grammar: Definition, scanner: Dfa, predictions: PredictiveTable, method: Method) -> Self {
        let (ignored_scanner, ignored_names, preamble_name) = Default::default();
        Self { grammar, scanner, predictions, method, ignored_scanner, ignored_names, preamble_name }
    }

    pub fn predictive(&self) -> &PredictiveTable {
        &self.predictions
    }

    pub fn lr(&self) -> Option<&LrTable> {
        if let Method::Lr(table) = &self.method { Some(table) } else { None }
    }

    /// The tables to run instead of these, unless a parse or a tree is wanted.
    pub fn transducer(&self) -> Option<Self> {
        let Method::Finite(transducer) = &self.method else { return None };
        let Transducer { grammar, predictions } = (**transducer).clone();
        Some(Self {
            grammar,
            scanner: self.scanner.clone(),
            predictions,
            method: Method::Predictive,
            ignored_scanner: self.ignored_scanner.clone(),
            ignored_names: self.ignored_names.clone(),
            preamble_name: self.preamble_name.clone(),
        })
    }
}
