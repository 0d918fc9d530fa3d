//! The tables for regulated grammars.

use crate::parsers::predictive::program::{Item, Program};
use crate::parsers::regulation::explain;
use crate::parsers::regulation::guards::{Demand, Guard};
use crate::parsers::regulation::regulator::Steps;
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{Choice, Class, Control, Definition, IDLE_STEPS_PER_ENTRY, Limit, RuleId, Tables};

use super::numbers::item_number;

fn ids(rules: &[RuleId]) -> Vec<u32> {
    rules.iter().map(|rule| rule.0).collect()
}

/// Whether a rule that stands in the way can have a message of its own.
pub fn explains(grammar: &Definition) -> bool {
    grammar.class != Class::ContextFree && grammar.rules.iter().any(|rule| rule.explanation.is_some())
}

pub fn write_regulation(sink: &mut impl TableSink, tables: &Tables, program: &Program, choices: &[&Choice]) {
    let steps = Steps::new(&tables.grammar);
    write_form(sink, &tables.grammar, program);
    write_steps(sink, tables, &steps, choices);
    write_guards(sink, &tables.grammar, &steps);
    if explains(&tables.grammar) {
        let own_words = |rule| explain::own_words(&tables.grammar, rule).unwrap_or_default().into();
        let doc = "By rule: the author's message for when it stands in the way, or nothing.";
        sink.texts("rule_explanations", doc, tables.grammar.rule_ids().map(own_words));
    }
    if tables.grammar.class == Class::Programmed {
        write_program(sink, &tables.grammar);
    }
}

fn write_form(sink: &mut impl TableSink, grammar: &Definition, program: &Program) {
    let [resume, code] = [Item::Resume, Item::Code(0)].map(|item| item_number(grammar, item) as usize);
    sink.constant("item_resume", "The item that ends draining. Items below it are nonterminals.", resume);
    sink.constant("item_code", "Added to an address, gives the item that runs the code there.", code);
    sink.constant("drain_address", "The address of the drain op.", Program::DRAIN as usize);
    let item = |&item: &Item| item_number(grammar, item);
    let start = sink.list(program.root.rest.iter().map(item));
    sink.constant("start_rest", "The list of items that a parse starts with.", start);
    let rests = program.rules.iter().map(|rule| rule.rest.iter().map(item));
    sink.list_table(
        "rule_rest",
        "By rule: the list of items for its body from the first tracked nonterminal on.",
        rests,
    );
    let silent = program.rules.iter().map(|rule| rule.silent.into());
    sink.table("rule_silent", "By rule: 1 if it needs no reach op unless it is marked.", silent);
}

fn write_steps(sink: &mut impl TableSink, tables: &Tables, steps: &Steps, choices: &[&Choice]) {
    let grammar = &tables.grammar;
    sink.constant(
        "idle_steps",
        "How many steps in a row may consume nothing.",
        grammar.limits.get(Limit::Idle),
    );
    sink.constant(
        "idle_steps_per_item",
        "How many more may, for each item in the form and on the stack.",
        IDLE_STEPS_PER_ENTRY,
    );
    sink.list_table(
        "choice_rules",
        "By choice: the list of rules that predict its lookahead.",
        choices.iter().map(|choice| ids(&choice.rules)),
    );
    let preferred = choices.iter().map(|choice| if choice.greedy { choice.consuming } else { 0 });
    sink.table(
        "choice_preferred",
        "By choice: how many of its first rules, if one is possible, hide the rest.",
        preferred,
    );
    let deep = grammar.nonterminal_ids().map(|top| ids(steps.deep(tables.predictive(), top)));
    sink.list_table("deep_steps", "By nonterminal: the list of steps to try when it has no near one.", deep);
    let rules = grammar.rule_ids().map(|step| grammar.step(step).map(|entry| entry.rule.0));
    sink.list_table(
        "step_rules",
        "By rule: the list of rules that the step which starts with it applies.",
        rules,
    );
    sink.texts(
        "rule_names",
        "By rule: its label or number in messages.",
        grammar.rule_ids().map(|rule| grammar.rule_name(rule)),
    );
    let reason = |rule: RuleId| match grammar.rules[rule].control {
        Control::Free => String::new(),
        _ => explain::already_applied(grammar, rule),
    };
    sink.texts(
        "forced_reasons",
        "By rule: the note for input that it rules out, having been applied deep.",
        grammar.rule_ids().map(reason),
    );
}

fn write_guards(sink: &mut impl TableSink, grammar: &Definition, steps: &Steps) {
    let all: Vec<(RuleId, &Guard)> = grammar
        .rule_ids()
        .flat_map(|step| steps.guards[step].iter().map(move |guard| (step, guard)))
        .collect();
    let guards = || all.iter().map(|&(_, guard)| guard);
    let ranges = steps.guards.iter().scan(0, |next, guards| {
        let first = std::mem::replace(next, *next + guards.len() as u32);
        Some(first..*next)
    });
    sink.list_table("step_guards", "By rule: the list of guards that its step must pass, in order.", ranges);
    sink.table(
        "guard_symbol",
        "By guard: the nonterminal whose occurrences it counts.",
        guards().map(|guard| guard.nonterminal.0),
    );
    sink.table(
        "guard_added",
        "By guard: occurrences that the step has added by then.",
        guards().map(|guard| guard.offset.max(0) as u32),
    );
    sink.table(
        "guard_removed",
        "By guard: occurrences that the step has removed by then.",
        guards().map(|guard| (-guard.offset).max(0) as u32),
    );
    let terms = guards().map(|guard| {
        guard.optional_offsets.iter().flat_map(|&(earlier, change)| [earlier as u32, (change + 1) as u32])
    });
    sink.list_table(
        "guard_terms",
        "By guard: a list of pairs (i, n). If the i-th guard of the step found its symbol, count n - 1 more.",
        terms,
    );
    let refuses = |demand: Demand| demand.presence().map_or(2, |must_occur| u32::from(!must_occur));
    sink.table(
        "guard_refuses",
        "By guard: it fails if its symbol is absent (0), present (1), or never (2).",
        guards().map(|guard| refuses(guard.demand)),
    );
    sink.texts(
        "guard_reasons",
        "By guard: the note for its failure.",
        all.iter().map(|&(step, guard)| explain::failed_guard(grammar, step, guard)),
    );
}

fn write_program(sink: &mut impl TableSink, grammar: &Definition) {
    let fields = || {
        grammar.rules.iter().map(|rule| match &rule.control {
            Control::Program { success, failure } => [ids(success), ids(failure)],
            _ => Default::default(),
        })
    };
    sink.table(
        "rule_labelled",
        "By rule: 1 if the program governs it.",
        grammar.rules.iter().map(|rule| rule.starts_regulated_step().into()),
    );
    sink.list_table(
        "rule_success",
        "By rule: the list of rules to try after it. An empty list allows any.",
        fields().map(|[success, _]| success),
    );
    sink.list_table(
        "rule_failure",
        "By rule: the list of rules to try if its left side does not occur.",
        fields().map(|[_, failure]| failure),
    );
}
