//! Has an interface spell the runtime's code. Each construct is one tera component, named `spell.` and the
//! construct, which gets its parts already spelled.

macro_rules! parts {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name), Value::from($value))),*]
    };
}

mod expressions;
mod precedence;
mod statements;

use cfg5_lang::neutral::{Expression, ExpressionKind as Kind, Type};
use rustc_hash::FxHashMap;
use tera::{Context, Error, Tera, TeraResult, Value};

use super::data::Data;
use super::identifiers::Scope;
use crate::back_end::runtime::Selection;

pub struct Speller<'a> {
    tera: &'a Tera,
    names: Scope<'a>,
    runtime: &'a Selection,
    data: &'a Data,
    /// By component: the parts that it takes.
    parameters: FxHashMap<&'static str, Vec<String>>,
    types: FxHashMap<Type, String>,
    identifiers: FxHashMap<String, String>,
    /// Constants and fields, which recur too often to be rendered each time.
    simple: FxHashMap<Expression, String>,
}

type Parts = Vec<(&'static str, Value)>;

pub fn kind_of(ty: &Type) -> &'static str {
    match ty {
        Type::Unit | Type::Grammar => "nothing",
        Type::Bool => "bool",
        Type::U8 => "u8",
        Type::U32 => "u32",
        Type::U64 => "u64",
        Type::Usize => "usize",
        Type::Bytes => "bytes",
        Type::Array(_) => "array",
        Type::Struct(_) => "struct",
        Type::Record(_) => "record",
        Type::Reference { .. } => "reference",
        Type::Trait(_) => "trait",
    }
}

/// One word for a type, such as `Cell` or `ByteArray`.
pub fn name_of(ty: &Type) -> String {
    match ty.target() {
        Type::Array(element) => name_of(element) + "Array",
        Type::Struct(name) | Type::Record(name) | Type::Trait(name) => name.clone(),
        Type::Bool => "Flag".into(),
        Type::U8 => "Byte".into(),
        Type::U32 => "Word".into(),
        Type::U64 => "Count".into(),
        Type::Usize => "Index".into(),
        _ => String::new(),
    }
}

impl<'a> Speller<'a> {
    pub fn new(tera: &'a Tera, names: Scope<'a>, runtime: &'a Selection, data: &'a Data) -> Self {
        let (parameters, types, identifiers, simple) = Default::default();
        Self { tera, names, runtime, data, parameters, types, identifiers, simple }
    }

    /// A component takes just the parts that it wants.
    fn spell(&mut self, construct: &'static str, parts: Parts) -> TeraResult<String> {
        let component = ["spell.", construct].concat();
        if !self.parameters.contains_key(construct) {
            let missing = || Error::message(format!("the feature `runtime` needs a component `{component}`"));
            let definition = self.tera.get_component_definition(&component).ok_or_else(missing)?;
            let names = definition.args().iter().map(|parameter| parameter.name().to_owned());
            self.parameters.insert(construct, names.collect());
        }
        let wanted = &self.parameters[construct];
        let mut context = Context::new();
        for (name, value) in parts {
            if wanted.iter().any(|parameter| parameter == name) {
                context.insert_value(name, value);
            }
        }
        Ok(self.tera.render_component(&component, &context, None, false)?.trim().to_owned())
    }

    /// The name of a function, a field or a variable.
    pub fn identifier(&mut self, name: &str) -> String {
        self.identifiers.entry(name.to_owned()).or_insert_with(|| self.names.spell(name)).clone()
    }

    pub fn ty(&mut self, ty: &Type) -> TeraResult<String> {
        if let Some(known) = self.types.get(ty) {
            return Ok(known.clone());
        }
        let (inner, is_mutable) = match ty {
            Type::Array(element) => (self.ty(element)?, false),
            Type::Reference { target, is_mutable } => (self.ty(target)?, *is_mutable),
            _ => (String::new(), false),
        };
        let parts = parts![kind: kind_of(ty), name: name_of(ty), inner: inner, is_mutable: is_mutable];
        let spelled = self.spell("type", parts)?;
        self.types.insert(ty.clone(), spelled.clone());
        Ok(spelled)
    }

    /// What a field starts as.
    pub fn initial_value(&mut self, ty: &Type) -> TeraResult<String> {
        let kind = match ty {
            Type::Bool => Kind::Bool(false),
            Type::U8 | Type::U32 | Type::U64 | Type::Usize => Kind::Number { value: 0, is_hex: false },
            _ => Kind::New,
        };
        self.expression(&Expression::leaf(kind, ty.clone()))
    }
}
