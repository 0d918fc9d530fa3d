//! All the tables of a parser: the same machine that `gex` runs.

use cfg5_gex::internal::program::{Op, Program};
use cfg5_gex::internal::runtime_tables::scanner::write_scanner;
use cfg5_gex::internal::runtime_tables::sink::TableSink;
use cfg5_gex::internal::tables::{Choice, Definition, Tables};
use cfg5_gex::internal::text::{NAMED_CHARACTERS, WIDE_CHARACTERS};
use cfg5_portable::parser::predictive::{
    OP_ACCEPT, OP_CALL, OP_DRAIN, OP_EXIT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_PUSH, OP_REACH, OP_RETURN,
};

use super::data::Data;
use crate::back_end::direct::Direct;
use crate::back_end::direct::numbers::{ActionNumber, action_number};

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

impl Data {
    pub fn new(tables: &Tables, direct: Option<&Direct>, runs_ahead: bool) -> Self {
        let mut data = Self::default();
        write_scanner(tables, &mut data);
        match tables.lr() {
            Some(table) => data.add_lr(&tables.grammar, table),
            None => data.add_predictive(tables),
        }
        data.add_rules(&tables.grammar);
        data.add_wording(&tables.grammar);
        data.add_outputs(&tables.grammar);
        data.add_registers(&tables.grammar);
        if let Some(direct) = direct {
            data.add_direct(direct);
        }
        if runs_ahead {
            data.for_running_ahead(|data| match tables.lr() {
                Some(table) => data.add_lr_certainties(&tables.grammar, table),
                None => data.add_sole_rules(tables),
            });
        }
        data
    }

    fn add_sole_rules(&mut self, tables: &Tables) {
        let sole = |nonterminal| tables.predictive().sole_rule(nonterminal).map_or(0, |rule| rule.0 + 1);
        let doc = "By nonterminal: 1 more than its rule, if no lookahead would choose another; else 0.";
        self.table("sole_rule", doc, tables.grammar.nonterminal_ids().map(sole));
    }

    fn add_predictive(&mut self, tables: &Tables) {
        let program = Program::new(&tables.grammar, tables.predictive());
        // Choice 0 stands for an empty cell, so that a cell and its row's base add up to the choice.
        let nothing = Choice { rules: Vec::new(), consuming: 0, greedy: false };
        let choices: Vec<_> =
            std::iter::once(&nothing).chain(tables.predictive().choices.iter().flatten()).collect();
        self.add_predictions(tables, &choices);
        self.add_code(&tables.grammar, &program);
        if program.regulated {
            self.add_regulation(tables, &program, &choices);
        }
    }

    fn add_predictions(&mut self, tables: &Tables, choices: &[&Choice]) {
        let table = tables.predictive();
        self.constant("nonterminal_count", "Nonterminals, synthetic ones too.", table.choices.len());
        self.packed(
            "predict",
            "nonterminal",
            "For a lookahead: 0 if no rule predicts it, else its choice less the choice base.",
            &table.cells,
        );
        let bases =
            table.choices.iter().scan(0, |base, row| Some(std::mem::replace(base, *base + row.len() as u32)));
        self.table("choice_base", "By nonterminal: what to add to a predict cell to get its choice.", bases);
        let first = choices.iter().map(|choice| choice.rules.first().map_or(0, |rule| rule.0));
        self.table(
            "choice_rule",
            "By choice: its first rule, which without regulation is the one to apply.",
            first,
        );
        let consumes = choices.iter().map(|choice| u32::from(choice.consuming > 0));
        self.table(
            "choice_consumes",
            "By choice: 1 if its nonterminal can start with its lookahead.",
            consumes,
        );
        self.table(
            "can_be_empty",
            "By nonterminal: 1 if it derives the empty word.",
            table.empty.iter().map(|&empty| empty.into()),
        );
    }

    fn add_code(&mut self, grammar: &Definition, program: &Program) {
        for &(opcode, name, doc) in OPS.iter().chain(REGULATED_OPS.iter().filter(|_| program.regulated)) {
            self.constant(name, doc, opcode);
        }
        self.constant(
            "start_address",
            "Where a parse starts, with address 0, which accepts, on the stack.",
            program.root.lead as usize,
        );
        let words = program.code.iter().map(|&op| encoded(grammar, op));
        self.table("code", "By address: 16 times an operand, plus an opcode.", words);
        let leads = program.rules.iter().map(|rule| rule.lead);
        self.table(
            "rule_lead",
            "By rule: the address of its body. Its reach op is 1 before that, and its exit op 3.",
            leads,
        );
    }

    fn add_rules(&mut self, grammar: &Definition) {
        // A transducer's rules make no tree.
        if grammar.rules.iter().any(|rule| rule.number.is_some()) {
            self.table("rule_left", "By rule: its left side.", grammar.rules.iter().map(|rule| rule.left.0));
            let names =
                grammar.nonterminal_ids().map(|id| grammar.nonterminals[grammar.written(id)].name.clone());
            self.texts("nonterminal_names", "By nonterminal: its name in trees.", names);
        }
        let numbers = grammar.rules.iter().map(|rule| rule.number.unwrap_or(0));
        self.table("rule_number", "By rule: the number that parses list, or 0 if it has none.", numbers);
    }

    fn add_wording(&mut self, grammar: &Definition) {
        let is_lexeme = grammar.terminals.iter().map(|terminal| terminal.kind.is_lexeme().into());
        self.table(
            "is_lexeme",
            "By terminal: 1 if it has a pattern, so that a message quotes its text.",
            is_lexeme,
        );
        self.texts(
            "terminal_names",
            "By terminal: its name in messages.",
            grammar.terminal_ids().map(|id| grammar.terminal_name(id)),
        );
        let brackets = grammar.terminals.iter().map(|terminal| terminal.bracket as u32);
        self.table(
            "terminal_bracket",
            "By terminal: 1 if it opens a bracket, 2 if it closes one, else 0.",
            brackets,
        );
        let ranks = grammar.terminal_ids().map(|id| grammar.rank(id));
        self.table(
            "terminal_rank",
            "By terminal: a list that is cut short keeps those of the lowest rank.",
            ranks,
        );
        let named = NAMED_CHARACTERS.iter();
        self.table(
            "named_characters",
            "Characters that cannot be seen or that look like others.",
            named.clone().map(|&(named, _)| named.into()),
        );
        self.texts(
            "character_names",
            "The name of each of the named characters.",
            named.map(|&(_, name)| name.into()),
        );
        let wide = WIDE_CHARACTERS.iter().flat_map(|&(first, last)| [first.into(), last.into()]);
        self.table(
            "wide_characters",
            "The first and last of each range of characters that take two columns.",
            wide,
        );
    }
}
