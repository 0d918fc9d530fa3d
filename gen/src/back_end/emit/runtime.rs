//! `runtime` in the model: the declarations of a parser's runtime, with their types and code spelled.

use cfg5_lang::neutral::{self, Type};
use serde::Serialize;
use tera::{Tera, TeraResult};

use super::data::Data;
use super::identifiers::Scope;
use super::manifest::Names;
use super::spelling::{Speller, kind_of, name_of};
use crate::back_end::direct::Direct;
use crate::back_end::runtime::{Selection, select};

#[derive(Serialize)]
pub struct Runtime {
    /// The flags of the grammar that are set.
    flags: Vec<&'static str>,
    /// The runtime's own constants.
    definitions: Vec<Definition>,
    arrays: Vec<Array>,
    structs: Vec<Struct>,
    /// Those that are no methods.
    functions: Vec<Function>,
    host: Vec<Function>,
    system: Vec<Function>,
    /// The names of those two lists, and of the entry points, as the source has them.
    has: Vec<String>,
    /// The constants, tables and texts that are read.
    #[serde(flatten)]
    data: Data,
}

#[derive(Serialize)]
struct Definition {
    name: String,
    doc: Vec<String>,
    r#type: String,
    value: String,
}

#[derive(Serialize)]
struct Array {
    name: String,
    r#type: String,
    element: String,
    element_kind: &'static str,
}

#[derive(Serialize)]
struct Struct {
    name: String,
    doc: Vec<String>,
    r#type: String,
    is_record: bool,
    fields: Vec<Field>,
    methods: Vec<Function>,
}

#[derive(Serialize)]
struct Field {
    name: String,
    doc: Vec<String>,
    r#type: String,
    kind: &'static str,
    initial: String,
}

#[derive(Serialize)]
struct Function {
    name: String,
    owner: String,
    doc: Vec<String>,
    hint: String,
    is_entry_point: bool,
    is_mutating: bool,
    reads_receiver: bool,
    allocates: bool,
    reads_allocator: bool,
    parameters: Vec<Parameter>,
    returns: String,
    returns_kind: &'static str,
    statements: String,
}

#[derive(Serialize)]
struct Parameter {
    name: String,
    r#type: String,
    kind: &'static str,
    is_read: bool,
}

impl Runtime {
    /// `data` has all that any runtime could read.
    pub fn new(
        tera: &Tera,
        names: &Names,
        flags: Vec<&'static str>,
        mut data: Data,
        direct: Option<&Direct>,
    ) -> TeraResult<Self> {
        let selection = select(&data.facts(flags.clone()));
        data.keep_only(&selection.data);
        if let Some(direct) = direct {
            data.add_direct(direct);
        }
        let speller = Speller::new(tera, Scope::new("runtime", &names.runtime, names), &selection, &data);
        let mut writer = Writer { speller, selection: &selection };
        let entry_points = selection.functions.iter().filter(|function| function.wanted_if.is_some());
        Ok(Self {
            flags,
            definitions: writer.definitions()?,
            arrays: writer.arrays()?,
            structs: writer.structs()?,
            functions: writer.functions(&selection.functions, "")?,
            host: writer.functions(&selection.primitives, "Host")?,
            system: writer.functions(&selection.primitives, "System")?,
            has: entry_points.chain(&selection.primitives).map(|function| function.name.clone()).collect(),
            data,
        })
    }
}

struct Writer<'a> {
    speller: Speller<'a>,
    selection: &'a Selection,
}

impl Writer<'_> {
    fn definitions(&mut self) -> TeraResult<Vec<Definition>> {
        let mut definitions = Vec::new();
        for neutral::Constant { name, doc, value } in &self.selection.constants {
            let (r#type, value) = (self.speller.ty(&value.ty)?, self.speller.expression(value)?);
            definitions.push(Definition { name: name.clone(), doc: doc.clone(), r#type, value });
        }
        Ok(definitions)
    }

    fn arrays(&mut self) -> TeraResult<Vec<Array>> {
        let mut arrays = Vec::new();
        for array in &self.selection.arrays {
            let Type::Array(element) = array else { continue };
            arrays.push(Array {
                name: name_of(array),
                r#type: self.speller.ty(array)?,
                element: self.speller.ty(element)?,
                element_kind: kind_of(element),
            });
        }
        Ok(arrays)
    }

    fn structs(&mut self) -> TeraResult<Vec<Struct>> {
        let mut structs = Vec::new();
        for neutral::Struct { name, doc, is_record, fields } in &self.selection.structs {
            let ty = if *is_record { Type::Record(name.clone()) } else { Type::Struct(name.clone()) };
            structs.push(Struct {
                name: name.clone(),
                doc: doc.clone(),
                r#type: self.speller.ty(&ty)?,
                is_record: *is_record,
                fields: fields.iter().map(|field| self.field(field)).collect::<TeraResult<_>>()?,
                methods: self.functions(&self.selection.functions, name)?,
            });
        }
        Ok(structs)
    }

    fn field(&mut self, field: &neutral::Variable) -> TeraResult<Field> {
        Ok(Field {
            name: self.speller.identifier(&field.name),
            doc: field.doc.clone(),
            r#type: self.speller.ty(&field.ty)?,
            kind: kind_of(&field.ty),
            initial: self.speller.initial_value(&field.ty)?,
        })
    }

    fn functions(&mut self, all: &[neutral::Function], owner: &str) -> TeraResult<Vec<Function>> {
        all.iter()
            .filter(|function| function.owner == owner)
            .map(|function| self.function(function))
            .collect()
    }

    fn function(&mut self, function: &neutral::Function) -> TeraResult<Function> {
        let read = self.selection.names_read_by(function);
        let mut parameters = Vec::new();
        for parameter in &function.parameters {
            parameters.push(Parameter {
                name: self.speller.identifier(&parameter.name),
                r#type: self.speller.ty(&parameter.ty)?,
                kind: kind_of(&parameter.ty),
                is_read: read.contains(&parameter.name),
            });
        }
        Ok(Function {
            name: self.speller.identifier(&function.name),
            owner: function.owner.clone(),
            doc: function.doc.clone(),
            hint: function.hint.clone(),
            is_entry_point: function.wanted_if.is_some(),
            is_mutating: function.is_mutating,
            reads_receiver: read.contains("self"),
            allocates: self.selection.allocates(&function.owner, &function.name),
            reads_allocator: read.contains("allocator"),
            parameters,
            returns: self.speller.ty(&function.returns)?,
            returns_kind: kind_of(&function.returns),
            statements: self.speller.block(&function.body)?,
        })
    }
}
