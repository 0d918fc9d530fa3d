//! The annotations of a `.pda` file.

use crate::diagnostics::Problems;
use crate::resolve::arguments::Arguments;
use crate::source::Spanned;
use crate::syntax::{Annotation, Atom, Name};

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

#[derive(Default)]
pub struct Settings {
    pub start: Option<Spanned<Vec<Spanned<Atom>>>>,
    pub finals: Vec<Spanned<Atom>>,
    pub accept: Option<Name>,
    pub top: Option<Name>,
    pub parse: Option<Name>,
    pub control: Option<Name>,
}

impl Settings {
    pub fn add(&mut self, annotation: &Annotation, problems: &mut Problems) {
        let Name { value: written, span } = &annotation.name;
        let Some(&(name, usage)) = OWN.iter().find(|(name, _)| name.eq_ignore_ascii_case(written)) else {
            let known = OWN.iter().map(|own| own.0).chain(SHARED.iter().copied());
            let all = format!("an automaton takes @{}", Vec::from_iter(known.clone()).join(", @"));
            problems.error(*span, format!("unknown annotation @{written}")).suggest(
                written,
                known,
                |name| format!("@{name}"),
                all,
            );
            return;
        };
        let arguments = &mut Arguments::new(annotation, usage, problems);
        let choice = |arguments: &mut Arguments| arguments.one_of(&Vec::from_iter(usage.split('|')));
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
            "Accept" => std::mem::replace(&mut self.accept, choice(arguments)).is_some(),
            "Top" => std::mem::replace(&mut self.top, choice(arguments)).is_some(),
            "Parse" => std::mem::replace(&mut self.parse, choice(arguments)).is_some(),
            _ => std::mem::replace(&mut self.control, arguments.text()).is_some(),
        };
        if arguments.end() && is_again {
            problems.error(*span, format!("@{name} is given twice"));
        }
    }
}
