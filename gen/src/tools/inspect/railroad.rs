//! The written rules of a nonterminal, in the shape of a railroad diagram.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::front_end::syntax::{Argument, Atom, Item, Operand, Output, Quantifier, Statement};
use crate::support::source::{Sources, Span};

/// Groups of alternatives of parts. The first group is the whole, and a group refers only to later ones.
pub type Diagram = Vec<Vec<Vec<Part>>>;

/// The name of the macro that is used at each place, with its `@`.
pub type MacroUses = FxHashMap<Span, String>;

#[derive(Serialize)]
pub struct Part {
    kind: &'static str,
    /// A group has none, unless it is the use of a macro.
    text: String,
    group: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    optional: bool,
    repeated: bool,
}

impl Part {
    fn plain(kind: &'static str, text: String) -> Self {
        Self { kind, text, group: None, field: None, optional: false, repeated: false }
    }

    fn new(item: &Item, first_group: usize, uses: &MacroUses) -> Self {
        let mut part = match &item.operand.value {
            Operand::Group(group) => {
                let used = uses.get(&item.operand.span).cloned().unwrap_or_default();
                Self { group: Some(first_group + group), ..Self::plain("group", used) }
            }
            Operand::Atom(Atom::Nonterminal(name)) => Self::plain("nonterminal", format!("<{name}>")),
            Operand::Atom(Atom::Word(text)) => Self::plain("terminal", text.clone()),
            Operand::Atom(Atom::Character(character)) => Self::plain("terminal", character.to_string()),
            Operand::Atom(Atom::DoubleQuoted(text)) => Self::plain("terminal", format!("\"{text}\"")),
            Operand::Atom(Atom::SingleQuoted(text)) => Self::plain("terminal", format!("'{text}'")),
            Operand::Atom(Atom::Dollar(name)) => Self::plain("action", format!("${name}")),
            Operand::Atom(_) => Self::plain("empty", String::new()),
            Operand::Output(output) => match &output.arguments[..] {
                [Argument::Word(name)] if output.is("node") => Self::plain("node", name.value.clone()),
                _ => Self::plain("action", written(output)),
            },
            Operand::Use(_) => unreachable!("macros are expanded first"),
        };
        part.field = item.field.as_ref().map(|field| field.value.clone());
        part.optional = item.quantifiers.iter().any(|quantifier| quantifier.value != Quantifier::Plus);
        part.repeated = item.quantifiers.iter().any(|quantifier| quantifier.value != Quantifier::Optional);
        part.text.extend(item.pushes.iter().map(|stack| format!(" => {}", stack.value)));
        part
    }
}

fn written(Output { name, arguments }: &Output) -> String {
    let argument = |argument: &Argument| match argument {
        Argument::Text(text) => match &text.value {
            Atom::DoubleQuoted(text) => format!("\"{text}\""),
            Atom::SingleQuoted(text) => format!("'{text}'"),
            Atom::Character(character) => character.to_string(),
            _ => String::new(),
        },
        Argument::Word(word) => word.value.clone(),
        Argument::Read(how, stack) => format!("{}({})", how.value, stack.value),
    };
    format!("@{}({})", name.value, arguments.iter().map(argument).collect::<Vec<_>>().join(", "))
}

/// Expansion has made a group of each use, which keeps the place of that use.
pub fn macro_uses(statements: &[Statement], sources: &Sources) -> MacroUses {
    let mut uses = MacroUses::default();
    for statement in statements {
        let Statement::Rule(rule) = statement else { continue };
        for item in rule.items().filter(|item| matches!(item.operand.value, Operand::Group(_))) {
            let span = item.operand.span;
            let text = sources.get(span.file).text.get(span.range()).unwrap_or_default();
            if text.starts_with('@') {
                uses.entry(span).or_insert_with(|| text.split('(').next().unwrap_or(text).into());
            }
        }
    }
    uses
}

pub fn diagram(statements: &[Statement], uses: &MacroUses, name: &str) -> Diagram {
    let mut groups: Diagram = vec![Vec::new()];
    for statement in statements {
        let Statement::Rule(rule) = statement else { continue };
        if rule.left.value != name {
            continue;
        }
        let first_group = groups.len() - 1;
        for (index, group) in rule.groups.iter().enumerate() {
            let label = rule.label.as_ref().filter(|_| index == 0);
            let alternatives = group.alternatives.iter().map(|items| {
                let label = label.map(|label| Part::plain("label", format!("${}:", label.value)));
                label.into_iter().chain(items.iter().map(|item| Part::new(item, first_group, uses))).collect()
            });
            if index == 0 { groups[0].extend(alternatives) } else { groups.push(alternatives.collect()) }
        }
    }
    groups
}
