//! The annotations of a `.pda` file.

use cfg5_gex::internal::pushdown::Parse;

use crate::front_end::resolve::arguments::{Arguments, report_unknown};
use crate::front_end::syntax::{Annotation, Atom, Name};
use crate::support::diagnostics::Problems;
use crate::support::source::Spanned;

/// The annotations of an automaton, each with what follows its name; and those that it shares with a grammar.
const OWN: &[(&str, &str)] = &[
    ("Start", "state, symbol..."),
    ("Final", "state..."),
    ("Accept", "state|stack|both"),
    ("Top", "left|right"),
    ("Parse", "left|right"),
    ("Control", "\"file.cfg5\""),
];
pub const SHARED: &[&str] = &[
    "Lex",
    "Ignore",
    "Fence",
    "Nested",
    "Fragment",
    "Name",
    "EndOfFile",
    "Unaddressed",
    "Bytes",
    "Stack",
    "Func",
    "Limit",
];

/// What ends a run: a final state, an empty stack, or both at once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Acceptance {
    State,
    Stack,
    Both,
}

const ACCEPTANCES: &[(&str, Acceptance)] =
    &[("state", Acceptance::State), ("stack", Acceptance::Stack), ("both", Acceptance::Both)];
const IS_RIGHT: &[(&str, bool)] = &[("left", false), ("right", true)];
const PARSES: &[(&str, Parse)] = &[("left", Parse::Left), ("right", Parse::Right)];

#[derive(Default)]
pub struct Settings {
    pub start: Option<Spanned<Vec<Spanned<Atom>>>>,
    pub finals: Vec<Spanned<Atom>>,
    pub accept: Option<Spanned<Acceptance>>,
    pub is_top_right: Option<Spanned<bool>>,
    pub parse: Option<Spanned<Parse>>,
    pub control: Option<Name>,
}

impl Settings {
    pub fn add(&mut self, annotation: &Annotation, problems: &mut Problems) {
        let Name { value: written, span } = &annotation.name;
        let Some(&(name, usage)) = OWN.iter().find(|(name, _)| name.eq_ignore_ascii_case(written)) else {
            let known = OWN.iter().map(|own| own.0).chain(SHARED.iter().copied());
            report_unknown(annotation, known, "an automaton takes", problems);
            return;
        };
        let arguments = &mut Arguments::new(annotation, usage, problems);
        let is_again = match name {
            "Start" => self
                .start
                .replace(Spanned { value: arguments.many(Arguments::terminal), span: *span })
                .is_some(),
            "Final" => {
                self.finals.extend(
                    arguments
                        .many(Arguments::terminal)
                        .into_iter()
                        .filter(|atom| atom.value != Atom::Character(',')),
                );
                false
            }
            "Accept" => std::mem::replace(&mut self.accept, arguments.one_of(ACCEPTANCES)).is_some(),
            "Top" => std::mem::replace(&mut self.is_top_right, arguments.one_of(IS_RIGHT)).is_some(),
            "Parse" => std::mem::replace(&mut self.parse, arguments.one_of(PARSES)).is_some(),
            _ => std::mem::replace(&mut self.control, arguments.text()).is_some(),
        };
        if arguments.end() && is_again {
            problems.error(*span, format!("@{name} is given twice"));
        }
    }
}
