//! The written rules of a nonterminal, in the shape of a railroad diagram.

use serde::Serialize;

use crate::front_end::syntax::{Argument, Atom, Item, Operand, Output, Quantifier, Statement};

/// Groups of alternatives of parts. The first group is the whole, and a group refers only to later ones.
pub type Diagram = Vec<Vec<Vec<Part>>>;

#[derive(Serialize)]
pub struct Part {
    kind: &'static str,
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

    fn new(item: &Item, first_group: usize) -> Self {
        let mut part = match &item.operand.value {
            Operand::Group(group) => {
                Self { group: Some(first_group + group), ..Self::plain("group", String::new()) }
            }
            Operand::Atom(Atom::Nonterminal(name)) => Self::plain("nonterminal", format!("<{name}>")),
            Operand::Atom(Atom::Word(text)) => Self::plain("terminal", text.clone()),
            Operand::Atom(Atom::Character(character)) => Self::plain("terminal", character.to_string()),
            Operand::Atom(Atom::DoubleQuoted(text)) => Self::plain("terminal", format!("\"{text}\"")),
            Operand::Atom(Atom::SingleQuoted(text)) => Self::plain("terminal", format!("'{text}'")),
            Operand::Atom(Atom::Dollar(name)) => Self::plain("action", format!("${name}")),
            Operand::Atom(_) => Self::plain("empty", String::new()),
            Operand::Output(output) => Self::plain("action", written(output)),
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

pub fn diagram(statements: &[Statement], name: &str) -> Diagram {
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
                label.into_iter().chain(items.iter().map(|item| Part::new(item, first_group))).collect()
            });
            if index == 0 { groups[0].extend(alternatives) } else { groups.push(alternatives.collect()) }
        }
    }
    groups
}
