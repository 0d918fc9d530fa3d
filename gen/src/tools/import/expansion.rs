//! The rules that bison makes its table from, in the form that the LR method takes.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{
    self, Associativity, Bracket, Class, Control, Definition, Limits, Nonterminal, NonterminalId, Precedence,
    Rule, RuleId, Terminal, TerminalId, TerminalKind,
};

use super::levels::{LOOSEST, Levels, RuleLevel};
use super::yacc::{Fixity, Part, Symbol, Yacc};
use crate::methods::lr::bison::Settings;
use crate::support::source::Span;

pub struct Origin {
    pub span: Span,
    pub is_midrule: bool,
}

pub struct Expansion<'a> {
    pub grammar: Definition,
    pub settings: Settings,
    /// For each rule.
    pub origins: Vec<Origin>,
    /// For each terminal that an input can have.
    pub tokens: Vec<&'a Symbol>,
    ids: BTreeMap<&'a Symbol, tables::Symbol>,
}

impl<'a> Expansion<'a> {
    pub fn new(yacc: &'a Yacc) -> Self {
        let settings = Settings {
            merges_states: !yacc.options.splits_states,
            forks: yacc.options.is_glr(),
            rule_levels: Vec::new(),
            is_associative: Vec::new(),
            input_terminals: 0,
        };
        let mut expansion = Self {
            grammar: empty_grammar(),
            settings,
            origins: Vec::new(),
            tokens: Vec::new(),
            ids: BTreeMap::new(),
        };
        expansion.add_symbols(yacc);
        expansion.add_levels(yacc);
        expansion.add_rules(yacc);
        expansion.add_further_starts(yacc);
        expansion
    }

    fn add_symbols(&mut self, yacc: &'a Yacc) {
        let bodies = yacc.alternatives.iter().flat_map(|alternative| alternative.symbols());
        let starts = yacc.starts.iter().map(|start| &start.value);
        // The end of input is the first terminal, and the start symbol the first nonterminal.
        for symbol in yacc.end.iter().chain(starts).chain(&yacc.nonterminals).chain(bodies.map(|part| part.0))
        {
            if self.ids.contains_key(symbol) {
                continue;
            }
            let id = if yacc.is_token(symbol) {
                self.tokens.push(symbol);
                self.add_terminal()
            } else {
                tables::Symbol::Nonterminal(self.add_nonterminal())
            };
            self.ids.insert(symbol, id);
        }
        self.settings.input_terminals = self.tokens.len();
    }

    fn add_levels(&mut self, yacc: &Yacc) {
        self.grammar.precedence.levels.push((Associativity::Right, Vec::new()));
        self.settings.is_associative.push(false);
        for (fixity, tokens) in &yacc.levels {
            let associativity = match fixity {
                Fixity::Left => Associativity::Left,
                Fixity::Right | Fixity::Undeclared => Associativity::Right,
                Fixity::NonAssoc => Associativity::None,
            };
            let terminals = tokens.iter().filter_map(|token| match self.ids.get(&token.value) {
                Some(&tables::Symbol::Terminal(id)) => Some(id),
                _ => None,
            });
            self.grammar.precedence.levels.push((associativity, terminals.collect()));
            self.settings.is_associative.push(*fixity != Fixity::Undeclared);
        }
    }

    fn add_rules(&mut self, yacc: &Yacc) {
        let levels = Levels::new(yacc);
        for alternative in &yacc.alternatives {
            let mut body = Vec::new();
            for (index, part) in alternative.body.iter().enumerate() {
                if let Part::Symbol(symbol) = &part.value {
                    body.push(self.ids[symbol]);
                } else if alternative.is_midrule(index) {
                    let left = self.add_nonterminal();
                    self.add_rule(left, Vec::new(), None, Origin { span: part.span, is_midrule: true });
                    body.push(tables::Symbol::Nonterminal(left));
                }
            }
            let (bison_level, written_level) = match levels.of(alternative) {
                RuleLevel::Default(level) => (level, None),
                RuleLevel::Named(_, level) => (Some(level), Some(level)),
                RuleLevel::Withheld => (None, Some(LOOSEST)),
            };
            let rule = RuleId::new(self.grammar.rules.len());
            self.grammar.precedence.rules.extend(written_level.map(|level| (rule, level)));
            let tables::Symbol::Nonterminal(left) = self.ids[&alternative.left.value] else {
                unreachable!("a token with rules is an error")
            };
            self.add_rule(left, body, bison_level, Origin { span: alternative.span, is_midrule: false });
        }
    }

    /// LALR merges their states with those of the first. A terminal that no input has leads to each.
    fn add_further_starts(&mut self, yacc: &Yacc) {
        for start in &yacc.starts[1..] {
            let end = tables::Symbol::Terminal(TerminalId::END);
            let body = vec![self.add_terminal(), self.ids[&start.value], end];
            self.add_rule(self.grammar.start, body, None, Origin { span: start.span, is_midrule: false });
        }
    }

    fn add_terminal(&mut self) -> tables::Symbol {
        let id = TerminalId::new(self.grammar.terminals.len());
        self.grammar.terminals.push(Terminal {
            kind: if id == TerminalId::END {
                TerminalKind::End
            } else {
                TerminalKind::Pattern(String::new())
            },
            name: None,
            greedy: false,
            verbatim: false,
            bracket: Bracket::None,
            is_delimiter: false,
        });
        tables::Symbol::Terminal(id)
    }

    fn add_nonterminal(&mut self) -> NonterminalId {
        self.grammar.nonterminals.push(Nonterminal { name: String::new(), owner: None, trap: false });
        NonterminalId::new(self.grammar.nonterminals.len() - 1)
    }

    fn add_rule(
        &mut self,
        left: NonterminalId,
        body: Vec<tables::Symbol>,
        level: Option<u32>,
        origin: Origin,
    ) {
        let rule = Rule { left, body, number: None, label: None, control: Control::Free, explanation: None };
        self.grammar.rules.push(rule);
        self.settings.rule_levels.push(level);
        self.origins.push(origin);
    }
}

fn empty_grammar() -> Definition {
    Definition {
        class: Class::ContextFree,
        start: NonterminalId(0),
        other_starts: Vec::new(),
        terminals: Vec::new(),
        nonterminals: Vec::new(),
        rules: Vec::new(),
        ignored: Vec::new(),
        is_contextual: false,
        is_bytes: false,
        stacks: Vec::new(),
        funcs: Vec::new(),
        outputs: Vec::new(),
        registers: 0,
        method_is_written: true,
        precedence: Precedence::default(),
        limits: Limits::default(),
        names: Default::default(),
    }
}
