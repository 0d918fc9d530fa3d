//! The tables of the predictive method.

use crate::parsers::predictive::program::{Op, Program};
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{Choice, Definition, Tables};
use cfg5_portable::parser::predictive::{
    OP_ACCEPT, OP_CALL, OP_DRAIN, OP_EXIT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_PUSH, OP_REACH, OP_RETURN,
};

use super::numbers::{ActionNumber, action_number};
use super::regulation::write_regulation;

const OPS: [(usize, &str, &str); 8] = [
    (OP_MATCH, "op_match", "Matches the terminal that is its operand."),
    (OP_EXPAND, "op_expand", "Expands a nonterminal and comes back."),
    (OP_EXPAND_LAST, "op_expand_last", "Expands a nonterminal, with nothing to come back to."),
    (OP_RETURN, "op_return", "Goes on at the address popped from the stack."),
    (OP_PUSH, "op_push", "Pushes the last token onto a user stack."),
    (OP_CALL, "op_call", "Calls a func."),
    (OP_EXIT, "op_exit", "Ends a numbered rule, then returns."),
    (OP_ACCEPT, "op_accept", "Accepts, if the input has ended."),
];
const REGULATED_OPS: [(usize, &str, &str); 2] = [
    (OP_REACH, "op_reach", "The parse has reached a rule that was applied deep in the form."),
    (OP_DRAIN, "op_drain", "Takes the next item from the form."),
];

fn encoded(grammar: &Definition, op: Op) -> u32 {
    let (opcode, operand) = match op {
        Op::Match(terminal) => (OP_MATCH, terminal.0),
        Op::Expand(nonterminal) => (OP_EXPAND, nonterminal.0),
        Op::ExpandLast(nonterminal) => (OP_EXPAND_LAST, nonterminal.0),
        Op::Return => (OP_RETURN, 0),
        Op::Act(action) => match action_number(grammar, action) {
            ActionNumber::Push(stack) => (OP_PUSH, stack),
            ActionNumber::Call(func) => (OP_CALL, func),
        },
        Op::Exit(rule) => (OP_EXIT, rule.0),
        Op::Accept => (OP_ACCEPT, 0),
        Op::Reach(rule) => (OP_REACH, rule.0),
        Op::Drain => (OP_DRAIN, 0),
    };
    operand << 4 | opcode as u32
}

pub fn write_sole_rules(sink: &mut impl TableSink, tables: &Tables) {
    let sole = |nonterminal| tables.predictive().sole_rule(nonterminal).map_or(0, |rule| rule.0 + 1);
    let doc = "By nonterminal: 1 more than its rule, if no lookahead would choose another; else 0.";
    sink.table("sole_rule", doc, tables.grammar.nonterminal_ids().map(sole));
}

pub fn write_predictive(sink: &mut impl TableSink, tables: &Tables) {
    let program = Program::new(&tables.grammar, tables.predictive());
    // Choice 0 stands for an empty cell, so that a cell and its row's base add up to the choice.
    let nothing = Choice { rules: Vec::new(), consuming: 0, greedy: false };
    let choices: Vec<_> =
        std::iter::once(&nothing).chain(tables.predictive().choices.iter().flatten()).collect();
    write_predictions(sink, tables, &choices);
    write_code(sink, &tables.grammar, &program);
    if program.regulated {
        write_regulation(sink, tables, &program, &choices);
    }
}

fn write_predictions(sink: &mut impl TableSink, tables: &Tables, choices: &[&Choice]) {
    let table = tables.predictive();
    sink.constant("nonterminal_count", "Nonterminals, synthetic ones too.", table.choices.len());
    sink.packed(
        "predict",
        "nonterminal",
        "For a lookahead: 0 if no rule predicts it, else its choice less the choice base.",
        &table.cells,
    );
    let bases =
        table.choices.iter().scan(0, |base, row| Some(std::mem::replace(base, *base + row.len() as u32)));
    sink.table("choice_base", "By nonterminal: what to add to a predict cell to get its choice.", bases);
    let first = choices.iter().map(|choice| choice.rules.first().map_or(0, |rule| rule.0));
    sink.table(
        "choice_rule",
        "By choice: its first rule, which without regulation is the one to apply.",
        first,
    );
    let consumes = choices.iter().map(|choice| u32::from(choice.consuming > 0));
    sink.table("choice_consumes", "By choice: 1 if its nonterminal can start with its lookahead.", consumes);
    sink.table(
        "can_be_empty",
        "By nonterminal: 1 if it derives the empty word.",
        table.empty.iter().map(|&empty| empty.into()),
    );
}

fn write_code(sink: &mut impl TableSink, grammar: &Definition, program: &Program) {
    for &(opcode, name, doc) in OPS.iter().chain(REGULATED_OPS.iter().filter(|_| program.regulated)) {
        sink.constant(name, doc, opcode);
    }
    sink.constant(
        "start_address",
        "Where a parse starts, with address 0, which accepts, on the stack.",
        program.root.lead as usize,
    );
    let words = program.code.iter().map(|&op| encoded(grammar, op));
    sink.table("code", "By address: 16 times an operand, plus an opcode.", words);
    let leads = program.rules.iter().map(|rule| rule.lead);
    sink.table(
        "rule_lead",
        "By rule: the address of its body. Its reach op is 1 before that, and its exit op 3.",
        leads,
    );
}
