//! How the parts of a grammar are written in listings, traces and messages.

use std::fmt;

use super::{
    Action, Class, Control, Definition, Method, NonterminalId, Output, Part, Read, RuleId, Symbol, Target,
    TerminalId, TerminalKind,
};
use crate::tables::text::quoted;

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::ContextFree => "context-free",
            Self::Matrix => "matrix",
            Self::RandomContext => "random-context",
            Self::Programmed => "programmed",
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Predictive => "predictive",
            Self::Finite(_) => "finite",
            Self::General => "general",
            Self::Lr(_) => "lr",
        })
    }
}

impl Read {
    pub const ALL: [Self; 3] = [Self::Pop, Self::Take, Self::Top];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pop => "pop",
            Self::Take => "take",
            Self::Top => "top",
        }
    }
}

impl Definition {
    /// The author's name for a terminal, or its text in quotes.
    pub fn terminal_name(&self, terminal: TerminalId) -> String {
        let terminal = &self.terminals[terminal];
        match (&terminal.name, &terminal.kind) {
            (Some(name), _) => name.clone(),
            (None, TerminalKind::End) => "end of input".into(),
            (None, TerminalKind::Literal(text) | TerminalKind::Pattern(text)) => quoted(text),
            (None, TerminalKind::Fence(open, _) | TerminalKind::Nested(open, _)) => quoted(open),
        }
    }

    /// The written nonterminal that `nonterminal` is, or was made for.
    pub fn written(&self, nonterminal: NonterminalId) -> NonterminalId {
        self.nonterminals[nonterminal].owner.unwrap_or(nonterminal)
    }

    pub fn nonterminal_name(&self, nonterminal: NonterminalId) -> String {
        format!("<{}>", self.nonterminals[nonterminal].name)
    }

    pub fn symbol_name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_name(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminal_name(nonterminal),
            Symbol::Action(action) => self.action_text(action),
        }
    }

    pub fn action_text(&self, action: Action) -> String {
        match action {
            Action::Push(stack) => format!("=> {}", self.stacks[stack]),
            Action::Call(func) => format!("${}", self.funcs[func]),
            Action::Hold(register) => format!("(hold {register})"),
            Action::Release(register, stack) => format!("(held {register} => {})", self.stacks[stack]),
            Action::Output(output) => {
                let Output { target, parts, .. } = &self.outputs[output];
                let part = |part: &Part| match *part {
                    Part::Text(ref text) => quoted(text),
                    Part::Fresh => "fresh".into(),
                    Part::Read(read, stack) => format!("{}({})", read.name(), self.stacks[stack]),
                };
                let name = match target {
                    Target::Emit => "emit",
                    Target::Push(_) => "push",
                    Target::Same => "same",
                    Target::Discard => "discard",
                };
                let arguments: Vec<_> = (target.stack().into_iter())
                    .map(|stack| self.stacks[stack].clone())
                    .chain(parts.iter().map(part))
                    .collect();
                format!("@{name}({})", arguments.join(", "))
            }
        }
    }

    /// What follows the word "rule" in a message: `$label`, or the number.
    pub fn rule_name(&self, rule: RuleId) -> String {
        match (&self.rules[rule].label, self.rules[rule].number) {
            (Some(label), _) => format!("${label}"),
            (None, number) => number.map_or_else(String::new, |number| number.to_string()),
        }
    }

    /// `<A> -> body`, as valid cfg5.
    pub fn rule_text(&self, rule: RuleId) -> String {
        self.text_with_fields(rule, |_| None)
    }

    fn text_with_fields<'a>(&self, rule: RuleId, field: impl Fn(usize) -> Option<&'a str>) -> String {
        let rule = &self.rules[rule];
        let written = |(position, &symbol)| match field(position) {
            Some(field) => format!("{}@{field}", self.symbol_name(symbol)),
            None => self.symbol_name(symbol),
        };
        let body: Vec<_> = rule.body.iter().enumerate().map(written).collect();
        let body = if body.is_empty() { "e".into() } else { body.join(" ") };
        format!("{} -> {body}", self.nonterminal_name(rule.left))
    }

    /// The rule with its label and regulation, as valid cfg5.
    pub fn regulated_rule_text(&self, id: RuleId) -> String {
        self.control_text(id) + &self.rule_text(id)
    }

    /// The same with its fields and its `@node`.
    pub fn named_rule_text(&self, id: RuleId) -> String {
        let node = self.names.node(id).map_or_else(String::new, |name| format!(" @node({name})"));
        self.control_text(id) + &self.text_with_fields(id, |position| self.names.field(id, position)) + &node
    }

    /// What stands before the left side: the label and the regulation.
    fn control_text(&self, id: RuleId) -> String {
        let rule = &self.rules[id];
        let Some(label) = &rule.label else { return String::new() };
        let context = |symbols: &[NonterminalId]| {
            symbols.iter().map(|&symbol| self.nonterminal_name(symbol)).collect::<Vec<_>>().join(", ")
        };
        let field =
            |rules: &[RuleId]| rules.iter().map(|&rule| self.rule_name(rule)).collect::<Vec<_>>().join(", ");
        let regulation = match &rule.control {
            Control::Free | Control::OnlyInMatrices => String::new(),
            Control::Matrix(_) => (self.step(id))
                .map(|entry| {
                    let label = self.rules[entry.rule].label.as_deref().unwrap_or_default();
                    format!(", {label}{}", if entry.optional { "+" } else { "" })
                })
                .collect(),
            Control::Context { permitting, forbidding } => {
                format!(", ({}) | ({})", context(permitting), context(forbidding))
            }
            Control::Program { success, failure } => match (success.is_empty(), failure.is_empty()) {
                (true, true) => String::new(),
                (false, true) => format!(", {}", field(success)),
                (true, false) => format!(", | {}", field(failure)),
                (false, false) => format!(", {} | {}", field(success), field(failure)),
            },
        };
        format!("${label}{regulation}: ")
    }
}
