//! The state of an LR parse just before a step: its stack of states, and the items behind the step.

use cfg5_gen::inspect::Item;
use cfg5_gex::Stepper;
use cfg5_gex::internal::tables::LrAction;
use serde_json::{Value, json};

use crate::excerpt::{ROW_SYMBOLS, SHOWN};
use crate::lr::{Automaton, describe_item};

fn top(stepper: &Stepper) -> u32 {
    stepper.states().last().copied().unwrap_or_default()
}

fn action(automaton: &Automaton, stepper: &Stepper) -> LrAction {
    let terminal = stepper.lookahead().and_then(|token| automaton.terminals.get(token.terminal()));
    terminal.map_or(LrAction::Error, |&terminal| automaton.sets.table.action(top(stepper), terminal))
}

/// What the table tells the parser to shift to, or to reduce by.
pub fn operand(automaton: &Automaton, stepper: &Stepper) -> String {
    match action(automaton, stepper) {
        LrAction::Shift(edge) => automaton.sets.table.edges[edge as usize].state.to_string(),
        LrAction::Reduce(production) => automaton.sets.text(production as usize, None),
        LrAction::Error | LrAction::Refuse => String::new(),
    }
}

/// The top of the stack, for a row of the step table.
pub fn row(automaton: &Automaton, stepper: &Stepper) -> Value {
    let popped = match action(automaton, stepper) {
        LrAction::Reduce(production @ 1..) => automaton.sets.table.productions[production as usize].length(),
        _ => 0,
    };
    json!({
        "symbols": Value::from_iter(stepper.stack().take(ROW_SYMBOLS)),
        "states": Value::from_iter(stepper.states().iter().rev().take(ROW_SYMBOLS + 1).copied()),
        "popped": popped,
    })
}

pub fn describe(automaton: &Automaton, stepper: &Stepper) -> Value {
    let (sets, action) = (&automaton.sets, action(automaton, stepper));
    let mut items: Vec<_> = sets.items(top(stepper) as usize).enumerate().collect();
    let item_count = items.len();
    let is_used = uses(stepper, action);
    // Of a large state, the items that explain the step are the ones to keep.
    items.sort_by_cached_key(|(_, item)| !is_used(item));
    items.truncate(SHOWN);
    items.sort_by_key(|&(place, _)| place);
    let items = items.into_iter().map(|(_, item)| {
        let is_used = is_used(&item);
        json!([describe_item(item), is_used])
    });

    let goto = match action {
        LrAction::Reduce(production @ 1..) => {
            let production = &sets.table.productions[production as usize];
            stepper.states().iter().rev().nth(production.length()).map(|&from| {
                let left = format!("<{}>", sets.table.names[production.left as usize]);
                json!({ "from": from, "left": left, "to": sets.table.goto(from, production.left).state })
            })
        }
        _ => None,
    };
    json!({
        "states": Value::from_iter(stepper.states().iter().rev().take(SHOWN + 1).copied()),
        "items": Value::from_iter(items),
        "itemCount": item_count,
        "goto": goto,
    })
}

/// Whether an item calls for `action`.
fn uses(stepper: &Stepper, action: LrAction) -> impl Fn(&Item) -> bool {
    let lookahead = stepper.lookahead().map(|token| token.terminal().to_owned());
    move |item| match action {
        // Each start symbol has a root of its own, and all are accepted alike.
        LrAction::ACCEPT => item.next.is_none() && item.rule.is_none(),
        LrAction::Reduce(production) => item.next.is_none() && item.production == production as usize,
        _ => item.next.is_some() && item.next == lookahead,
    }
}
