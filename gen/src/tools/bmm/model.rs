//! What the templates in `lang/bmm` read.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::actions::Actions;
use super::generator::{self, PIECE, State};
use super::moves::Moves;
use super::output::{Coupling, SWITCH};
use super::reader::{Automaton, Code};
use super::shortcuts::{Runner, Shortcuts};
use crate::support::source::Source;
use crate::tools::c_text::literal;

/// Stands for a `#line` directive back to the emitted file. No source holds this character.
pub const RESUME: &str = "\0";

/// Code is indented to its column in the source, if that is no further than this.
const DEEPEST_INDENT: usize = 120;

#[derive(Serialize)]
pub struct Model<'a> {
    main: bool,
    source: String,
    resume: &'static str,
    /// The third part, whose constants are for the whole file.
    helpers: Option<Piece<'a>>,
    switches: Vec<Switch<'a>>,
    actions: Vec<Piece<'a>>,
    moves: Moves,
    output: Vec<State<'a>>,
    piece: usize,
    shortcuts: Option<Shortcuts>,
    /// Whether any table sets a switch.
    steers: bool,
}

#[derive(Serialize)]
struct Piece<'a> {
    number: u32,
    line: usize,
    text: String,
    /// The states that it names. Each action declares its own, so they can hide names such as `div`.
    constants: Vec<(&'a str, usize)>,
}

#[derive(Serialize)]
struct Switch<'a> {
    state: &'a str,
    is_declared: bool,
}

/// A source that has no errors.
pub struct Checked<'a> {
    pub source: &'a Source,
    pub output: &'a Automaton<'a>,
    pub helpers: Option<&'a Code<'a>>,
    pub actions: Actions<'a>,
    pub coupling: Coupling<'a>,
    pub moves: Moves,
}

impl<'a> Model<'a> {
    pub fn new(
        Checked { source, output, helpers, mut actions, coupling, moves }: Checked<'a>,
        main: bool,
    ) -> Self {
        let shortcuts = Runner { moves: &moves, actions: &actions, output, coupling: &coupling }.shortcuts();
        let output = generator::states(output, &mut actions, &coupling);
        let known: FxHashSet<_> = helpers.iter().flat_map(|code| &code.tokens).copied().collect();
        let piece = |number, code: &'a Code<'a>, hidden: &FxHashSet<&str>| {
            let (lines, line) = source.lines_around(code.span.start..code.span.start);
            let indent = " ".repeat((code.span.start - lines.start).min(DEEPEST_INDENT));
            let names: BTreeSet<_> = code.tokens.iter().filter(|&token| !hidden.contains(token)).collect();
            let constants =
                names.into_iter().filter_map(|&name| Some((name, *coupling.constants.get(name)?)));
            Piece { number, line, text: indent + &code.text, constants: constants.collect() }
        };
        let used: BTreeSet<_> = (moves.jobs.iter().flat_map(|job| &job.actions))
            .chain(output.iter().flat_map(|state| &state.rules).flat_map(|rule| &rule.actions))
            .chain(&moves.initial)
            .collect();
        let switch = |&state| Switch { state, is_declared: known.contains(&*format!("{SWITCH}{state}")) };
        Self {
            main,
            source: literal(source.path.as_os_str().as_encoded_bytes()),
            resume: RESUME,
            helpers: helpers.map(|code| piece(0, code, &FxHashSet::default())),
            switches: coupling.switches.iter().map(switch).collect(),
            actions: used
                .into_iter()
                .map(|&number| piece(number, actions.code[number as usize], &known))
                .collect(),
            steers: moves.steers()
                || shortcuts.as_ref().is_some_and(|shortcuts| shortcuts.settings > 0)
                || output.iter().any(State::steers),
            piece: PIECE,
            shortcuts,
            moves,
            output,
        }
    }
}
