//! Writes out the macros of one rule. Groups are copied from a queue, so nesting needs no recursion.

use super::declarations::{Declared, Macros};
use crate::front_end::syntax::{Argument, Atom, Group, Item, Name, Operand, Rule};
use crate::support::source::{Span, Spanned};

/// The body of the rule, or of one use of a macro.
struct Scope<'a> {
    groups: &'a [Group],
    call: Option<Call<'a>>,
}

struct Call<'a> {
    declared: &'a Declared<'a>,
    /// The scope in which the arguments are written, and their groups there.
    caller: usize,
    arguments: &'a [usize],
    /// The use in the rule itself that led here.
    outermost: Span,
}

/// A written group, in the scope that gives its parameters their meaning.
#[derive(Clone, Copy)]
struct Source {
    scope: usize,
    group: usize,
}

struct Expander<'a> {
    macros: &'a Macros<'a>,
    scopes: Vec<Scope<'a>>,
    /// What each group of the result is copied from.
    sources: Vec<Source>,
    budget: &'a mut usize,
}

/// `budget` is how many more bytes may be copied. `Err` has the use at which it ran out.
pub fn expand(rule: &Rule, macros: &Macros, budget: &mut usize) -> Result<Rule, Span> {
    let (scopes, sources) =
        (vec![Scope { groups: &rule.groups, call: None }], vec![Source { scope: 0, group: 0 }]);
    let mut expander = Expander { macros, scopes, sources, budget };
    let mut groups = Vec::new();
    while let Some(&source) = expander.sources.get(groups.len()) {
        let mut alternatives = Vec::new();
        for items in &expander.group(source).alternatives {
            let copies = items.iter().map(|item| expander.copy(item, source.scope));
            let copies = copies.collect::<Option<_>>();
            alternatives.push(copies.ok_or_else(|| expander.outermost_use().unwrap_or(rule.left.span))?);
        }
        groups.push(Group { alternatives });
    }
    Ok(Rule {
        label: rule.label.clone(),
        regulation: rule.regulation.clone(),
        left: rule.left.clone(),
        groups,
    })
}

/// The bytes that an item takes, without those of its groups, which count when they are copied.
fn size(item: &Item) -> usize {
    let whole = item.span.range().len();
    match item.operand.value {
        Operand::Group(_) | Operand::Use(_) => whole - item.operand.span.range().len() + "()".len(),
        Operand::Atom(_) | Operand::Output(_) => whole + " ".len(),
    }
}

impl<'a> Expander<'a> {
    fn group(&self, source: Source) -> &'a Group {
        &self.scopes[source.scope].groups[source.group]
    }

    /// The use that has led to the newest scope.
    fn outermost_use(&self) -> Option<Span> {
        Some(self.scopes.last()?.call.as_ref()?.outermost)
    }

    fn spend(&mut self, item: &Item) -> Option<()> {
        *self.budget = self.budget.checked_sub(size(item))?;
        Some(())
    }

    fn enqueue(&mut self, source: Source) -> Operand {
        self.sources.push(source);
        Operand::Group(self.sources.len() - 1)
    }

    /// The argument for `word`, if that is a parameter in `scope`.
    fn argument(&self, word: &str, scope: usize) -> Option<Source> {
        let call = self.scopes[scope].call.as_ref()?;
        Some(Source { scope: call.caller, group: call.arguments[*call.declared.parameters.get(word)?] })
    }

    /// The item of an argument that has just one, with no quantifier.
    fn sole_item(&self, argument: Source) -> Option<&'a Item> {
        let [items] = &self.group(argument).alternatives[..] else { return None };
        let [item] = &items[..] else { return None };
        item.quantifiers.is_empty().then_some(item)
    }

    /// `None` if the budget runs out.
    fn copy(&mut self, mut item: &'a Item, mut scope: usize) -> Option<Item> {
        self.spend(item)?;
        let (quantifiers, span) = (item.quantifiers.clone(), item.span);
        let (mut field, mut pushes) = (item.field.clone(), self.stacks(item, scope)?);
        // An argument of one symbol takes the parameter's place, so that `=>` and `@same` can follow it.
        let value = loop {
            let argument = match &item.operand.value {
                Operand::Atom(Atom::Word(word)) => self.argument(word, scope),
                _ => None,
            };
            let Some(argument) = argument else { break self.operand(&item.operand, scope)? };
            let Some(sole) = self.sole_item(argument) else { break self.enqueue(argument) };
            (item, scope) = (sole, argument.scope);
            self.spend(item)?;
            field = item.field.clone().or(field);
            pushes.splice(..0, self.stacks(item, scope)?);
        };
        Some(Item { operand: Spanned { value, span: item.operand.span }, quantifiers, pushes, field, span })
    }

    fn operand(&mut self, operand: &'a Spanned<Operand>, scope: usize) -> Option<Operand> {
        Some(match &operand.value {
            Operand::Atom(atom) => Operand::Atom(atom.clone()),
            &Operand::Group(group) => self.enqueue(Source { scope, group }),
            Operand::Use(used) => {
                let Some(declared) = self.macros.of(used) else { return Some(Operand::Atom(Atom::Broken)) };
                let outermost = self.scopes[scope].call.as_ref().map_or(operand.span, |call| call.outermost);
                let call = Call { declared, caller: scope, arguments: &used.arguments, outermost };
                self.scopes.push(Scope { groups: &declared.written.rule.groups, call: Some(call) });
                self.enqueue(Source { scope: self.scopes.len() - 1, group: 0 })
            }
            Operand::Output(output) => {
                let mut output = output.clone();
                for argument in &mut output.arguments {
                    match argument {
                        Argument::Word(word) => *argument = self.substitute(word, scope)?,
                        Argument::Read(_, stack) => *stack = self.stack(stack, scope)?,
                        Argument::Text(_) => {}
                    }
                }
                Operand::Output(output)
            }
        })
    }

    /// What a word stands for where no body can: in an action, or after `=>`. A parameter whose argument is
    /// more than a word or a literal stays as it is, for a later pass to refuse.
    fn substitute(&mut self, word: &Name, mut scope: usize) -> Option<Argument> {
        let mut word = word.clone();
        while let Some(argument) = self.argument(&word.value, scope) {
            let is_bare = |item: &&Item| item.span == item.operand.span;
            let Some(item) = self.sole_item(argument).filter(is_bare) else { break };
            self.spend(item)?;
            match &item.operand.value {
                Operand::Atom(Atom::Word(value)) => word = Name { value: value.clone(), span: item.span },
                Operand::Atom(
                    text @ (Atom::Character(_) | Atom::DoubleQuoted(_) | Atom::SingleQuoted(_)),
                ) => {
                    return Some(Argument::Text(Spanned { value: text.clone(), span: item.span }));
                }
                _ => break,
            }
            scope = argument.scope;
        }
        Some(Argument::Word(word))
    }

    fn stack(&mut self, stack: &Name, scope: usize) -> Option<Name> {
        Some(if let Argument::Word(word) = self.substitute(stack, scope)? { word } else { stack.clone() })
    }

    fn stacks(&mut self, item: &Item, scope: usize) -> Option<Vec<Name>> {
        item.pushes.iter().map(|stack| self.stack(stack, scope)).collect()
    }
}
