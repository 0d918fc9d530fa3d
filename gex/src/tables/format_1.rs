//! The payload of format 1, and its migration. That format has one start symbol, no names for trees and no
//! scanner for ignored text. Only the types that have changed since are repeated here.

use bincode::Decode;

use super::{
    Class, Dfa, Limits, LrTable, Nonterminal, NonterminalId, Output, Precedence, PredictiveTable, Rule,
    Terminal, TerminalKind, TreeNames,
};

#[derive(Decode)]
pub struct Tables {
    grammar: Definition,
    scanner: Dfa,
    predictions: PredictiveTable,
    method: Method,
}

#[derive(Decode)]
enum Method {
    Predictive,
    Finite(Box<Definition>, PredictiveTable),
    General,
    Lr(Box<LrTable>),
}

#[derive(Decode)]
struct Definition {
    class: Class,
    start: NonterminalId,
    terminals: Vec<Terminal>,
    nonterminals: Vec<Nonterminal>,
    rules: Vec<Rule>,
    ignored: Vec<(Option<String>, TerminalKind)>,
    is_contextual: bool,
    is_bytes: bool,
    stacks: Vec<String>,
    funcs: Vec<String>,
    outputs: Vec<Output>,
    registers: u32,
    method_is_written: bool,
    precedence: Precedence,
    limits: Limits,
}

impl Tables {
    pub fn migrate(self) -> super::Tables {
        let method = match self.method {
            Method::Predictive => super::Method::Predictive,
            Method::Finite(grammar, predictions) => {
                super::Method::Finite(Box::new(super::Transducer { grammar: grammar.migrate(), predictions }))
            }
            Method::General => super::Method::General,
            Method::Lr(table) => super::Method::Lr(table),
        };
        super::Tables::new(self.grammar.migrate(), self.scanner, self.predictions, method)
    }
}

impl Definition {
    fn migrate(self) -> super::Definition {
        super::Definition {
            class: self.class,
            start: self.start,
            other_starts: Vec::new(),
            terminals: self.terminals,
            nonterminals: self.nonterminals,
            rules: self.rules,
            ignored: self.ignored,
            is_contextual: self.is_contextual,
            is_bytes: self.is_bytes,
            stacks: self.stacks,
            funcs: self.funcs,
            outputs: self.outputs,
            registers: self.registers,
            method_is_written: self.method_is_written,
            precedence: self.precedence,
            limits: self.limits,
            names: TreeNames::default(),
        }
    }
}
