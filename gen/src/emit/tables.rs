//! The scanner, the parse table and the regulation as named numbers, arrays and texts: the same
//! machine that `gex` runs, in terms that any language has.

use std::collections::HashMap;

use cfg5_gex::internal::guards::{Demand, Guard};
use cfg5_gex::internal::program::{Item, Op, Program};
use cfg5_gex::internal::regulator::Steps;
use cfg5_gex::internal::tables::{
    Accept, Choice, Class, Control, Definition, Method, PackedTable, RuleId, Tables, TerminalKind,
};
use cfg5_gex::internal::text::{NAMED_CHARACTERS, WIDE_CHARACTERS};
use cfg5_gex::internal::{IDLE_STEPS, IDLE_STEPS_PER_SYMBOL, explain};
use serde::Serialize;

use super::numbers::{ActionNumber, action_number, item_number};
use crate::direct::{Direct, Keywords};

/// Opcodes in order. The last two occur only with regulation.
const OPS: [(&str, &str); 10] = [
    ("op_match", "Matches the terminal that is its operand."),
    ("op_expand", "Expands a nonterminal and comes back."),
    ("op_expand_last", "Expands a nonterminal, with nothing to come back to."),
    ("op_return", "Goes on at the address popped from the stack."),
    ("op_push", "Pushes the last token onto a user stack."),
    ("op_call", "Calls a func."),
    ("op_exit", "Ends a numbered rule, then returns."),
    ("op_accept", "Accepts, if the input has ended."),
    ("op_reach", "The parse has reached a rule that was applied deep in the form."),
    ("op_drain", "Takes the next item from the form."),
];

#[derive(Default, Serialize)]
pub struct Data {
    constants: Vec<Constant>,
    tables: Vec<Table>,
    texts: Vec<Texts>,
    #[serde(skip)]
    lists: Lists,
}

#[derive(Serialize)]
struct Constant {
    name: String,
    doc: String,
    value: usize,
}

#[derive(Serialize)]
struct Table {
    name: String,
    doc: String,
    /// 8, 16 or 32: enough for each value, unsigned.
    bits: u32,
    values: Vec<u32>,
}

#[derive(Serialize)]
struct Texts {
    name: &'static str,
    doc: &'static str,
    values: Vec<String>,
}

/// Lists of any length in one array: each is its length and then its items, and is stored once.
#[derive(Default)]
struct Lists {
    values: Vec<u32>,
    known: HashMap<Vec<u32>, u32>,
}

impl Lists {
    fn add(&mut self, list: impl IntoIterator<Item = u32>) -> u32 {
        *self.known.entry(list.into_iter().collect()).or_insert_with_key(|list| {
            self.values.push(list.len() as u32);
            self.values.extend(list);
            (self.values.len() - list.len() - 1) as u32
        })
    }
}

fn ids(rules: &[RuleId]) -> Vec<u32> {
    rules.iter().map(|rule| rule.0).collect()
}

impl Data {
    pub fn new(tables: &Tables, direct: Option<&Direct>) -> Self {
        let mut data = Self::default();
        let program = Program::new(&tables.grammar, tables.predictive());
        // Choice 0 stands for an empty cell, so that a cell and its row's base add up to the choice.
        let nothing = Choice { rules: Vec::new(), consuming: 0, greedy: false };
        let choices: Vec<_> =
            std::iter::once(&nothing).chain(tables.predictive().choices.iter().flatten()).collect();
        data.add_scanner(tables);
        data.add_predictions(tables, &choices);
        data.add_rules(&tables.grammar, &program);
        data.add_wording(&tables.grammar);
        data.add_outputs(&tables.grammar);
        data.add_registers(&tables.grammar);
        if let Method::Lr(table) = &tables.method {
            data.add_lr(table);
        }
        if let Some(direct) = direct {
            data.add_direct(direct);
        }
        if program.regulated {
            let steps = Steps::new(&tables.grammar);
            data.add_form(&tables.grammar, &program);
            data.add_steps(tables, &steps, &choices);
            data.add_guards(&tables.grammar, &steps);
            if tables.grammar.class == Class::Programmed {
                data.add_program(&tables.grammar);
            }
            let lists = std::mem::take(&mut data.lists.values);
            data.table(
                "lists",
                "Every list, as its length and then its items. Other tables say where each starts.",
                lists,
            );
        }
        data
    }

    pub(super) fn constant(&mut self, name: &str, doc: &str, value: usize) {
        self.constants.push(Constant { name: name.into(), doc: doc.into(), value });
    }

    /// No table is empty, since some languages have no empty arrays.
    pub(super) fn table(&mut self, name: &str, doc: &str, values: impl IntoIterator<Item = u32>) {
        let mut values: Vec<_> = values.into_iter().collect();
        values.resize(values.len().max(1), 0);
        let bits = (values.iter().fold(1, |all, value| all | value).ilog2() + 1).next_power_of_two().max(8);
        self.tables.push(Table { name: name.into(), doc: doc.into(), bits, values });
    }

    fn list_table<L: IntoIterator<Item = u32>>(
        &mut self,
        name: &str,
        doc: &str,
        lists: impl Iterator<Item = L>,
    ) {
        let starts: Vec<_> = lists.map(|list| self.lists.add(list)).collect();
        self.table(name, doc, starts);
    }

    pub(super) fn texts(
        &mut self,
        name: &'static str,
        doc: &'static str,
        values: impl Iterator<Item = String>,
    ) {
        let mut values: Vec<_> = values.collect();
        values.resize(values.len().max(1), String::new());
        self.texts.push(Texts { name, doc, values });
    }

    pub(super) fn packed(&mut self, name: &str, row: &str, cells: &str, table: &PackedTable) {
        let shift = format!("A block of the {name} table has 2 to this power cells.");
        self.constant(&format!("{name}_shift"), &shift, table.shift as usize);
        self.constant(&format!("{name}_width"), &format!("Blocks per {row}."), table.blocks_per_row as usize);
        let blocks = format!("By {row} and block: where that block starts in the {name} cells.");
        self.table(&format!("{name}_blocks"), &blocks, table.blocks.iter().copied());
        self.table(&format!("{name}_cells"), cells, table.cells.iter().copied());
    }

    fn add_scanner(&mut self, Tables { grammar, scanner, .. }: &Tables) {
        let invalid = grammar.invalid_terminal().0;
        self.constant(
            "invalid",
            "Stands for text that is no token. Terminals are the numbers below it; 0 is the end of input.",
            invalid as usize,
        );
        self.constant("ignored", "Stands for text that the scanner skips.", invalid as usize + 1);
        self.table(
            "byte_class",
            "By byte: its column in the scan table.",
            scanner.classes.iter().map(|&class| class.into()),
        );
        self.packed(
            "scan",
            "scanner state",
            "The next scanner state. State 0 is dead, and state 1 is the start.",
            &scanner.transitions,
        );
        let accept = |accept: &Accept| match accept {
            Accept::Nothing => invalid,
            Accept::Ignored => invalid + 1,
            Accept::Token(terminal) => terminal.0,
        };
        self.table(
            "scan_accept",
            "By scanner state: the terminal that it accepts, or ignored, or invalid.",
            scanner.accepts.iter().map(accept),
        );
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

    fn add_rules(&mut self, grammar: &Definition, program: &Program) {
        for (opcode, (name, doc)) in OPS.iter().enumerate().take(if program.regulated { 10 } else { 8 }) {
            self.constant(name, doc, opcode);
        }
        self.constant(
            "start_address",
            "Where a parse starts, with address 0, which accepts, on the stack.",
            program.root.lead as usize,
        );
        let word = |op: &Op| match *op {
            Op::Match(terminal) => terminal.0 << 4,
            Op::Expand(nonterminal) => nonterminal.0 << 4 | 1,
            Op::ExpandLast(nonterminal) => nonterminal.0 << 4 | 2,
            Op::Return => 3,
            Op::Act(action) => match action_number(grammar, action) {
                ActionNumber::Push(stack) => stack << 4 | 4,
                ActionNumber::Call(func) => func << 4 | 5,
            },
            Op::Exit(rule) => rule.0 << 4 | 6,
            Op::Accept => 7,
            Op::Reach(rule) => rule.0 << 4 | 8,
            Op::Drain => 9,
        };
        self.table("code", "By address: 16 times an operand, plus an opcode.", program.code.iter().map(word));
        let leads = program.rules.iter().map(|rule| rule.lead);
        self.table(
            "rule_lead",
            "By rule: the address of its body. Its reach op is 1 before that, and its exit op 3.",
            leads,
        );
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
        let is_lexeme =
            grammar.terminals.iter().map(|terminal| matches!(terminal.kind, TerminalKind::Pattern(_)).into());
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

    fn add_direct(&mut self, direct: &Direct) {
        if !direct.byte_sets.is_empty() {
            self.table(
                "byte_sets",
                "For each eight sets of bytes, 256 masks: the sets that each byte is in.",
                direct.byte_sets.iter().copied(),
            );
        }
        let Some(Keywords { hash, slots, .. }) = &direct.keywords else { return };
        self.constant(
            "keyword_factor_low",
            "The low 31 bits of the factor that hashes keywords.",
            (hash.factor & 0x7fff_ffff) as usize,
        );
        self.constant("keyword_factor_high", "The 31 bits above those.", (hash.factor >> 31) as usize);
        self.constant("keyword_shift", "How far to shift a hash to get its slot.", 64 - hash.bits as usize);
        let texts = || slots.iter().map(|slot| slot.as_ref().map_or("", |(_, text)| text));
        let terminals = slots.iter().map(|slot| slot.as_ref().map_or(0, |(terminal, _)| terminal.0));
        self.table("keyword_terminal", "By slot: its keyword.", terminals);
        self.table(
            "keyword_length",
            "By slot: its length, or 0 if the slot is empty.",
            texts().map(|text| text.len() as u32),
        );
        let starts = texts().scan(0, |next, text| {
            Some(std::mem::replace(next, *next + text.len().next_multiple_of(8) as u32))
        });
        self.table("keyword_start", "By slot: where its text starts among the keyword bytes.", starts);
        let padded = texts().flat_map(|text| text.bytes().chain([0; 7]).take(text.len().next_multiple_of(8)));
        self.table(
            "keyword_bytes",
            "The keywords, each padded with zeros to a multiple of eight bytes.",
            padded.chain([0; 8]).map(u32::from),
        );
    }

    fn add_form(&mut self, grammar: &Definition, program: &Program) {
        let resume = grammar.nonterminals.len();
        self.constant("item_resume", "The item that ends draining. Items below it are nonterminals.", resume);
        self.constant(
            "item_code",
            "Added to an address, gives the item that runs the code there.",
            resume + 1,
        );
        self.constant("drain_address", "The address of the drain op.", Program::DRAIN as usize);
        let item = |&item: &Item| item_number(grammar, item);
        let start = self.lists.add(program.root.rest.iter().map(item));
        self.constant("start_rest", "The list of items that a parse starts with.", start as usize);
        let rests = program.rules.iter().map(|rule| rule.rest.iter().map(item));
        self.list_table(
            "rule_rest",
            "By rule: the list of items for its body from the first tracked nonterminal on.",
            rests,
        );
        let silent = program.rules.iter().map(|rule| rule.silent.into());
        self.table("rule_silent", "By rule: 1 if it needs no reach op unless it is marked.", silent);
    }

    fn add_steps(&mut self, tables: &Tables, steps: &Steps, choices: &[&Choice]) {
        let grammar = &tables.grammar;
        self.constant("idle_steps", "How many steps in a row may consume nothing.", IDLE_STEPS);
        self.constant(
            "idle_steps_per_item",
            "How many more may, for each item in the form and on the stack.",
            IDLE_STEPS_PER_SYMBOL,
        );
        self.list_table(
            "choice_rules",
            "By choice: the list of rules that predict its lookahead.",
            choices.iter().map(|choice| ids(&choice.rules)),
        );
        let preferred = choices.iter().map(|choice| if choice.greedy { choice.consuming } else { 0 });
        self.table(
            "choice_preferred",
            "By choice: how many of its first rules, if one is possible, hide the rest.",
            preferred,
        );
        let deep = grammar.nonterminal_ids().map(|top| ids(steps.deep(tables.predictive(), top)));
        self.list_table(
            "deep_steps",
            "By nonterminal: the list of steps to try when it has no near one.",
            deep,
        );
        let rules = grammar.rule_ids().map(|step| grammar.step(step).map(|entry| entry.rule.0));
        self.list_table(
            "step_rules",
            "By rule: the list of rules that the step which starts with it applies.",
            rules,
        );
        self.texts(
            "rule_names",
            "By rule: its label or number in messages.",
            grammar.rule_ids().map(|rule| grammar.rule_name(rule)),
        );
        let reason = |rule: RuleId| match grammar.rules[rule].control {
            Control::Free => String::new(),
            _ => explain::already_applied(grammar, rule),
        };
        self.texts(
            "forced_reasons",
            "By rule: the note for input that it rules out, having been applied deep.",
            grammar.rule_ids().map(reason),
        );
    }

    fn add_guards(&mut self, grammar: &Definition, steps: &Steps) {
        let all: Vec<(RuleId, &Guard)> = grammar
            .rule_ids()
            .flat_map(|step| steps.guards[step].iter().map(move |guard| (step, guard)))
            .collect();
        let guards = || all.iter().map(|&(_, guard)| guard);
        let ranges = steps.guards.iter().scan(0, |next, guards| {
            let first = std::mem::replace(next, *next + guards.len() as u32);
            Some(first..*next)
        });
        self.list_table(
            "step_guards",
            "By rule: the list of guards that its step must pass, in order.",
            ranges,
        );
        self.table(
            "guard_symbol",
            "By guard: the nonterminal whose occurrences it counts.",
            guards().map(|guard| guard.nonterminal.0),
        );
        self.table(
            "guard_added",
            "By guard: occurrences that the step has added by then.",
            guards().map(|guard| guard.offset.max(0) as u32),
        );
        self.table(
            "guard_removed",
            "By guard: occurrences that the step has removed by then.",
            guards().map(|guard| (-guard.offset).max(0) as u32),
        );
        let terms = guards().map(|guard| {
            guard.optional_offsets.iter().flat_map(|&(earlier, change)| [earlier as u32, (change + 1) as u32])
        });
        self.list_table("guard_terms", "By guard: a list of pairs (i, n). If the i-th guard of the step found its symbol, count n - 1 more.", terms);
        let refuses = |demand: Demand| demand.presence().map_or(2, |must_occur| u32::from(!must_occur));
        self.table(
            "guard_refuses",
            "By guard: it fails if its symbol is absent (0), present (1), or never (2).",
            guards().map(|guard| refuses(guard.demand)),
        );
        self.texts(
            "guard_reasons",
            "By guard: the note for its failure.",
            all.iter().map(|&(step, guard)| explain::failed_guard(grammar, step, guard)),
        );
    }

    fn add_program(&mut self, grammar: &Definition) {
        let fields = || {
            grammar.rules.iter().map(|rule| match &rule.control {
                Control::Program { success, failure } => [ids(success), ids(failure)],
                _ => Default::default(),
            })
        };
        self.table(
            "rule_labelled",
            "By rule: 1 if the program governs it.",
            grammar.rules.iter().map(|rule| rule.starts_regulated_step().into()),
        );
        self.list_table(
            "rule_success",
            "By rule: the list of rules to try after it. An empty list allows any.",
            fields().map(|[success, _]| success),
        );
        self.list_table(
            "rule_failure",
            "By rule: the list of rules to try if its left side does not occur.",
            fields().map(|[_, failure]| failure),
        );
    }
}
