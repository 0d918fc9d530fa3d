//! The two classic pushdown automata of a context-free grammar. An action is a symbol like any other.

use cfg5_gex::internal::pushdown::{Automaton, Parse, Transition};
use cfg5_gex::internal::tables::{Action, Definition, Rule, Symbol, TerminalId, TerminalKind};

use super::numbering::{Name, Numbering};

/// `None` stands for the mark at the bottom of the stack.
struct Symbols<'a>(&'a Definition, Numbering<Option<Symbol>>);

impl Symbols<'_> {
    fn number(&mut self, symbol: Symbol) -> usize {
        let grammar = self.0;
        self.1.number(Some(symbol), || match symbol {
            Symbol::Nonterminal(id) => Name::Bracketed(grammar.nonterminals[id].name.clone()),
            Symbol::Terminal(id) => match (&grammar.terminals[id].name, &grammar.terminals[id].kind) {
                (None, TerminalKind::Literal(text)) => Name::Plain(text.clone()),
                _ => Name::Plain(grammar.terminal_name(id)),
            },
            Symbol::Action(Action::Push(stack)) => Name::Plain(format!("push.{}", grammar.stacks[stack])),
            Symbol::Action(Action::Call(func)) => Name::Plain(format!("call.{}", grammar.funcs[func])),
            Symbol::Action(_) => Name::Plain("output".into()),
        })
    }

    fn numbers<'s>(&mut self, symbols: impl Iterator<Item = &'s Symbol>) -> Vec<usize> {
        symbols.map(|&symbol| self.number(symbol)).collect()
    }
}

pub(super) fn label(rule: &Rule) -> Option<String> {
    rule.number.map(|number| number.to_string())
}

/// Each once, in the order written.
fn distinct<'a>(symbols: impl Iterator<Item = &'a Symbol>) -> Vec<Symbol> {
    let mut seen = rustc_hash::FxHashSet::default();
    symbols.copied().filter(|&symbol| seen.insert(symbol)).collect()
}

fn terminal(symbol: Symbol) -> Option<TerminalId> {
    if let Symbol::Terminal(terminal) = symbol { Some(terminal) } else { None }
}

pub(super) fn action(symbol: Symbol) -> Option<Action> {
    if let Symbol::Action(action) = symbol { Some(action) } else { None }
}

/// Expands the nonterminal on top, compares a terminal with the input, or runs an action.
pub fn top_down(grammar: &Definition) -> Automaton {
    let mut symbols = Symbols(grammar, Numbering::new());
    let initial = vec![symbols.number(Symbol::Nonterminal(grammar.start))];
    let expand = |rule: &Rule| Transition {
        label: label(rule),
        pop: vec![symbols.number(Symbol::Nonterminal(rule.left))],
        push: symbols.numbers(rule.body.iter()),
        ..Transition::default()
    };
    let mut transitions: Vec<_> = grammar.rules.iter().map(expand).collect();
    let others = distinct(
        grammar.rules.iter().flat_map(|rule| &rule.body).filter(|symbol| symbol.nonterminal().is_none()),
    );
    transitions.extend(others.into_iter().map(|symbol| Transition {
        input: terminal(symbol),
        pop: vec![symbols.number(symbol)],
        actions: Vec::from_iter(action(symbol)),
        ..Transition::default()
    }));
    let (states, symbols) = (vec!["q".into()], symbols.1.list);
    Automaton {
        states,
        symbols,
        initial,
        needs_empty_stack: true,
        parse: Some(Parse::Left),
        transitions,
        ..Automaton::default()
    }
}

/// Shifts a terminal, or reduces a body. A reduction runs the actions at the end of its rule. Any other
/// action is run by a transition that pushes it, as if it were a nonterminal with an empty rule.
pub fn bottom_up(grammar: &Definition) -> Automaton {
    let mut symbols = Symbols(grammar, Numbering::new());
    let bottom = symbols.1.number(None, || Name::Plain("#".into()));
    let split =
        |rule: &'_ Rule| rule.body.iter().rposition(|symbol| !symbol.is_action()).map_or(0, |last| last + 1);
    let bodies = grammar.rules.iter().flat_map(|rule| &rule.body[..split(rule)]);
    let shift = |symbol| Transition {
        input: terminal(symbol),
        push: vec![symbols.number(symbol)],
        actions: Vec::from_iter(action(symbol)),
        ..Transition::default()
    };
    let mut transitions: Vec<_> =
        distinct(bodies.filter(|symbol| symbol.nonterminal().is_none())).into_iter().map(shift).collect();
    transitions.extend(grammar.rules.iter().map(|rule| Transition {
        label: label(rule),
        pop: symbols.numbers(rule.body[..split(rule)].iter().rev()),
        push: vec![symbols.number(Symbol::Nonterminal(rule.left))],
        actions: rule.body[split(rule)..].iter().copied().filter_map(action).collect(),
        ..Transition::default()
    }));
    let pop = vec![symbols.number(Symbol::Nonterminal(grammar.start)), bottom];
    transitions.push(Transition { pop, to: 1, ..Transition::default() });
    Automaton {
        states: vec!["q".into(), "r".into()],
        symbols: symbols.1.list,
        initial: vec![bottom],
        finals: vec![1],
        is_top_right: true,
        parse: Some(Parse::Right),
        transitions,
        ..Automaton::default()
    }
}
