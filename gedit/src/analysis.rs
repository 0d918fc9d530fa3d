//! A checked grammar, and what the page shows of it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use cfg5_gen::inspect::{Analysis, Inspection, type_name};
use cfg5_gen::{EmitOptions, Language};
use cfg5_gex::Grammar;
use cfg5_gex::internal::tables::{
    Class, Definition, NonterminalId, PredictiveTable, RuleId, Target, TerminalId, TerminalKind,
};
use serde_json::{Value, json};

use crate::automata::figure::Figure;
use crate::automata::{self, Kind, LazyFigures};
use crate::excerpt::window;
use crate::lr::{Automaton, LazyAutomaton};
use crate::offsets::Offsets;
use crate::readings;
use crate::refusal::Refusal;

/// A grammar that can be run.
pub struct Parser {
    pub grammar: Grammar,
    pub definition: Definition,
    pub table: PredictiveTable,
    pub is_lr: bool,
    automaton: Arc<LazyAutomaton>,
}

impl Parser {
    /// The automaton that it runs, if its method is lr.
    pub fn automaton(&self) -> Result<Option<&Automaton>, Refusal> {
        self.is_lr.then(|| self.automaton.get(&self.definition)).transpose()
    }
}

pub struct Checked {
    inspection: Inspection,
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
    pub fn new(inspection: Inspection) -> Self {
        let automaton = Arc::<LazyAutomaton>::default();
        let parser =
            inspection.compiled.as_ref().zip(inspection.analysis.as_ref()).map(|(compiled, analysis)| {
                Arc::new(Parser {
                    grammar: compiled.to_grammar(),
                    definition: analysis.tables.grammar.clone(),
                    table: analysis.tables.predictive().clone(),
                    is_lr: analysis.tables.lr().is_some(),
                    automaton: automaton.clone(),
                })
            });
        Self { inspection, parser, figures: LazyFigures::default(), automaton }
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
        self.figures.get(kind, &self.analysis()?.tables, &self.automaton)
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
        let conflict = problems.iter().find(|problem| problem.example.as_deref() == Some(input));
        let spans = conflict.map_or(&[][..], |problem| &problem.spans);
        Ok(readings::describe(&analysis.readings(input, automaton, spans), grammar, input))
    }

    pub fn outline(&self, offsets: &Offsets) -> Value {
        self.analysis().map_or(Value::Null, |analysis| outline(analysis, offsets))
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

fn outline(analysis: &Analysis, offsets: &Offsets) -> Value {
    let grammar = &analysis.tables.grammar;
    let rule = |id: RuleId| {
        let (text, plain) = (grammar.regulated_rule_text(id), grammar.rule_text(id));
        json!({
            "number": grammar.rules[id].number,
            "regulation": text.strip_suffix(&plain).unwrap_or_default().trim_end_matches([':', ' ']),
            "text": plain,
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
        "start": grammar.nonterminal_name(grammar.start),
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
