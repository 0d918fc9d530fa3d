//! Finds the functions, types and constants that the entry points of a parser reach.

use std::collections::BTreeSet;

use cfg5_lang::neutral::{
    Constant, ExpressionKind as Kind, Function, Program, StatementKind, Struct, Type, visit_expressions,
    visit_statements,
};
use rustc_hash::FxHashMap;

use super::dead_code::variables_read;
use super::folding::{Facts, Folder, Key, key_of};

/// Every host has a task, though a parser may never ask for it.
const ALWAYS_NEEDED: &str = "TASK_CHECK";

/// The runtime of one parser.
pub struct Selection {
    pub constants: Vec<Constant>,
    /// Each comes after those that it contains.
    pub structs: Vec<Struct>,
    /// Each comes after the array that is its element.
    pub arrays: Vec<Type>,
    pub functions: Vec<Function>,
    pub primitives: Vec<Function>,
    /// The names of the grammar's constants, tables and texts that it reads.
    pub data: BTreeSet<String>,
    /// The functions that grow an array for some grammar. So an entry point's signature never changes.
    allocating: BTreeSet<Key>,
}

/// What some functions mention.
#[derive(Default)]
struct Uses {
    functions: BTreeSet<Key>,
    constants: BTreeSet<String>,
    data: BTreeSet<String>,
    fields: BTreeSet<Key>,
    types: Vec<Type>,
}

pub fn select(facts: &Facts) -> Selection {
    let Program { mut constants, structs, functions, mut primitives } = cfg5_lang::runtime();
    let allocating = allocating_functions(&functions);
    let order: Vec<_> =
        functions.iter().map(|function| (key_of(function), function.wanted_if.clone())).collect();
    let mut folder = Folder::new(facts, functions);
    let mut pending = Vec::new();
    for (key, condition) in &order {
        if condition.as_ref().is_some_and(|condition| folder.holds(condition)) {
            pending.push(key.clone());
        }
    }
    let mut uses = Uses::default();
    while let Some(key) = pending.pop() {
        if uses.functions.insert(key.clone())
            && let Some(function) = folder.function(&key)
        {
            uses.add(function);
            pending.extend(callees(function));
        }
    }
    // An interface may need any constant of a family, such as every kind of error.
    let used = uses.constants.iter().map(String::as_str).chain([ALWAYS_NEEDED]);
    let families: BTreeSet<_> = used.map(family).collect();
    constants.retain(|constant| families.contains(family(&constant.name)));
    primitives.retain(|primitive| uses.functions.contains(&key_of(primitive)));
    let reached = order.iter().filter(|(key, _)| uses.functions.contains(key));
    let functions = reached.filter_map(|(key, _)| folder.folded.remove(key)).collect();
    let (structs_used, arrays) = (Vec::new(), Vec::new());
    let mut selection = Selection {
        constants,
        structs: structs_used,
        arrays,
        functions,
        primitives,
        data: uses.data,
        allocating,
    };
    for ty in &uses.types {
        selection.add_type(ty, &structs, &uses.fields);
    }
    selection
}

/// The first word of a constant's name.
fn family(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}

fn callees(function: &Function) -> Vec<Key> {
    let mut callees = Vec::new();
    visit_expressions(&function.body, &mut |expression| {
        if let Kind::Call { owner, name } = &expression.kind {
            callees.push((owner.clone(), name.clone()));
        }
    });
    callees
}

/// Whether its own statements grow an array.
fn grows_array(function: &Function) -> bool {
    let mut grows = false;
    visit_statements(&function.body, &mut |statement| {
        grows |= matches!(
            statement.kind,
            StatementKind::Push
                | StatementKind::PushAll
                | StatementKind::Append
                | StatementKind::Fill
                | StatementKind::Reserve
        );
    });
    visit_expressions(&function.body, &mut |expression| grows |= expression.kind == Kind::Join);
    grows
}

fn allocating_functions(functions: &[Function]) -> BTreeSet<Key> {
    let mut callers: FxHashMap<Key, Vec<&Function>> = FxHashMap::default();
    for function in functions {
        for callee in callees(function) {
            callers.entry(callee).or_default().push(function);
        }
    }
    let mut pending: Vec<_> = functions.iter().filter(|function| grows_array(function)).map(key_of).collect();
    let mut allocating = BTreeSet::new();
    while let Some(key) = pending.pop() {
        pending.extend(callers.remove(&key).into_iter().flatten().map(key_of));
        allocating.insert(key);
    }
    allocating
}

impl Uses {
    fn add(&mut self, function: &Function) {
        if !function.owner.is_empty() {
            self.add_type(&Type::Struct(function.owner.clone()));
        }
        self.add_type(&function.returns);
        for parameter in &function.parameters {
            self.add_type(&parameter.ty);
        }
        visit_expressions(&function.body, &mut |expression| {
            self.add_type(&expression.ty);
            match &expression.kind {
                Kind::Constant(name) => {
                    self.constants.insert(name.clone());
                }
                Kind::GrammarConstant(name) | Kind::TableEntry(name) | Kind::TextEntry(name) => {
                    self.data.insert(name.clone());
                }
                Kind::Field(name) => {
                    if let Type::Struct(owner) = expression.operands[0].ty.target() {
                        self.fields.insert((owner.clone(), name.clone()));
                    }
                }
                _ => {}
            }
        });
    }

    fn add_type(&mut self, ty: &Type) {
        let needs_declaration = matches!(ty.target(), Type::Array(_) | Type::Struct(_) | Type::Record(_));
        if needs_declaration && !self.types.contains(ty) {
            self.types.push(ty.clone());
        }
    }
}

impl Selection {
    fn add_type(&mut self, ty: &Type, structs: &[Struct], fields: &BTreeSet<Key>) {
        match ty.target() {
            array @ Type::Array(element) if !self.arrays.contains(array) => {
                self.add_type(element, structs, fields);
                self.arrays.push(array.clone());
            }
            Type::Struct(name) | Type::Record(name)
                if self.structs.iter().all(|added| added.name != *name) =>
            {
                let whole = structs.iter().find(|declared| declared.name == *name).expect("it was lowered");
                let mut used = whole.clone();
                used.fields
                    .retain(|field| whole.is_record || fields.contains(&(name.clone(), field.name.clone())));
                // Some languages have no empty struct.
                if used.fields.is_empty() {
                    used.fields.push(whole.fields[0].clone());
                }
                for field in &used.fields {
                    self.add_type(&field.ty, structs, fields);
                }
                self.structs.push(used);
            }
            _ => {}
        }
    }

    /// Whether a function takes an allocator, in a language that passes one.
    pub fn allocates(&self, owner: &str, name: &str) -> bool {
        self.allocating.contains(&(owner.to_owned(), name.to_owned()))
    }

    /// The parameters that a function reads, with `self` and `allocator` if it reads those.
    pub fn names_read_by(&self, function: &Function) -> BTreeSet<String> {
        let mut read = variables_read(&function.body);
        if grows_array(function) || callees(function).iter().any(|callee| self.allocating.contains(callee)) {
            read.insert("allocator".into());
        }
        read
    }
}
