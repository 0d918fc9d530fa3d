//! Collects the macros of a grammar, and checks each of them and each use once, as it is written.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::front_end::resolve::names::{is_in_broken_text, rules};
use crate::front_end::syntax::{Argument, Atom, Macro, Name, Operand, Output, Rule, Statement, Use};
use crate::support::diagnostics::Problems;
use crate::support::graphs::{component_numbers, components, reached};

pub struct Declared<'a> {
    pub written: &'a Macro,
    /// The place of each parameter in the list.
    pub parameters: FxHashMap<&'a str, usize>,
    is_recursive: bool,
}

#[derive(Default)]
pub struct Macros<'a> {
    list: Vec<Declared<'a>>,
    numbers: BTreeMap<&'a str, usize>,
}

impl<'a> Macros<'a> {
    pub fn declare(statements: &'a [Statement], problems: &mut Problems) -> Self {
        let mut macros = Self::default();
        for statement in statements {
            if let Statement::Macro(written) = statement {
                macros.add(written, problems);
            }
        }
        let bodies = macros.list.iter().map(|declared| &declared.written.rule);
        for used in bodies.chain(rules(statements).map(|(_, rule)| rule)).flat_map(Rule::uses) {
            macros.check_use(used, statements, problems);
        }
        macros.refuse_recursion(problems);
        if !problems.has_errors() {
            macros.warn_of_unused(statements, problems);
        }
        macros
    }

    /// `None` if the use has been reported as an error, or its macro has.
    pub fn of(&self, used: &Use) -> Option<&Declared<'a>> {
        let declared = &self.list[self.number(used)?];
        (!declared.is_recursive && declared.written.parameters.len() == used.arguments.len())
            .then_some(declared)
    }

    fn number(&self, used: &Use) -> Option<usize> {
        self.numbers.get(used.name.value.as_str()).copied()
    }

    fn add(&mut self, written: &'a Macro, problems: &mut Problems) {
        let Name { value: name, span } = written.name();
        if Output::is_name(name) {
            let error = problems.error(*span, format!("a macro cannot be called {name}"));
            error.note(format!("`@{name}(...)` has a meaning of its own")).help("choose another name");
            return;
        }
        if let Some(&number) = self.numbers.get(name.as_str()) {
            let first = self.list[number].written.name().span;
            // A file of macros may be included twice.
            if first != *span {
                let error = problems.error(*span, format!("the macro {name} is declared twice"));
                error.also(first, "also declared here");
            }
            return;
        }
        let mut parameters = FxHashMap::default();
        for (index, Name { value: parameter, span }) in written.parameters.iter().enumerate() {
            if Atom::word(parameter) == Atom::Empty {
                let error = problems.error(*span, format!("a parameter cannot be called {parameter}"));
                error.note("`e` and `ε` stand for the empty string");
            } else if let Some(first) = parameters.insert(parameter.as_str(), index) {
                let error =
                    problems.error(*span, format!("the macro {name} has two parameters called {parameter}"));
                error.also(written.parameters[first].span, "the other is here");
            }
        }
        self.numbers.insert(name, self.list.len());
        self.list.push(Declared { written, parameters, is_recursive: false });
    }

    fn check_use(&self, used: &Use, statements: &[Statement], problems: &mut Problems) {
        let Name { value: name, span } = &used.name;
        let Some(number) = self.number(used) else {
            if !is_in_broken_text(statements, name) {
                let known = Output::NAMES.into_iter().chain(self.numbers.keys().copied());
                let kind = if self.list.is_empty() { "action" } else { "action or macro" };
                let otherwise = format!(
                    "the actions are @emit, @push, @same and @discard; a macro is declared as `@Macro {name}(X) -> body`"
                );
                problems
                    .error(*span, format!("unknown {kind} @{name}"))
                    .suggest(name, known, |name| format!("@{name}"), otherwise)
                    .note("a field needs a space between its name and a `(`");
            }
            return;
        };
        let written = self.list[number].written;
        let (wanted, given) = (written.parameters.len(), used.arguments.len());
        if wanted == given {
            return;
        }
        let plural = if wanted == 1 { "" } else { "s" };
        let error =
            problems.error(*span, format!("@{name} takes {wanted} argument{plural}, but has {given}"));
        match written.parameters.get(given) {
            Some(missing) => error.also(missing.span, format!("nothing is given for {}", missing.value)),
            None => error
                .also(written.name().span, "declared here")
                .note("a comma in an argument is written \",\""),
        };
        let parameters = Vec::from_iter(written.parameters.iter().map(|parameter| parameter.value.as_str()));
        error.help(format!("write `@{name}({})`", parameters.join(", ")));
    }

    /// The declared macros that `rule` uses, each with its use.
    fn used_by(&self, rule: &'a Rule) -> impl Iterator<Item = (usize, &'a Use)> {
        rule.uses().filter_map(|used| Some((self.number(used)?, used)))
    }

    fn refuse_recursion(&mut self, problems: &mut Problems) {
        let uses = |number: usize| self.used_by(&self.list[number].written.rule);
        let edges = (0..self.list.len()).flat_map(|outer| uses(outer).map(move |(inner, _)| (outer, inner)));
        let cycles = components(self.list.len(), &Vec::from_iter(edges));
        let cycle_of = component_numbers(&cycles);
        let mut recursive: Vec<usize> = Vec::new();
        for members in &cycles {
            let Some(&first) = members.iter().min() else { continue };
            let Some((next, used)) = uses(first).find(|&(next, _)| cycle_of[next] == cycle_of[first]) else {
                continue;
            };
            let name = &self.list[first].written.name().value;
            let through =
                if next == first { String::new() } else { format!(", through {}", used.name.value) };
            problems
                .error(used.name.span, format!("the macro {name} uses itself{through}"))
                .help("a macro is copied to where it is used: to repeat, use `*` or a nonterminal");
            recursive.extend(members);
        }
        for number in recursive {
            self.list[number].is_recursive = true;
        }
    }

    fn warn_of_unused(&self, statements: &'a [Statement], problems: &mut Problems) {
        let used_by = |rule| self.used_by(rule).map(|(number, _)| number);
        let by_rules = rules(statements).flat_map(|(_, rule)| used_by(rule));
        let is_used =
            reached(self.list.len(), by_rules, |number: usize| used_by(&self.list[number].written.rule));
        for (Declared { written, .. }, is_used) in self.list.iter().zip(is_used) {
            let Name { value: name, span } = written.name();
            if !is_used {
                let warning = problems.warning(*span, format!("no rule uses the macro {name}"));
                warning.help(format!("use it as `@{name}(...)`, or remove it"));
            }
            let words = words(&written.rule);
            for parameter in written.parameters.iter().filter(|one| !words.contains(one.value.as_str())) {
                let message = format!("the macro {name} does not use its parameter {}", parameter.value);
                problems
                    .warning(parameter.span, message)
                    .help("write it in the body as a bare word, or remove it");
            }
        }
    }
}

/// The words of a body that could be parameters.
fn words(rule: &Rule) -> FxHashSet<&str> {
    let mut words = FxHashSet::default();
    for item in rule.items() {
        words.extend(item.pushes.iter().map(|stack| stack.value.as_str()));
        match &item.operand.value {
            Operand::Atom(Atom::Word(word)) => words.extend([word.as_str()]),
            Operand::Output(output) => {
                words.extend(output.arguments.iter().filter_map(|argument| match argument {
                    Argument::Word(word) | Argument::Read(_, word) => Some(word.value.as_str()),
                    Argument::Text(_) => None,
                }))
            }
            _ => {}
        }
    }
    words
}
