//! The state of a parse just before a step: as a row of the table, and in full.

mod lr;

use std::collections::BTreeMap;
use std::ops::Range;

use cfg5_gex::internal::tables::RuleId;
use cfg5_gex::{Class, Step, Stepper};
use serde_json::{Value, json};

use crate::analysis::Parser;
use crate::excerpt::{ROW_SYMBOLS, SHOWN, shown, window};
use crate::lr::Automaton;
use crate::record::Action;
use crate::refusal::Refusal;
use crate::run::Run;

/// How far down the stack a landing is looked for.
const SEARCHED_SYMBOLS: usize = 1 << 20;

pub fn rows(run: &Run, rows: Range<usize>) -> Result<Value, Refusal> {
    let (rows, automaton) = (window(rows, run.rules.len()), run.parser.automaton()?);
    let mut stepper = run.replay(rows.start);
    Ok(rows.map(|_| row(run, automaton, &mut stepper)).collect())
}

/// Describes the next step, and takes it.
fn row(run: &Run, automaton: Option<&Automaton>, stepper: &mut Stepper) -> Value {
    let stack = stepper.stack().take(ROW_SYMBOLS).collect::<Vec<_>>().join(" ");
    let context = context(run, stepper);
    let lookahead = stepper.lookahead().map_or("no token".into(), |token| token.terminal().to_owned());
    let lr = automaton.map(|automaton| lr::row(automaton, stepper));
    let lr_operand = automaton.map(|automaton| lr::operand(automaton, stepper)).unwrap_or_default();
    let (kind, operand) = match stepper.step() {
        Ok(Step::Shift(_)) => ("shift", lr_operand),
        Ok(Step::Reduce(_)) => ("reduce", lr_operand),
        Ok(Step::Near(rule)) => ("expand", rule.to_string()),
        Ok(Step::Deep(rule)) => ("deep", rule.to_string()),
        Ok(Step::Match(terminal)) => ("match", terminal.into()),
        Ok(Step::Push(stack)) => ("push", stack.into()),
        Ok(Step::Call(func)) => ("call", func.into()),
        Ok(Step::Output(output)) => ("run", output.into()),
        Ok(Step::Accept) => ("accept", String::new()),
        Ok(other) => ("act", format!("{other:?}")),
        Err(error) => ("error", error.message().into()),
    };
    json!({ "stack": stack, "context": context, "lookahead": lookahead, "kind": kind, "operand": operand, "lr": lr })
}

/// A program's state, or the nonterminals that matrices and contexts can see.
fn context(run: &Run, stepper: &Stepper) -> String {
    if run.parser.grammar.class() == Class::Programmed {
        let next: Vec<_> = stepper.program_state().iter().filter_map(|rule| rule.label()).collect();
        return if next.is_empty() { "any".into() } else { format!("${}", next.join(" $")) };
    }
    let show = |(name, count)| if count == 1 { format!("<{name}>") } else { format!("{count}<{name}>") };
    stepper.occurrences().take(ROW_SYMBOLS).map(show).collect::<Vec<_>>().join(" ")
}

pub fn describe(run: &Run, step: usize) -> Result<Value, Refusal> {
    let (last, automaton) = (run.rules.len() - 1, run.parser.automaton()?);
    let (step, done) = (step.min(last), run.done_at(step));
    let mut stepper = run.replay(step);
    let (rule, Parser { definition, table, .. }) = (run.rules[step], &*run.parser);

    let mut options = stepper.options();
    let option_count = options.len();
    let lookahead = stepper.lookahead().and_then(|token| {
        definition.terminal_ids().find(|&id| definition.terminal_name(id) == token.terminal())
    });
    let predicts = |option: RuleId| {
        let choice = lookahead.and_then(|lookahead| table.choice(definition.rules[option].left, lookahead));
        choice.is_some_and(|choice| choice.rules.contains(&option))
    };
    // A rule that only regulation holds back is the one that a person asks about.
    options.sort_by_cached_key(|(option, _)| (Some(option.id()) != rule, !predicts(option.id())));
    let options =
        options.into_iter().take(SHOWN).map(|(option, obstacle)| json!([option.id().index(), obstacle]));

    let token = stepper.lookahead().map_or(stepper.offset()..stepper.offset(), |token| token.span());
    let next_token = run.tokens.get(run.tokens.partition_point(|&(matched, _)| (matched as usize) < step));
    let actions = &run.actions[..run.actions.partition_point(|action| action.step < done)];
    Ok(json!({
        "step": step,
        "rule": rule.map(RuleId::index),
        "stack": stack(run, &stepper, rule),
        "options": Value::from_iter(options),
        "optionCount": option_count,
        "token": run.offsets.span(token),
        "nextToken": next_token.map_or(last, |&(matched, _)| matched as usize + 1),
        "newest": run.tree.newest(done),
        "actions": actions.len(),
        "userStacks": user_stacks(&stepper),
        "output": run.output.after(done),
        "lr": automaton.map(|automaton| lr::describe(automaton, &stepper)),
        "row": row(run, automaton, &mut stepper),
    }))
}

/// The top of the stack, and every symbol that the step starting with `first` rewrites.
fn stack(run: &Run, stepper: &Stepper, first: Option<RuleId>) -> Value {
    let definition = &run.parser.definition;
    let mut symbols: BTreeMap<_, _> =
        stepper.stack().take(SHOWN).map(|name| (name, Vec::new())).enumerate().collect();
    // A later rule of a matrix may rewrite what an earlier one put there, so the rewrites are followed.
    let (mut form, mut unread) =
        (Vec::<(usize, String)>::new(), stepper.stack().enumerate().take(SEARCHED_SYMBOLS));
    for entry in first.into_iter().flat_map(|first| definition.step(first)) {
        let rule = &definition.rules[entry.rule];
        let left = definition.nonterminal_name(rule.left);
        let found = form.iter().position(|(_, name)| *name == left).or_else(|| {
            let known = form.len();
            let nonterminals = unread.by_ref().filter(|(_, name)| name.starts_with('<'));
            Some(
                known
                    + nonterminals
                        .inspect(|symbol| form.push(symbol.clone()))
                        .position(|(_, name)| name == left)?,
            )
        });
        let Some(at) = found else { continue };
        let depth = form[at].0;
        form.splice(at..=at, rule.nonterminals().map(|symbol| (depth, definition.nonterminal_name(symbol))));
        symbols.entry(depth).or_insert((left, Vec::new())).1.push(entry.rule.index());
    }
    let shown = symbols
        .into_iter()
        .map(|(depth, (name, rules))| json!({ "depth": depth, "name": name, "rules": rules }));
    json!({ "symbols": Value::from_iter(shown), "hasMore": stepper.stack().nth(SHOWN).is_some() })
}

/// Each user stack's size and its top, from the top down.
fn user_stacks(stepper: &Stepper) -> Value {
    let stacks = stepper.stacks().map(|(name, entries)| {
        json!({ "name": name, "size": entries.len(), "top": Value::from_iter(entries.rev().take(SHOWN).map(shown)) })
    });
    stacks.collect()
}

pub fn actions(run: &Run, rows: Range<usize>) -> Value {
    let definition = &run.parser.definition;
    let line = |Action { step, target, token }: &Action| match token {
        Some(token) => {
            json!([
                step,
                format!(
                    "push {} {}",
                    definition.stacks[*target],
                    shown(&run.input.as_bytes()[token.clone()])
                )
            ])
        }
        None => json!([step, format!("call {}", definition.funcs[*target])]),
    };
    run.actions[window(rows, run.actions.len())].iter().map(line).collect()
}
