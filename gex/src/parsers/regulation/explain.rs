//! Says, in the author's names, how regulation or an action stood in the way. Emitted parsers carry these texts.

use cfg5_portable::errors::messages::program_note;

use super::guards::{Demand, Guard};
use crate::tables::text::{listed, worded};
use crate::tables::{Control, Definition, OutputId, RuleId, StackId};

/// Why the step that starts with `step` is not possible when `guard` fails.
pub fn failed_guard(grammar: &Definition, step: RuleId, guard: &Guard) -> String {
    let is_matrix = matches!(grammar.rules[step].control, Control::Matrix(_));
    let subject = format!("{} {}", if is_matrix { "matrix" } else { "rule" }, grammar.rule_name(step));
    let symbol = grammar.nonterminal_name(guard.nonterminal);
    match guard.demand {
        Demand::Rewritten(rule) => {
            format!("{subject} must also apply rule {}, but no {symbol} is left", grammar.rule_name(rule))
        }
        Demand::Permitting => format!("{subject} needs {symbol} as its context, and there is none here"),
        Demand::Forbidding => format!("{subject} is forbidden while {symbol} is present, as it is here"),
        Demand::Trapped(rule) => {
            let trap = grammar.trap_in(rule).map(|trap| grammar.nonterminal_name(trap)).unwrap_or_default();
            let rule = grammar.rule_name(rule);
            format!("{subject} finds {symbol} left, which rule {rule} would turn into the trap {trap}")
        }
        Demand::OnlyInMatrices => {
            format!("{subject} applies only inside a matrix, and none can apply it here")
        }
        Demand::Optional => String::new(),
    }
}

/// Why a program does not take `rule`, when it could take the rules in `next`.
pub fn not_next(grammar: &Definition, rule: RuleId, next: &[RuleId]) -> String {
    let next: Vec<_> = next.iter().map(|&rule| grammar.rule_name(rule)).collect();
    worded(program_note(grammar.rule_name(rule).as_bytes(), listed(&next, "or").as_bytes()))
}

/// Why the input has no say in a rule that was applied before the parse reached it.
pub fn already_applied(grammar: &Definition, rule: RuleId) -> String {
    let applies = |&step: &RuleId| {
        matches!(grammar.rules[step].control, Control::Matrix(_))
            && grammar.step(step).any(|entry| entry.rule == rule)
    };
    let matrices: Vec<_> = grammar.rule_ids().filter(applies).map(|step| grammar.rule_name(step)).collect();
    let cause = match grammar.rules[rule].control {
        Control::Program { .. } => "the program".into(),
        Control::Context { .. } => "a step for its context".into(),
        _ => format!("matrix {}", listed(&matrices, "or")),
    };
    let (left, rule) = (grammar.nonterminal_name(grammar.rules[rule].left), grammar.rule_name(rule));
    format!("to match the input before, {cause} has already rewritten this {left} by rule {rule}")
}

/// The `@Explain` of a rule, or else of a matrix that applies it.
pub fn own_words(grammar: &Definition, rule: RuleId) -> Option<&str> {
    let explained = grammar.rule_ids().filter(|&step| grammar.rules[step].explanation.is_some());
    let mut steps = [rule]
        .into_iter()
        .chain(explained.filter(|&step| grammar.step(step).any(|entry| entry.rule == rule)));
    steps.find_map(|step| grammar.rules[step].explanation.as_deref())
}

pub fn empty_stack(grammar: &Definition, output: OutputId, stack: StackId) -> String {
    let (rule, stack) = (grammar.outputs[output].rule, &grammar.stacks[stack]);
    format!("fault in the grammar: rule {rule} reads the stack {stack}, which is empty")
}
