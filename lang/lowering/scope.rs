//! The variables of the function that is being lowered.

use syn::spanned::Spanned;

use super::{Result, refuse};
use crate::neutral::{Function, Program, Type};

pub struct Scope<'a> {
    pub program: &'a Program,
    pub function: &'a Function,
    /// Those that can be seen here, innermost last.
    pub visible: Vec<(String, Type)>,
    /// All that a `let` has declared so far.
    declared: Vec<String>,
    /// Whether a `break` here would be in a `match`, where some languages take it to leave that.
    pub is_in_match: bool,
}

impl<'a> Scope<'a> {
    pub fn new(program: &'a Program, function: &'a Function) -> Self {
        let mut visible = vec![("grammar".to_owned(), Type::Grammar)];
        if !function.owner.is_empty() {
            let target = Box::new(Type::Struct(function.owner.clone()));
            visible.push(("self".into(), Type::Reference { target, is_mutable: function.is_mutating }));
        }
        visible.extend(
            function.parameters.iter().map(|parameter| (parameter.name.clone(), parameter.ty.clone())),
        );
        Self { program, function, visible, declared: Vec::new(), is_in_match: false }
    }

    pub fn type_of(&self, name: &str) -> Option<&Type> {
        self.visible.iter().find(|(other, _)| other == name).map(|(_, ty)| ty)
    }

    /// For the variable of a loop, which the next loop may name again.
    pub fn show(&mut self, place: &impl Spanned, name: &str, ty: Type) -> Result<()> {
        let is_function = |function: &Function| function.owner.is_empty() && function.name == name;
        if self.type_of(name).is_some() || self.program.functions.iter().any(is_function) {
            return refuse(place, &format!("`{name}` hides another name"));
        }
        self.visible.push((name.into(), ty));
        Ok(())
    }

    /// Blocks merge when a flag is settled, and some languages have no block scope. So a name is declared once.
    pub fn declare(&mut self, place: &impl Spanned, name: &str, ty: Type) -> Result<()> {
        if self.declared.iter().any(|other| other == name) {
            return refuse(place, &format!("`{name}` is declared twice in this function"));
        }
        self.declared.push(name.into());
        self.show(place, name, ty)
    }
}
