//! Constants, structs, traits and the signatures of functions.

use syn::{Attribute, FnArg, GenericArgument, ImplItem, Item, Meta, PathArguments, Signature, TraitItem};

use super::scope::Scope;
use super::{Result, refuse};
use crate::neutral::{Constant, Expression, Function, Program, Struct, Type, Variable};

/// Types can be named before they are declared, so this comes first.
pub fn name_structs(program: &mut Program, file: &syn::File) {
    for item in &file.items {
        if let Item::Struct(item) = item {
            let is_record = listed_in(&item.attrs, "derive").contains("Copy");
            let (name, doc) = (item.ident.to_string(), doc_lines(&item.attrs));
            program.structs.push(Struct { name, doc, is_record, fields: Vec::new() });
        }
    }
}

/// Adds all but the bodies of functions.
pub fn declare(program: &mut Program, file: &syn::File) -> Result<()> {
    for item in &file.items {
        match item {
            Item::Use(_) | Item::Fn(_) | Item::Impl(_) => {}
            Item::Const(item) => declare_constant(program, item)?,
            Item::Struct(item) => declare_fields(program, item)?,
            Item::Trait(item) => declare_primitives(program, item)?,
            _ => return refuse(item, "an item is a constant, a struct, a function or a trait"),
        }
    }
    for (owner, attributes, signature, _) in functions_of(file)? {
        let function = function(program, owner, attributes, signature)?;
        if program
            .functions
            .iter()
            .any(|other| (&other.owner, &other.name) == (&function.owner, &function.name))
        {
            return refuse(signature, "all files share one namespace, and this name is taken");
        }
        program.functions.push(function);
    }
    Ok(())
}

/// Adds the bodies. A function that starts with a `debug_assert!` is an entry point in any file.
pub fn define(program: &mut Program, file: &syn::File, has_entry_points: bool) -> Result<()> {
    for (owner, _, signature, block) in functions_of(file)? {
        let is_this = |function: &Function| function.owner == owner && signature.ident == function.name;
        let index = program.functions.iter().position(is_this).expect("every function is declared");
        let mut scope = Scope::new(program, &program.functions[index]);
        let (condition, body) = scope.function_body(block)?;
        let function = &mut program.functions[index];
        function.body = body;
        if has_entry_points || condition.is_some() {
            function.wanted_if = Some(condition.unwrap_or(Expression::boolean(true)));
        }
    }
    Ok(())
}

type Definition<'a> = (String, &'a [Attribute], &'a Signature, &'a syn::Block);

fn functions_of(file: &syn::File) -> Result<Vec<Definition<'_>>> {
    let mut functions = Vec::new();
    for item in &file.items {
        match item {
            Item::Fn(item) => functions.push((String::new(), &item.attrs[..], &item.sig, &*item.block)),
            Item::Impl(item) if item.trait_.is_some() => {
                return refuse(item, "only an interface implements a trait");
            }
            Item::Impl(item) => {
                for member in &item.items {
                    let ImplItem::Fn(method) = member else {
                        return refuse(member, "an `impl` has only methods");
                    };
                    functions.push((
                        type_name(&item.self_ty)?,
                        &method.attrs[..],
                        &method.sig,
                        &method.block,
                    ));
                }
            }
            _ => {}
        }
    }
    Ok(functions)
}

fn declare_constant(program: &mut Program, item: &syn::ItemConst) -> Result<()> {
    let syn::Expr::Lit(literal) = &*item.expr else { return refuse(&item.expr, "a constant is a literal") };
    let mut value = super::expressions::literal(&literal.lit)?;
    value.ty = lower_type(program, &item.ty)?;
    if program.constants.iter().any(|other| item.ident == other.name) {
        return refuse(&item.ident, "all files share one namespace, and this name is taken");
    }
    program.constants.push(Constant { name: item.ident.to_string(), doc: doc_lines(&item.attrs), value });
    Ok(())
}

fn declare_fields(program: &mut Program, item: &syn::ItemStruct) -> Result<()> {
    if !listed_in(&item.attrs, "derive").contains("Default") {
        return refuse(&item.ident, "a struct derives `Default`, since it starts as all zeros");
    }
    let mut fields = Vec::new();
    for field in &item.fields {
        let Some(name) = &field.ident else { return refuse(field, "a field has a name") };
        let ty = lower_type(program, &field.ty)?;
        if matches!(ty, Type::Bytes | Type::Reference { .. } | Type::Grammar) {
            return refuse(field, "a field holds an index in place of a reference");
        }
        fields.push(Variable { name: name.to_string(), doc: doc_lines(&field.attrs), ty });
    }
    let declared = program.structs.iter_mut().find(|declared| item.ident == declared.name);
    declared.expect("every struct is named").fields = fields;
    Ok(())
}

fn declare_primitives(program: &mut Program, item: &syn::ItemTrait) -> Result<()> {
    for member in &item.items {
        let TraitItem::Fn(method) = member else { return refuse(member, "a trait has only methods") };
        let primitive = function(program, item.ident.to_string(), &method.attrs, &method.sig)?;
        program.primitives.push(primitive);
    }
    Ok(())
}

fn function(
    program: &Program,
    owner: String,
    attributes: &[Attribute],
    signature: &Signature,
) -> Result<Function> {
    if !signature.generics.params.is_empty() {
        return refuse(&signature.generics, "a function is not generic");
    }
    let is_mutating = match signature.receiver().map(|receiver| &receiver.kind) {
        Some(syn::ReceiverKind::Reference(_, _, mutability)) => mutability.is_some(),
        None if owner.is_empty() => false,
        _ => return refuse(signature, "a method takes `&self` or `&mut self`"),
    };
    let mut parameters = Vec::new();
    for input in &signature.inputs {
        let FnArg::Typed(input) = input else { continue };
        let name = match &*input.pat {
            syn::Pat::Ident(name) if name.mutability.is_none() => name.ident.to_string(),
            other => return refuse(other, "a parameter is a name, and does not change"),
        };
        let ty = lower_type(program, &input.ty)?;
        if ty != Type::Grammar {
            parameters.push(Variable { name, doc: Vec::new(), ty });
        }
    }
    let returns = match &signature.output {
        syn::ReturnType::Default => Type::Unit,
        syn::ReturnType::Type(_, ty) => lower_type(program, ty)?,
    };
    Ok(Function {
        owner,
        name: signature.ident.to_string(),
        doc: doc_lines(attributes),
        hint: hint(attributes).into(),
        wanted_if: None,
        is_mutating,
        parameters,
        returns,
        body: Vec::new(),
    })
}

pub fn lower_type(program: &Program, ty: &syn::Type) -> Result<Type> {
    match ty {
        syn::Type::Reference(reference) => lower_reference(program, reference),
        syn::Type::Path(path) => named_type(program, &path.path.segments[0]),
        _ => refuse(ty, "this is no type of the subset"),
    }
}

fn lower_reference(program: &Program, reference: &syn::TypeReference) -> Result<Type> {
    let target = match &*reference.elem {
        syn::Type::ImplTrait(bounds) => {
            let Some(syn::TypeParamBound::Trait(bound)) = bounds.bounds.first() else {
                return refuse(bounds, "this is no trait");
            };
            return Ok(Type::Trait(bound.path.segments[0].ident.to_string()));
        }
        syn::Type::Slice(slice) => match lower_type(program, &slice.elem)? {
            Type::U8 if reference.mutability.is_none() => return Ok(Type::Bytes),
            element => Type::Array(Box::new(element)),
        },
        other => lower_type(program, other)?,
    };
    match target {
        Type::Grammar => Ok(Type::Grammar),
        Type::Array(_) | Type::Struct(_) => {
            Ok(Type::Reference { target: Box::new(target), is_mutable: reference.mutability.is_some() })
        }
        _ => refuse(reference, "only an array or a struct that is not `Copy` is borrowed"),
    }
}

pub fn named_type(program: &Program, segment: &syn::PathSegment) -> Result<Type> {
    let name = segment.ident.to_string();
    if let (true, PathArguments::AngleBracketed(arguments)) = (name == "Vec", &segment.arguments)
        && let Some(GenericArgument::Type(element)) = arguments.args.first()
    {
        return Ok(Type::Array(Box::new(lower_type(program, element)?)));
    }
    Ok(match name.as_str() {
        "bool" => Type::Bool,
        "u8" => Type::U8,
        "u32" => Type::U32,
        "u64" => Type::U64,
        "usize" => Type::Usize,
        "Grammar" => Type::Grammar,
        _ => match program.structs.iter().find(|declared| declared.name == name) {
            Some(declared) if declared.is_record => Type::Record(name),
            Some(_) => Type::Struct(name),
            None => return refuse(segment, "this is no type of the subset"),
        },
    })
}

fn type_name(ty: &syn::Type) -> Result<String> {
    match ty {
        syn::Type::Path(path) => Ok(path.path.segments[0].ident.to_string()),
        _ => refuse(ty, "this is no struct"),
    }
}

fn hint(attributes: &[Attribute]) -> &'static str {
    let has = |name| attributes.iter().any(|attribute| attribute.path().is_ident(name));
    if has("cold") {
        "cold"
    } else if listed_in(attributes, "inline") == "always" {
        "always"
    } else if has("inline") {
        "inline"
    } else {
        ""
    }
}

/// What stands in the parentheses of the attribute with this name.
fn listed_in(attributes: &[Attribute], name: &str) -> String {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.filter(|list| list.path.is_ident(name)).map(|list| list.tokens.to_string()).collect()
}

fn doc_lines(attributes: &[Attribute]) -> Vec<String> {
    let mut lines = Vec::new();
    for attribute in attributes {
        if let Meta::NameValue(pair) = &attribute.meta
            && let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(line), .. }) = &pair.value
        {
            lines.push(line.value().trim().to_owned());
        }
    }
    lines
}
