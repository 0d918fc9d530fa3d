//! What templates read. `docs/interfaces.md` and `docs/tables.md` describe it, and users' interfaces depend on it.
//!
//! A template declares every table that it is given, and most compilers warn of an unused one. So a
//! table is present only if the parser needs it, and a new one comes only with a new feature.

use cfg5_gex::internal::FAR;
use cfg5_gex::internal::machine_tables::{compares, explains, machine_flags, write_recovery};
use cfg5_gex::internal::tables::{
    Class, DEEPEST_BRACKET, Definition, ENTRIES_PER_CELL, Limit, Limits, NonterminalId, Tables,
};
use serde::Serialize;
use tera::{Tera, TeraResult};

use super::api::EmitOptions;
use super::data::Data;
use super::identifiers::Scope;
use super::manifest::{Manifest, Names};
use super::runtime::Runtime;
use super::tree_data::{direct_tree_flags, has_empty_nodes};
use super::typed::TypedTree;
use crate::back_end::direct::{self, Allowance, Direct};
use crate::compiler::compiled::Compiled;
use crate::scanner::backing;

pub const VERSION: u32 = 1;
const LONGEST_FUNCTION: usize = 4_000;

#[derive(Serialize)]
pub struct Model {
    version: u32,
    pub name: String,
    package: Vec<String>,
    class: String,
    regulated: bool,
    programmed: bool,
    /// Whether there is any output; whether there is a `@push`; and whether a `@same` or `@discard`.
    translates: bool,
    computes: bool,
    compares: bool,
    /// Whether patterns may have to be tried alone, which they always are if the scanner is contextual.
    alone: bool,
    contextual: bool,
    /// Whether the scanner can go arbitrarily far beyond a match, and must take care to stay linear.
    backs_up: bool,
    /// Whether some text is ignored at the start of the input alone.
    preamble: bool,
    bytes: bool,
    explains: bool,
    /// Whether the tables are a transducer's, and so know no rules; and whether that holds tokens.
    finite: bool,
    holds: bool,
    /// Whether the machine is the LR one.
    lr: bool,
    /// Whether the parser can go on after an error, which takes the feature `recovery`.
    recovers: bool,
    main: bool,
    /// Whether that has actions to run before it waits for more input.
    runs_ahead: bool,
    /// The file name of the companion, if one is written.
    companion: Option<String>,
    /// What the interface must support.
    pub features: Vec<&'static str>,
    /// The start symbols, the default first.
    starts: Vec<Start>,
    terminals: Vec<Named>,
    stacks: Vec<Named>,
    funcs: Vec<Named>,
    direct: Option<Direct>,
    /// For an interface with the feature `runtime`.
    #[serde(skip_serializing_if = "Option::is_none")]
    runtime: Option<Runtime>,
    /// For an interface with the feature `typed-tree`.
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<TypedTree>,
    limits: Bounds,
    #[serde(flatten)]
    data: Data,
}

#[derive(Serialize)]
struct Named {
    /// As messages show it.
    name: String,
    identifier: String,
}

#[derive(Serialize)]
struct Start {
    /// Without the angle brackets.
    name: String,
    identifier: String,
    index: usize,
}

#[derive(Serialize)]
struct Bounds {
    stack: Bound,
    token: Bound,
    idle: Bound,
    entries_per_cell: usize,
    deepest_bracket: usize,
    far: usize,
}

#[derive(Serialize)]
struct Bound {
    value: usize,
    message: String,
    note: String,
}

impl Bounds {
    fn new(limits: &Limits) -> Self {
        let [stack, token, idle] = [Limit::Stack, Limit::Token, Limit::Idle].map(|limit| Bound {
            value: limits.get(limit),
            message: limits.message(limit),
            note: limits.advice(limit),
        });
        Self {
            stack,
            token,
            idle,
            entries_per_cell: ENTRIES_PER_CELL,
            deepest_bracket: DEEPEST_BRACKET,
            far: FAR,
        }
    }
}

fn starts(grammar: &Definition, names: &Names) -> Vec<Start> {
    let mut scope = Scope::of_suffixes("start", &names.start);
    let start = |(index, symbol): (usize, NonterminalId)| {
        let name = grammar.nonterminals[symbol].name.clone();
        Start { identifier: scope.declare(&name), name, index }
    };
    grammar.starts().enumerate().map(start).collect()
}

impl Model {
    pub fn new(
        compiled: &Compiled,
        manifest: &Manifest,
        options: &EmitOptions,
        name: String,
        tera: &Tera,
    ) -> TeraResult<Self> {
        let transducer = compiled.tables.transducer();
        let tables = transducer.as_ref().unwrap_or(&compiled.tables);
        let (grammar, output, names) = (&tables.grammar, &compiled.output, &manifest.names);
        let written = &compiled.tables.grammar;
        let declare = |mut scope: Scope, list: &[String]| {
            list.iter().map(|name| Named { name: name.clone(), identifier: scope.declare(name) }).collect()
        };
        let identifiers = Scope::new("token", &names.terminal, names).declare_terminals(&grammar.terminals);
        let terminals = grammar.terminal_ids().zip(identifiers);
        let package = Scope::new("package", &names.package, names);
        let companion = manifest.companion.as_ref().zip(options.path.as_ref());
        let is_lr = tables.lr().is_some();
        let is_direct = manifest.supports("direct");
        let longest = manifest.longest_function.unwrap_or(LONGEST_FUNCTION);
        let allowance = Allowance {
            longest,
            has_runtime: manifest.supports("runtime"),
            has_main: options.main,
            has_trees: transducer.is_none(),
            has_rule_marks: manifest.supports("rule-marks"),
        };
        let direct = is_direct.then(|| direct::build(tables, &compiled.patterns, allowance)).flatten();
        let compares = compares(grammar);
        let (translates, finite, preamble) =
            (!grammar.outputs.is_empty(), transducer.is_some(), tables.scanner.preamble != 0);
        let (programmed, explains) = (grammar.class == Class::Programmed, explains(grammar));
        let runs_ahead = options.main && grammar.has_actions();
        let needs = [
            ("matrix", grammar.class == Class::Matrix),
            ("random-context", grammar.class == Class::RandomContext),
            ("programmed", programmed),
            ("stacks", !grammar.stacks.is_empty()),
            ("funcs", !grammar.funcs.is_empty()),
            ("output", translates),
            ("finite", finite),
            ("lr", is_lr),
            ("contextual", grammar.is_contextual),
            ("fences", tables.scanner.patterns.iter().any(|pattern| pattern.closing.is_some())),
            ("preamble", preamble),
            ("bytes", grammar.is_bytes),
            ("same", compares),
            ("explain", explains),
            ("starts", !grammar.other_starts.is_empty()),
            ("main", options.main),
        ];
        let mut model = Self {
            version: manifest.model,
            name,
            package: output
                .package
                .iter()
                .flat_map(|parts| &parts.value)
                .map(|part| package.spell(part))
                .collect(),
            class: grammar.class.to_string(),
            regulated: grammar.class != Class::ContextFree,
            programmed,
            translates,
            computes: grammar.outputs.iter().any(|output| output.target.stack().is_some()),
            compares,
            alone: !tables.scanner.patterns.is_empty(),
            contextual: grammar.is_contextual,
            backs_up: backing::backs_up(&tables.scanner),
            limits: Bounds::new(&grammar.limits),
            preamble,
            bytes: grammar.is_bytes,
            explains,
            finite,
            holds: grammar.registers > 0,
            lr: is_lr,
            recovers: manifest.supports("runtime")
                && manifest.supports("recovery")
                && !finite
                && !options.no_recovery,
            main: options.main,
            runs_ahead,
            companion: companion.and_then(|(companion, path)| {
                Some(path.with_extension(&companion.extension).file_name()?.to_string_lossy().into_owned())
            }),
            features: needs
                .into_iter()
                .filter(|&(_, is_needed)| is_needed)
                .map(|(feature, _)| feature)
                .collect(),
            starts: starts(written, names),
            tree: (manifest.supports("typed-tree") && !finite).then(|| TypedTree::new(grammar, names)),
            terminals: terminals
                .map(|(id, identifier)| Named { name: grammar.terminal_name(id), identifier })
                .collect(),
            stacks: declare(Scope::new("stack", &names.stack, names), &grammar.stacks),
            funcs: declare(Scope::new("func", &names.func, names), &grammar.funcs),
            data: Data::new(tables, direct.as_ref(), runs_ahead),
            direct,
            runtime: None,
        };
        if manifest.supports("runtime") {
            let mut data = model.data.clone();
            data.add_for_runtime(tables, model.direct.as_mut());
            let start_names = model.starts.iter().map(|start| start.name.clone());
            data.texts("start_names", "By start symbol: its name.", start_names);
            if model.recovers {
                write_recovery(&mut data, tables);
            }
            let flags = [model.flags(tables), data.add_tree_reading(tables)].concat();
            model.runtime = Some(Runtime::new(tera, names, flags, data.finish(), model.direct.as_ref())?);
        }
        model.data = model.data.finish();
        Ok(model)
    }

    /// Those of the runtime's flags that are set.
    fn flags(&self, tables: &Tables) -> Vec<&'static str> {
        let flags = [
            ("backs_up", self.backs_up),
            ("finite", self.finite),
            ("has_starts", self.starts.len() > 1),
            ("direct", self.direct.is_some()),
            ("direct_waits", self.direct.is_some() && tables.lr().is_some_and(|table| table.waits())),
            ("has_rounds", self.direct.as_ref().is_some_and(|direct| !direct.rounds.is_empty())),
            ("has_empty_nodes", has_empty_nodes(&tables.grammar)),
            ("recovers", self.recovers),
            ("main", self.main),
            ("runs_ahead", self.runs_ahead),
        ];
        let for_trees = self.direct.iter().flat_map(direct_tree_flags);
        flags
            .into_iter()
            .chain(machine_flags(tables))
            .chain(for_trees)
            .filter(|&(_, is_set)| is_set)
            .map(|(flag, _)| flag)
            .collect()
    }
}
