//! A checked grammar, and what the page shows of it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use cfg5_gen::inspect::{Analysis, FieldFinder, Inspection, type_name, with_sole_start};
use cfg5_gen::{EmitOptions, Language};
use cfg5_gex::Grammar;
use cfg5_gex::internal::tables::{
    Class, Definition, NonterminalId, PredictiveTable, RuleId, Tables, Target, TerminalId, TerminalKind,
};
use serde_json::{Value, json};

use crate::automata::figure::Figure;
use crate::automata::{self, Kind, LazyFigures};
use crate::excerpt::window;
use crate::lr::{Automaton, LazyAutomaton};
use crate::offsets::Offsets;
use crate::readings;
use crate::refusal::Refusal;
use crate::tree::Names;

/// A grammar that can be run.
pub struct Parser {
    pub grammar: Grammar,
    pub definition: Definition,
    pub table: PredictiveTable,
    pub is_lr: bool,
    fields: Option<FieldFinder>,
    /// By name, which is all that a token tells.
    terminals: HashMap<String, TerminalId>,
    automaton: Arc<LazyAutomaton>,
}

impl Parser {
    pub fn names(&self) -> Names<'_> {
        Names { definition: &self.definition, fields: self.fields.as_ref() }
    }

    pub fn terminal(&self, name: &str) -> TerminalId {
        self.terminals.get(name).copied().unwrap_or(TerminalId::END)
    }

    /// The automaton that it runs, if its method is lr.
    pub fn automaton(&self) -> Result<Option<&Automaton>, Refusal> {
        self.is_lr.then(|| self.automaton.get(&self.definition)).transpose()
    }
}

pub struct Checked {
    inspection: Inspection,
    /// The index of the start symbol that inputs are parsed from.
    start: usize,
    with_sole_start: OnceLock<Tables>,
    parser: Option<Arc<Parser>>,
    figures: LazyFigures,
    automaton: Arc<LazyAutomaton>,
}

pub fn has_errors() -> Refusal {
    Refusal::new(422, "the grammar has errors")
}

fn indices(terminals: Vec<TerminalId>) -> Value {
    terminals.into_iter().map(TerminalId::index).collect()
}

impl Checked {
    /// `start` is written `<name>`. If the grammar has no such start symbol, its first is taken.
    pub fn new(inspection: Inspection, start: Option<&str>) -> Self {
        let start = inspection.analysis.as_ref().and_then(|analysis| {
            start_names(&analysis.tables.grammar).position(|name| Some(name.as_str()) == start)
        });
        let start = start.unwrap_or(0);
        let automaton = Arc::<LazyAutomaton>::default();
        let parser =
            inspection.compiled.as_ref().zip(inspection.analysis.as_ref()).map(|(compiled, analysis)| {
                let (grammar, definition) = (compiled.to_grammar(), &analysis.tables.grammar);
                let chosen = grammar.starts().nth(start).and_then(|name| grammar.starting_at(name).ok());
                Arc::new(Parser {
                    grammar: chosen.unwrap_or(grammar),
                    definition: definition.clone(),
                    fields: FieldFinder::new(definition),
                    terminals: definition
                        .terminal_ids()
                        .map(|id| (definition.terminal_name(id), id))
                        .collect(),
                    table: analysis.tables.predictive().clone(),
                    is_lr: analysis.tables.lr().is_some(),
                    automaton: automaton.clone(),
                })
            });
        Self {
            inspection,
            start,
            with_sole_start: OnceLock::new(),
            parser,
            figures: LazyFigures::default(),
            automaton,
        }
    }

    pub fn analysis(&self) -> Result<&Analysis, Refusal> {
        self.inspection.analysis.as_ref().ok_or_else(has_errors)
    }

    pub fn parser(&self) -> Result<Arc<Parser>, Refusal> {
        self.parser.clone().ok_or_else(has_errors)
    }

    pub fn automaton(&self) -> Result<&Automaton, Refusal> {
        self.automaton.get(&self.analysis()?.tables.grammar)
    }

    pub fn figure(&self, kind: Kind) -> Result<Arc<Figure>, Refusal> {
        match kind {
            // The parser's automaton has the states of every start symbol.
            Kind::Lr => self.figures.get(kind, &self.analysis()?.tables, self.start, &self.automaton),
            _ => self.figures.get(kind, self.drawn_tables()?, 0, &self.automaton),
        }
    }

    /// The tables with no start symbol but the chosen one.
    pub fn drawn_tables(&self) -> Result<&Tables, Refusal> {
        let tables = &self.analysis()?.tables;
        if tables.grammar.other_starts.is_empty() {
            return Ok(tables);
        }
        Ok(self.with_sole_start.get_or_init(|| with_sole_start(tables, self.start)))
    }

    /// The trees of an input, though the grammar has conflicts. If it is the example of one, they show that one.
    pub fn readings(&self, input: &str) -> Result<Value, Refusal> {
        let analysis = self.analysis()?;
        let grammar = &analysis.tables.grammar;
        if grammar.class != Class::ContextFree {
            return Err(Refusal::new(422, "the grammar is regulated"));
        }
        let automaton = if analysis.is_for_lr() { Some(&self.automaton()?.sets) } else { None };
        let problems = &self.inspection.problems;
        let start = start_names(grammar).nth(self.start);
        let conflict = problems.iter().find(|problem| {
            problem.example.as_deref() == Some(input) && (problem.start.is_none() || problem.start == start)
        });
        let spans = conflict.map_or(&[][..], |problem| &problem.spans);
        Ok(readings::describe(&analysis.readings(input, self.start, automaton, spans), grammar, input))
    }

    pub fn outline(&self, offsets: &Offsets) -> Value {
        self.analysis().map_or(Value::Null, |analysis| outline(analysis, self.start, offsets))
    }

    pub fn sets(&self, rows: Range<usize>) -> Result<Value, Refusal> {
        let analysis = self.analysis()?;
        let row = |id| {
            json!([analysis.can_be_empty(id), indices(analysis.first(id)), indices(analysis.follow(id))])
        };
        Ok(window(rows, analysis.tables.grammar.nonterminals.len())
            .map(NonterminalId::new)
            .map(row)
            .collect())
    }

    pub fn predict(&self, rows: Range<usize>) -> Result<Value, Refusal> {
        let analysis = self.analysis()?;
        let rules = window(rows, analysis.tables.grammar.rules.len()).map(RuleId::new);
        Ok(rules.map(|rule| indices(analysis.predict(rule))).collect())
    }

    pub fn table(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Value, Refusal> {
        let tables = &self.analysis()?.tables;
        let columns = window(columns, tables.grammar.terminals.len());
        let cell = |row, column| {
            let choice = tables.predictive().choice(NonterminalId::new(row), TerminalId::new(column));
            Value::from_iter(choice.iter().flat_map(|choice| &choice.rules).map(|rule| rule.index()))
        };
        let row = |row| Value::from_iter(columns.clone().map(|column| cell(row, column)));
        Ok(window(rows, tables.grammar.nonterminals.len()).map(row).collect())
    }

    /// The files of a parser in a built-in language. Any other name would be read as a folder.
    pub fn emit(&self, language: &str, main: bool) -> Result<Value, Refusal> {
        let compiled = self.inspection.compiled.as_ref().ok_or_else(has_errors)?;
        if !cfg5_lang::INTERFACES.iter().any(|interface| interface.name == language) {
            return Err(Refusal::new(404, "there is no such built-in language"));
        }
        let language = Language::load(language).map_err(|error| Refusal::new(500, error))?;
        let name = type_name(compiled, &language).map_err(|error| Refusal::new(422, error))?;
        let path = Path::new(&name).with_extension(language.extension());
        let mut options = EmitOptions::default();
        (options.main, options.path) = (main, Some(path.clone()));
        let emitted = compiled.emit(&language, &options).map_err(|error| Refusal::new(422, error))?;
        let files = [(path, emitted.code)].into_iter().chain(emitted.companions);
        Ok(files.map(|(path, text)| json!({ "name": path.to_string_lossy(), "text": text })).collect())
    }
}

fn start_names(grammar: &Definition) -> impl Iterator<Item = String> {
    grammar.starts().map(|start| grammar.nonterminal_name(start))
}

fn outline(analysis: &Analysis, start: usize, offsets: &Offsets) -> Value {
    let grammar = &analysis.tables.grammar;
    let rule = |id: RuleId| {
        let (text, plain) = (grammar.regulated_rule_text(id), grammar.rule_text(id));
        let control = text.strip_suffix(&plain).unwrap_or_default();
        json!({
            "number": grammar.rules[id].number,
            "regulation": control.trim_end_matches([':', ' ']),
            "text": grammar.named_rule_text(id).strip_prefix(control).unwrap_or(&plain),
            "span": analysis.rule_span(id).map(|span| offsets.span(span)),
        })
    };
    let pattern = |kind: &TerminalKind| match kind {
        TerminalKind::Pattern(pattern) => Some(pattern.clone()),
        TerminalKind::Fence(open, close) => Some(format!("{open} … {close}")),
        TerminalKind::Nested(open, close) => Some(format!("{open} … {close}, nested")),
        TerminalKind::End | TerminalKind::Literal(_) => None,
    };
    let lexeme = |id: TerminalId| Some([grammar.terminal_name(id), pattern(&grammar.terminals[id].kind)?]);
    let written = grammar.nonterminals.iter().filter(|symbol| symbol.owner.is_none() && !symbol.trap);
    json!({
        "class": grammar.class.to_string(),
        "method": if analysis.is_for_lr() { "lr".into() } else { analysis.tables.method.to_string() },
        "translates": grammar.outputs.iter().any(|output| output.target == Target::Emit),
        "starts": Value::from_iter(start_names(grammar)),
    "start": start,
    "hasFields": !grammar.names.fields.is_empty(),
        "automata": automata::kinds(&analysis.tables),
        "stacks": grammar.stacks,
        "funcs": grammar.funcs,
        "ignored": Value::from_iter(grammar.ignored.iter().filter_map(|(_, kind)| pattern(kind))),
        "lexemes": Value::from_iter(grammar.terminal_ids().filter_map(lexeme)),
        "terminals": Value::from_iter(grammar.terminal_ids().map(|id| grammar.terminal_name(id))),
        "nonterminals": Value::from_iter(grammar.nonterminal_ids().map(|id| grammar.nonterminal_name(id))),
        "written": Value::from_iter(written.map(|symbol| symbol.name.as_str())),
        "rules": Value::from_iter(grammar.rule_ids().map(rule)),
    })
}
