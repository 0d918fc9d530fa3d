//! The LL table, whose cells may hold several rules, and the deep steps of each nonterminal.

use cfg5_gex::internal::tables::{
    Choice, Class, Definition, NonterminalId, PackedTable, PredictiveTable, RuleId, Symbol, TerminalId,
};
use rustc_hash::FxHashMap;

use crate::analysis::sets::{Sets, members};

pub fn build(grammar: &Definition, sets: &Sets) -> PredictiveTable {
    let columns = grammar.terminals.len() + 1;
    let mut dense = vec![0; grammar.nonterminals.len() * columns];
    let rows = grammar.rules_by_left().into_iter().zip(dense.chunks_mut(columns));
    let choices = rows.map(|(rules, row)| fill_row(grammar, sets, &rules, row)).collect();
    PredictiveTable {
        cells: PackedTable::pack(&dense, columns),
        choices,
        empty: grammar.nonterminal_ids().map(|symbol| sets.empty(&[Symbol::Nonterminal(symbol)])).collect(),
        bearing: bearing(grammar),
    }
}

/// Fills the row of the nonterminal that has `rules`, and returns its distinct cells.
fn fill_row(grammar: &Definition, sets: &Sets, rules: &[RuleId], row: &mut [u32]) -> Vec<Choice> {
    // Sorting puts each lookahead's rules together, those that consume it first.
    let mut predictions: Vec<(TerminalId, bool, RuleId)> = Vec::new();
    for &rule in rules {
        let first = sets.first_of(&grammar.rules[rule].body);
        predictions.extend(
            members(&sets.predict(grammar, rule)).map(|terminal| (terminal, !first[terminal.index()], rule)),
        );
    }
    predictions.sort();
    let mut choices: Vec<Choice> = Vec::new();
    let mut known = FxHashMap::default();
    let mut choice = Choice { rules: Vec::new(), consuming: 0, greedy: false };
    for cell in predictions.chunk_by(|one, other| one.0 == other.0) {
        let terminal = cell[0].0;
        choice.rules.clear();
        choice.rules.extend(cell.iter().map(|&(_, _, rule)| rule));
        choice.consuming = cell.partition_point(|&(_, by_follow, _)| !by_follow) as u32;
        choice.greedy =
            grammar.terminals[terminal].greedy && (1..cell.len()).contains(&(choice.consuming as usize));
        row[terminal.index()] = known.get(&choice).copied().unwrap_or_else(|| {
            choices.push(choice.clone());
            known.insert(choice.clone(), choices.len() as u32);
            choices.len() as u32
        });
    }
    choices
}

/// A step bears on X if it rewrites X, or adds or removes a nonterminal that matters: X, or one that
/// a step of X, or a step that bears on X, tests or rewrites.
fn bearing(grammar: &Definition) -> Vec<Vec<RuleId>> {
    let count = grammar.nonterminals.len();
    if matches!(grammar.class, Class::ContextFree | Class::Programmed) {
        return vec![Vec::new(); count];
    }
    let rules_of = |step: RuleId| grammar.step(step).map(|entry| &grammar.rules[entry.rule]);
    let (mut rewriting, mut changing) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for step in grammar.rule_ids().filter(|&step| grammar.rules[step].starts_regulated_step()) {
        for rule in rules_of(step) {
            rewriting[rule.left].push(step);
            for symbol in rule.nonterminals().chain([rule.left]).filter(|&symbol| rule.change(symbol) != 0) {
                changing[symbol].push(step);
            }
        }
    }
    let bearing_on = |top: NonterminalId| {
        if rewriting[top].is_empty() {
            return Vec::new();
        }
        let (mut bears, mut matters) = (vec![false; grammar.rules.len()], vec![false; count]);
        let mut pending = rewriting[top].clone();
        while let Some(step) = pending.pop() {
            if !std::mem::replace(&mut bears[step], true) {
                for symbol in rules_of(step).flat_map(|rule| rule.tested().chain([rule.left])) {
                    if !std::mem::replace(&mut matters[symbol], true) {
                        pending.extend(&changing[symbol]);
                    }
                }
            }
        }
        grammar.rule_ids().filter(|&step| bears[step] && grammar.rules[step].left != top).collect()
    };
    grammar.nonterminal_ids().map(bearing_on).collect()
}
