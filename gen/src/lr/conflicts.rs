//! Explains LR conflicts in the author's rules, each with an input that reaches it.

use std::collections::{BTreeMap, HashMap, VecDeque};

use cfg5_gex::internal::tables::{NonterminalId, RuleId, Symbol, TerminalId};
use cfg5_gex::internal::text::listed;

use super::productions::{Element, Place};
use super::{Automaton, shift_index};
use crate::analysis::examples::spell;
use crate::diagnostics::{Diagnostic, Problems};
use crate::predictive::Subject;
use crate::syntax::strings::shown;

/// Later conflicts are still reported, but without an example, each of which costs a search.
const WITH_EXAMPLES: usize = 50;
const SHOWN_TOKENS: usize = 30;

pub struct Conflict {
    pub state: usize,
    pub terminal: TerminalId,
    pub production: usize,
    /// Another production, or `None` for a shift.
    pub other: Option<usize>,
}

/// One side of a conflict: a written rule ends, or goes on at a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    Accept,
    End(RuleId, RuleId),
    GoOn(Place),
}

struct Reporter<'a> {
    subject: Subject<'a>,
    automaton: &'a Automaton<'a>,
    /// The states and transitions that lead to each state. The first is on a shortest way.
    incoming: Vec<Vec<(usize, usize)>>,
}

pub fn report(subject: Subject, automaton: &Automaton, conflicts: &[Conflict], problems: &mut Problems) {
    let mut incoming = vec![Vec::new(); automaton.states.len()];
    for (from, state) in automaton.states.iter().enumerate() {
        state.next.iter().enumerate().for_each(|(transition, &next)| incoming[next].push((from, transition)));
    }
    let reporter = Reporter { subject, automaton, incoming };
    // Every shift that one production competes with is one mistake, as in a rule for several operators.
    let mut groups = BTreeMap::<_, Vec<&Conflict>>::new();
    for conflict in conflicts {
        let written = |production: usize| automaton.productions.list[production].written;
        groups.entry((written(conflict.production), conflict.other.map(written))).or_default().push(conflict);
    }
    for (index, group) in groups.values().enumerate() {
        let error = reporter.headline(group, problems);
        if index < WITH_EXAMPLES && !subject.has_mistakes {
            reporter.add_example(group[0], error);
        }
    }
}

impl Reporter<'_> {
    fn ways(&self, conflict: &Conflict) -> [Way; 2] {
        let Automaton { productions, cores, states, .. } = self.automaton;
        let end = |production: usize| {
            let production = &productions.list[production];
            production
                .written
                .zip(production.rule)
                .map_or(Way::Accept, |(written, last)| Way::End(written, last))
        };
        let shift = || {
            let core = &cores[states[conflict.state].core];
            let next = &cores[core.transitions[shift_index(core, conflict.terminal)?].core];
            let (production, dot) = next.kernel[0];
            Some(Way::GoOn(productions.list[production].body[dot - 1].1))
        };
        [end(conflict.production), conflict.other.map(end).or_else(shift).unwrap_or(Way::Accept)]
    }

    fn headline<'p>(&self, group: &[&Conflict], problems: &'p mut Problems) -> &'p mut Diagnostic {
        let Subject { grammar, origins, .. } = self.subject;
        let (mut terminals, ways): (Vec<_>, _) =
            (group.iter().map(|one| one.terminal).collect(), self.ways(group[0]));
        terminals.sort_unstable();
        terminals.dedup();
        let names: Vec<_> = terminals.iter().map(|&terminal| grammar.terminal_name(terminal)).collect();
        let next = grammar.terminal_name(group[0].terminal);
        let [(owner, span, one), (_, other_span, other)] = ways.map(|way| match way {
            Way::Accept => {
                (grammar.start, origins.nonterminals[grammar.start], "the input can end here".into())
            }
            Way::End(rule, _) => (
                grammar.rules[rule].left,
                origins.rules[rule].span,
                format!("this can end, and {next} can follow"),
            ),
            Way::GoOn((rule, _)) => {
                (grammar.rules[rule].left, origins.rules[rule].span, format!("this can go on with {next}"))
            }
        });
        let owner = grammar.nonterminal_name(grammar.written(owner));
        let message =
            format!("conflict in {owner}: two ways to go on when {} comes next", listed(&names, "or"));
        let error = problems.error(span, message).help(self.advice(ways, &next));
        if span == other_span {
            error.label(if one == other {
                "this can match in two ways".into()
            } else {
                format!("{one}, but {other}")
            })
        } else {
            error.label(one).also(other_span, other)
        }
    }

    fn advice(&self, ways: [Way; 2], next: &str) -> String {
        let rules = &self.subject.grammar.rules;
        let is_operator = |rule: RuleId| {
            let mut symbols = rules[rule].body.iter().filter(|symbol| !symbol.is_action());
            let own = Symbol::Nonterminal(rules[rule].left);
            symbols.clone().next() == Some(&own) && symbols.next_back() == Some(&own)
        };
        let greedy = format!("if taking {next} here is what you mean, write `@Greedy {next}`");
        match ways {
            [Way::End(ended, _), Way::GoOn((other, _))] if is_operator(ended) || is_operator(other) => {
                format!(
                    "declare the operators, loosest first, as in `@Left {next}` or `@Right {next}`; a rule takes the level of its last terminal, or of `@prec(Name)`"
                )
            }
            [_, Way::GoOn(_)] => greedy,
            _ => "let the input differ sooner or merge the two; `@Method general` takes the grammar as it is"
                .into(),
        }
    }

    fn add_example(&self, conflict: &Conflict, error: &mut Diagnostic) {
        let Subject { grammar, sets, samples, .. } = self.subject;
        let Some(form) = self.form_before(conflict) else { return };
        let mut word = Vec::new();
        spell(grammar, sets, &form, &mut word);
        word.push(conflict.terminal);
        error.example = Some(samples.input(grammar, &word));
        let input = shown(&samples.input(grammar, &word[word.len().saturating_sub(SHOWN_TOKENS)..]));
        error.note(match conflict.terminal {
            TerminalId::END => format!("it happens at the end of {input}"),
            _ => format!("it happens at the last token of {input}"),
        });
        let names = |symbols: &[Symbol]| {
            let symbols = symbols.iter().filter(|symbol| !symbol.is_action());
            symbols.map(|&symbol| grammar.symbol_name(symbol) + " ").collect::<String>()
        };
        let next = grammar.terminal_name(conflict.terminal);
        error.note(format!(
            "that reads as {}• {next}",
            names(&form[form.len().saturating_sub(SHOWN_TOKENS)..])
        ));
        for (way, which) in self.ways(conflict).into_iter().zip(["one", "the other"]) {
            error.note(match way {
                Way::Accept => format!("{which} way accepts it"),
                Way::End(rule, last) if rule == last => {
                    format!("{which} way ends {}", grammar.rule_text(rule))
                }
                Way::End(rule, last) => {
                    format!("{which} way ends {}, by {}", grammar.rule_text(rule), grammar.rule_text(last))
                }
                Way::GoOn((rule, dot)) => {
                    let (left, body) =
                        (grammar.nonterminal_name(grammar.rules[rule].left), &grammar.rules[rule].body);
                    format!(
                        "{which} way goes on in {left} -> {}• {}",
                        names(&body[..dot]),
                        names(&body[dot..]).trim_end()
                    )
                }
            });
        }
    }

    /// Symbols that lead to the conflict, and after which its terminal really can follow its production.
    fn form_before(&self, &Conflict { state, terminal, production, .. }: &Conflict) -> Option<Vec<Symbol>> {
        let Automaton { cores, states, .. } = self.automaton;
        let core = |state: usize| &cores[states[state].core];
        let goal = (state, core(state).reductions.iter().find(|reduction| reduction.0 == production)?.1);
        // Back along the flow of the lookahead, to where it arises.
        let (mut onward, mut pending) = (HashMap::from([(goal, None)]), VecDeque::from([goal]));
        let origin = loop {
            let here @ (state, slot) = pending.pop_front()?;
            if core(state).spontaneous[slot][terminal.index()] || here == (0, 0) {
                break here;
            }
            let inner =
                core(state).flows.iter().filter(|flow| flow.1 == slot).map(|flow| ((state, flow.0), None));
            let outer = self.incoming[state].iter().filter_map(|&(from, transition)| {
                let transition = &core(from).transitions[transition];
                Some(((from, *transition.sources.get(slot)?), Some(transition.element)))
            });
            for (earlier, element) in inner.chain(outer) {
                if states[earlier.0].lookaheads[earlier.1][terminal.index()] {
                    onward.entry(earlier).or_insert_with(|| {
                        pending.push_back(earlier);
                        Some((here, element))
                    });
                }
            }
        };
        let way_in =
            std::iter::successors(self.incoming[origin.0].first(), |&&(from, _)| self.incoming[from].first());
        let mut elements: Vec<_> =
            way_in.map(|&(from, transition)| core(from).transitions[transition].element).collect();
        elements.reverse();
        elements.extend(
            std::iter::successors(onward[&origin], |(next, _)| onward[next]).filter_map(|step| step.1),
        );
        Some(self.as_symbols(elements))
    }

    /// A nonterminal that the method added is replaced by one of its productions.
    fn as_symbols(&self, mut elements: Vec<Element>) -> Vec<Symbol> {
        let (productions, mut symbols) = (&self.automaton.productions, Vec::new());
        elements.reverse();
        while let Some(element) = elements.pop() {
            match element {
                Element::Terminal(terminal) => symbols.push(Symbol::Terminal(terminal)),
                Element::Nonterminal(own) if own < self.subject.grammar.nonterminals.len() => {
                    symbols.push(Symbol::Nonterminal(NonterminalId::new(own)))
                }
                Element::Nonterminal(added) => {
                    // The last of a loop's productions is the one that leaves it.
                    let production = productions.by_left[added].last().map(|&last| &productions.list[last]);
                    elements.extend(
                        production
                            .iter()
                            .flat_map(|production| production.body.iter().rev())
                            .map(|pair| pair.0),
                    );
                }
            }
        }
        symbols
    }
}
