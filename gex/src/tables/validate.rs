//! Checks tables that come from a file, so that every index in them can be trusted.

use super::{Accept, Class, Control, Definition, Dfa, PredictiveTable, Rule, RuleId, Symbol, Tables};
use super::{
    Action, LonePattern, LrAction, LrProduction, LrTable, Method, Output, Part, Precedence, TerminalId,
    TerminalKind, TreeNames,
};

/// Names the first part of `tables` that does not fit the rest.
pub fn validate(tables: &Tables) -> Result<(), &'static str> {
    let grammar = &tables.grammar;
    require(symbols_fit(grammar), "list of symbols")?;
    require(grammar.rules.iter().all(|rule| rule_fits(grammar, rule)), "list of rules")?;
    let has_patterns = !(grammar.is_contextual && tables.scanner.patterns.is_empty());
    require(has_patterns && scanner_fits(grammar, &tables.scanner), "scanner")?;
    require(ignored_scanner_fits(tables), "scanner for ignored text")?;
    require(names_fit(grammar), "list of names")?;
    require(grammar.outputs.iter().all(|output| output_fits(grammar, output)), "list of actions")?;
    require(table_fits(grammar, tables.predictive()), "parse table")?;
    let Precedence { levels, rules, .. } = &grammar.precedence;
    require(
        levels.iter().flat_map(|level| &level.1).all(|terminal| terminal.index() < grammar.terminals.len())
            && rules
                .iter()
                .all(|&(rule, level)| rule.index() < grammar.rules.len() && (level as usize) < levels.len()),
        "precedence",
    )?;
    if let Some(table) = tables.lr() {
        require(lr_fits(grammar, table), "LR table")?;
    }
    let follows_one_parse = matches!(tables.method, Method::Predictive | Method::Lr(_));
    require(follows_one_parse || !grammar.is_contextual, "method")?;
    // A transducer has no transducer of its own, so this goes one level down.
    let Some(transducer) = tables.transducer() else { return Ok(()) };
    let is_alike = transducer.grammar.terminals == grammar.terminals
        && transducer.grammar.other_starts.len() == grammar.other_starts.len()
        && grammar.class == Class::ContextFree;
    require(is_alike && validate(&transducer).is_ok(), "transducer")
}

fn lr_fits(grammar: &Definition, table: &LrTable) -> bool {
    let LrTable { actions, folds, gotos, edges, productions, .. } = table;
    let (states, invalid) = (table.states as usize, grammar.terminals.len());
    let cell_fits = |&cell: &u32| match LrAction::from_cell(cell) {
        LrAction::Error | LrAction::Refuse => true,
        LrAction::Shift(edge) => (edge as usize) < edges.len(),
        LrAction::Reduce(production) => (production as usize) < productions.len(),
    };
    let production_fits = |production: &LrProduction| {
        !production.gaps.is_empty() && production.rule.is_none_or(|rule| rule.index() < grammar.rules.len())
    };
    let gaps = productions.iter().flat_map(|production| &production.gaps);
    let mut written = gaps.chain(edges.iter().flat_map(|edge| &edge.actions)).flatten();
    grammar.class == Class::ContextFree
        && (grammar.starts().count() as u32..=table.states).contains(&table.plain_states)
        && [actions, folds].iter().all(|cells| cells.covers(states, invalid + 1))
        && (0..states).all(|state| actions.get(state, invalid) == 0 && folds.get(state, invalid) == 0)
        && gotos.covers(states, table.lefts())
        && actions.cells.iter().all(cell_fits)
        && folds.cells.iter().all(|&production| (production as usize) < productions.len())
        && gotos.cells.iter().all(|&edge| (edge as usize) < edges.len())
        && edges.iter().all(|edge| edge.state < table.states)
        && productions.iter().all(production_fits)
        && written.all(|&action| action_fits(grammar, action))
}

fn action_fits(grammar: &Definition, action: Action) -> bool {
    match action {
        Action::Push(stack) => stack.index() < grammar.stacks.len(),
        Action::Call(func) => func.index() < grammar.funcs.len(),
        Action::Output(output) => output.index() < grammar.outputs.len(),
        Action::Hold(register) => register < grammar.registers,
        Action::Release(register, stack) => {
            register < grammar.registers && stack.index() < grammar.stacks.len()
        }
    }
}

fn output_fits(grammar: &Definition, output: &Output) -> bool {
    let read = output
        .parts
        .iter()
        .filter_map(|part| if let Part::Read(_, stack) = *part { Some(stack) } else { None });
    read.chain(output.target.stack()).all(|stack| stack.index() < grammar.stacks.len())
}

fn require(holds: bool, part: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(part) }
}

fn symbols_fit(grammar: &Definition) -> bool {
    let count = grammar.nonterminals.len();
    grammar.terminals.first().is_some_and(|terminal| terminal.kind == TerminalKind::End)
        && grammar.starts().all(|start| start.index() < count)
        && grammar.registers as usize <= grammar.rules.len()
        && grammar.nonterminals.iter().filter_map(|symbol| symbol.owner).all(|owner| owner.index() < count)
}

fn rule_fits(grammar: &Definition, rule: &Rule) -> bool {
    let symbol_fits = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => terminal.index() < grammar.terminals.len(),
        Symbol::Nonterminal(nonterminal) => nonterminal.index() < grammar.nonterminals.len(),
        Symbol::Action(action) => action_fits(grammar, action),
    };
    let regulated =
        |rule: RuleId| grammar.rules.get(rule.index()).is_some_and(|rule| rule.control != Control::Free);
    let control_fits = match (&rule.control, grammar.class) {
        (Control::Free, _) | (Control::OnlyInMatrices, Class::Matrix) => true,
        (Control::Matrix(rest), Class::Matrix) => rest.iter().all(|entry| regulated(entry.rule)),
        (Control::Context { .. }, Class::RandomContext) => {
            rule.tested().map(Symbol::Nonterminal).all(symbol_fits)
        }
        (Control::Program { success, failure }, Class::Programmed) => {
            success.iter().chain(failure).copied().all(regulated)
        }
        _ => false,
    };
    control_fits && symbol_fits(Symbol::Nonterminal(rule.left)) && rule.body.iter().copied().all(symbol_fits)
}

fn scanner_fits(grammar: &Definition, dfa: &Dfa) -> bool {
    let states = dfa.accepts.len();
    let token_fits = |accept: &Accept| match *accept {
        Accept::Token(terminal) => terminal != TerminalId::END && terminal.index() < grammar.terminals.len(),
        Accept::Nothing | Accept::Ignored => true,
        Accept::Opening => !dfa.patterns.is_empty(),
    };
    let pattern_fits =
        |pattern: &LonePattern| (pattern.start as usize) < states && token_fits(&pattern.accept);
    dfa.classes.len() == 256
        && dfa.accepts.starts_with(&[Accept::Nothing, Accept::Nothing])
        && dfa.accepts.iter().all(token_fits)
        && dfa.patterns.iter().all(pattern_fits)
        && (dfa.word.max(dfa.preamble) as usize) < states
        && dfa.transitions.covers(states, dfa.class_count())
        && dfa.transitions.cells.iter().all(|&state| (state as usize) < states)
}

fn ignored_scanner_fits(tables: &Tables) -> bool {
    let Some(dfa) = &tables.ignored_scanner else { return tables.ignored_names.is_empty() };
    scanner_fits(&tables.grammar, dfa)
        && tables.ignored_names.len() == dfa.patterns.len()
        && dfa.patterns.iter().all(|pattern| pattern.accept == Accept::Ignored && !pattern.is_keyword)
        && !dfa.accepts.iter().any(|accept| matches!(accept, Accept::Token(_)))
}

/// The rules are known to fit.
fn names_fit(grammar: &Definition) -> bool {
    let TreeNames { nodes, fields } = &grammar.names;
    let rule = |rule: RuleId| grammar.rules.get(rule.index());
    let is_child =
        |(id, position): (RuleId, u32)| match rule(id).and_then(|rule| rule.body.get(position as usize)) {
            Some(Symbol::Terminal(_)) => true,
            Some(&Symbol::Nonterminal(symbol)) => grammar.nonterminals[symbol].owner.is_none(),
            Some(Symbol::Action(_)) | None => false,
        };
    nodes.is_sorted_by(|one, next| one.0 < next.0)
        && fields.is_sorted_by(|one, next| one.0 < next.0)
        && nodes.iter().all(|node| rule(node.0).is_some_and(|rule| rule.number.is_some()))
        && fields.iter().all(|field| is_child(field.0))
}

fn table_fits(grammar: &Definition, table: &PredictiveTable) -> bool {
    let count = grammar.nonterminals.len();
    let rule = |rule: &RuleId| grammar.rules.get(rule.index());
    [table.choices.len(), table.empty.len(), table.bearing.len()] == [count; 3]
        && table.cells.covers(count, grammar.terminals.len() + 1)
        && table.bearing.iter().flatten().all(|step| rule(step).is_some_and(Rule::starts_regulated_step))
        && grammar.nonterminal_ids().all(|left| {
            table.choice(left, grammar.invalid_terminal()).is_none()
                && table.cells.largest_in(left.index(), grammar.terminals.len() + 1) as usize
                    <= table.choices[left].len()
                && table.choices[left].iter().all(|choice| {
                    !choice.rules.is_empty()
                        && choice.consuming as usize <= choice.rules.len()
                        && choice.rules.iter().all(|id| rule(id).is_some_and(|rule| rule.left == left))
                })
        })
}
