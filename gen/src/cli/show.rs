//! The listings of `gen show`. They need only the tables, so a binary grammar gives the same ones.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Class, Definition, LrAction, Method, RuleId, Symbol, Tables, TerminalId};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::annotations::annotations;
use super::arguments::Listing;
use crate::analysis::sets::Sets;
use crate::methods::lr;
use crate::methods::lr::items::ItemSets;

/// A longer cell does not widen its column for the other rows.
const WIDEST_COLUMN: usize = 56;

pub fn listing(tables: &Tables, wanted: &Listing) -> String {
    let rules = wanted.rules.then(|| rules(tables));
    let sets = wanted.sets.then(|| sets(&tables.grammar));
    let table = wanted.table.then(|| table(tables.transducer().as_ref().unwrap_or(tables)));
    [rules, sets, table].into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .filter(|&width| width <= WIDEST_COLUMN)
            .max()
            .unwrap_or(0)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

fn rules(Tables { grammar, method, .. }: &Tables) -> String {
    let productions = matches!(method, Method::Lr(_)).then(|| lr::listing::as_grammar(grammar)).flatten();
    let grammar = productions.as_ref().unwrap_or(grammar);
    let levels: FxHashMap<_, _> = grammar.precedence.rules.iter().copied().collect();
    let row = |id: RuleId| {
        [
            grammar.named_rule_text(id)
                + &levels.get(&id).map_or(String::new(), |level| format!(" @prec(level.{level})")),
            grammar.rules[id].number.map_or(String::new(), |number| format!("# {number}")),
        ]
    };
    annotations(grammar, method).join("\n")
        + "\n\n"
        + &columns(&grammar.rule_ids().map(row).collect::<Vec<_>>())
}

/// In a listing the end of input comes last, and is `$` unless the author named it.
fn terminal_names(grammar: &Definition, terminals: impl Fn(TerminalId) -> bool) -> String {
    let name = |id: TerminalId| match &grammar.terminals[id].name {
        None if id == TerminalId::END => "$".into(),
        _ => grammar.terminal_name(id),
    };
    grammar
        .terminal_ids()
        .skip(1)
        .chain([TerminalId::END])
        .filter(|&id| terminals(id))
        .map(name)
        .collect::<Vec<_>>()
        .join(" ")
}

fn number(grammar: &Definition, rule: RuleId) -> String {
    grammar.rules[rule].number.map_or("-".into(), |number| number.to_string())
}

fn sets(grammar: &Definition) -> String {
    let sets = Sets::new(grammar);
    let set =
        |set: &FixedBitSet| format!("{{{}}}", terminal_names(grammar, |terminal| set[terminal.index()]));
    let mut symbols = vec![["nonterminal", "Empty", "First", "Follow"].map(String::from)];
    symbols.extend(grammar.nonterminal_ids().map(|id| {
        let empty = if sets.empty(&[Symbol::Nonterminal(id)]) { "yes" } else { "no" };
        [grammar.nonterminal_name(id), empty.into(), set(&sets.first[id]), set(&sets.follow[id])]
    }));
    let mut rules = vec![["number", "rule", "Predict"].map(String::from)];
    rules.extend(
        grammar
            .rule_ids()
            .map(|id| [number(grammar, id), grammar.rule_text(id), set(&sets.predict(grammar, id))]),
    );
    columns(&symbols) + "\n" + &columns(&rules)
}

/// A row per distinct cell rather than a grid, which for a real grammar fits no screen.
fn table(tables: &Tables) -> String {
    if let Some(sets) = tables.lr().and_then(|_| ItemSets::new(&tables.grammar)) {
        return lr_table(&tables.grammar, &sets);
    }
    let (grammar, table) = (&tables.grammar, tables.predictive());
    let mut rows = vec![["top", "lookahead", "number", "rule"].map(String::from)];
    for top in grammar.nonterminal_ids() {
        let mut add = |lookahead: String, rules: &[RuleId]| {
            for (index, &rule) in rules.iter().enumerate() {
                let [top, lookahead] = if index == 0 {
                    [grammar.nonterminal_name(top), lookahead.clone()]
                } else {
                    Default::default()
                };
                rows.push([top, lookahead, number(grammar, rule), grammar.regulated_rule_text(rule)]);
            }
        };
        for choice in &table.choices[top] {
            add(
                terminal_names(grammar, |terminal| table.choice(top, terminal) == Some(choice)),
                &choice.rules,
            );
        }
        add("(deep steps)".into(), &table.bearing[top]);
    }
    let note = if grammar.class == Class::Programmed {
        "\nIn a program, any labelled rule can be a deep step.\n"
    } else {
        ""
    };
    columns(&rows) + note
}

fn lr_table(grammar: &Definition, sets: &ItemSets) -> String {
    let mut rows = vec![["state", "on", "action"].map(String::from)];
    for state in 0..sets.table.states as usize {
        let actions: Vec<_> =
            grammar.terminal_ids().map(|terminal| sets.actions(state, terminal).first().copied()).collect();
        for action in BTreeSet::from_iter(actions.iter().copied().flatten()) {
            let text = match action {
                LrAction::Shift(next) => format!("shift to {next}"),
                LrAction::Reduce(production @ 1..) => {
                    format!("reduce by {}", sets.text(production as usize, None))
                }
                _ => "accept".into(),
            };
            rows.push([
                state.to_string(),
                terminal_names(grammar, |next| actions[next] == Some(action)),
                text,
            ]);
        }
        for left in sets.lefts() {
            let (name, next) = (&sets.table.names[left], sets.table.goto(state as u32, left as u32).state);
            rows.extend(
                (next != 0).then(|| [state.to_string(), format!("<{name}>"), format!("go to {next}")]),
            );
        }
    }
    columns(&rows)
}
