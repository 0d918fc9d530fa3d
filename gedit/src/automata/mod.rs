//! The automata that the page draws: those of a grammar, or the one in a `.pda` file.

pub mod figure;
pub mod machine;
pub mod marks;

use std::sync::{Arc, OnceLock};

use cfg5_gen::inspect::automata::{Construction, figures, obstacle};
use cfg5_gex::internal::tables::{Class, Method, Tables};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use self::figure::Figure;
use self::machine::Machine;
use crate::lr::LazyAutomaton;
use crate::refusal::Refusal;

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Scanner,
    Lr,
    Finite,
    TopDown,
    BottomUp,
    Reduced,
    /// What a `.pda` file describes.
    Written,
}

const OF_A_GRAMMAR: [Kind; 6] =
    [Kind::Scanner, Kind::Lr, Kind::Finite, Kind::TopDown, Kind::BottomUp, Kind::Reduced];

impl Kind {
    /// Why a grammar has no such automaton, told without building any.
    fn obstacle(self, Tables { grammar, method, .. }: &Tables) -> Option<String> {
        match self {
            Self::Scanner => None,
            Self::Written => Some("this is a grammar, and no .pda file".into()),
            Self::Finite => (!matches!(method, Method::Finite(_))).then(|| {
                "the method is not finite; a regular grammar can ask for it with @Method finite".into()
            }),
            Self::Lr if grammar.class == Class::ContextFree => None,
            _ => obstacle(grammar),
        }
    }
}

/// Each kind of a grammar's automata, with why it has none such.
pub fn kinds(tables: &Tables) -> Value {
    OF_A_GRAMMAR.iter().map(|kind| json!([kind, kind.obstacle(tables)])).collect()
}

/// Each is built when the page first asks for it.
#[derive(Default)]
pub struct LazyFigures([OnceLock<Result<Arc<Figure>, String>>; OF_A_GRAMMAR.len()]);

impl LazyFigures {
    /// `start` is an index into the start symbols of `tables`. Only the LR automaton heeds it.
    pub fn get(
        &self,
        kind: Kind,
        tables: &Tables,
        start: usize,
        lr: &LazyAutomaton,
    ) -> Result<Arc<Figure>, Refusal> {
        if let Some(obstacle) = kind.obstacle(tables) {
            return Err(Refusal::new(422, obstacle));
        }
        let built = self.0[kind as usize].get_or_init(|| build(kind, tables, start, lr).map(Arc::new));
        built.clone().map_err(|reason| Refusal::new(422, reason))
    }
}

fn build(kind: Kind, tables: &Tables, start: usize, lr: &LazyAutomaton) -> Result<Figure, String> {
    let constructed = |construction| Machine::construct(tables, construction).map(Figure::of_machine);
    match (kind, &tables.method) {
        (Kind::Scanner, _) => Ok(Figure::new(figures::scanner(tables))),
        (Kind::Lr, _) => {
            let automaton = lr.get(&tables.grammar).map_err(|_| "the LR automaton is too large")?;
            let mut drawing = figures::lr(&automaton.sets);
            drawing.starts = vec![(start, String::new())];
            Ok(Figure::new(drawing))
        }
        (Kind::Finite, Method::Finite(transducer)) => Ok(Figure::new(figures::finite(&transducer.grammar))),
        (Kind::TopDown, _) => constructed(Construction::TopDown),
        (Kind::BottomUp, _) => constructed(Construction::BottomUp),
        (Kind::Reduced, _) => constructed(Construction::Reduced),
        (Kind::Finite | Kind::Written, _) => Err("the grammar has no such automaton".into()),
    }
}
