//! Resolves `@emit`, `@push`, `@same` and `@discard`.

use cfg5_gex::internal::tables::{Action, Output, OutputId, Part, Read, Target};

use super::names::Names;
use crate::front_end::syntax::{self, Argument, Atom, strings};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// Where an output is written.
#[derive(Clone, Copy)]
pub struct Place {
    pub span: Span,
    pub statement: usize,
    pub rule: u32,
}

/// `None` if it is not an action at all.
pub fn resolve(
    written: &syntax::Output,
    place: Place,
    names: &mut Names,
    problems: &mut Problems,
) -> Option<Action> {
    let syntax::Output { name, arguments } = written;
    let (target, parts) = match (name.value.to_lowercase().as_str(), &arguments[..]) {
        ("emit", [_, ..]) => (Target::Emit, &arguments[..]),
        ("discard", [_, ..]) => (Target::Discard, &arguments[..]),
        ("same", [_, ..]) => (Target::Same, &arguments[..]),
        ("push", [Argument::Word(stack), parts @ ..]) if !parts.is_empty() => {
            (Target::Push(names.stack(stack, place.statement, problems)?), parts)
        }
        ("emit" | "push" | "same" | "discard", _) => {
            let error = problems.error(place.span, format!("@{} lacks an argument", name.value));
            let stack = if written.is("push") { "Stack, " } else { "" };
            error.help(format!("write `@{}({stack}part, ...)`", name.value));
            return None;
        }
        _ => {
            let error = problems.error(name.span, format!("unknown action @{}", name.value));
            // An automaton has no `@prec`.
            error.suggest(
                &name.value,
                syntax::Output::NAMES.into_iter().filter(|known| !written.is(known)),
                |name| format!("@{name}"),
                "the actions are @emit, @push, @same and @discard",
            );
            return None;
        }
    };
    let mut output = Output { target, parts: Vec::new(), rule: place.rule };
    for argument in parts {
        match (part(argument, place, names, problems), output.parts.last_mut()) {
            (Some(Part::Text(more)), Some(Part::Text(text))) => *text += &more,
            (part, _) => output.parts.extend(part),
        }
    }
    names.grammar.outputs.push(output);
    Some(Action::Output(OutputId::new(names.grammar.outputs.len() - 1)))
}

fn part(argument: &Argument, place: Place, names: &Names, problems: &mut Problems) -> Option<Part> {
    let word = match argument {
        Argument::Text(text) => match &text.value {
            Atom::DoubleQuoted(raw) => return strings::text(raw, text.span, problems).map(Part::Text),
            Atom::SingleQuoted(text) => return Some(Part::Text(text.clone())),
            _ => {
                problems.error(text.span, "the text of an output needs quotes");
                return None;
            }
        },
        Argument::Word(word) if word.value == "fresh" => return Some(Part::Fresh),
        Argument::Word(word) => word,
        Argument::Read(how, stack) => match Read::ALL.into_iter().find(|read| read.name() == how.value) {
            Some(read) => return Some(Part::Read(read, names.stack(stack, place.statement, problems)?)),
            None => how,
        },
    };
    let error = problems.error(word.span, format!("`{}` is not a part of an output", word.value));
    error.note("a part is \"text\", pop(Stack), take(Stack), top(Stack) or fresh");
    if names.grammar.stacks.contains(&word.value) {
        error.help(format!("to read this stack, write pop({})", word.value));
    }
    None
}
