//! `tree` in the model: a type for each nonterminal, and an accessor for each field.

mod variants;

use cfg5_gex::internal::fields::{FieldTables, Multiplicity, RuleField};
use cfg5_gex::internal::runtime_tables::productions::node_kind;
use cfg5_gex::internal::tables::{Definition, NonterminalId, Symbol};
use serde::Serialize;

use self::variants::Grouper;
use super::identifiers::Scope;
use super::manifest::Names;

#[derive(Serialize)]
pub struct TypedTree {
    types: Vec<Type>,
    /// One for each set of symbols that some field mixes.
    unions: Vec<Union>,
    /// By start symbol: its type.
    roots: Vec<String>,
}

/// A nonterminal.
#[derive(Serialize)]
struct Type {
    name: String,
    identifier: String,
    /// Whether it has several variants. If not, its one variant has its own identifier.
    is_choice: bool,
    variants: Vec<Variant>,
    /// The kinds of nodes that it has.
    kinds: Vec<u32>,
    /// The unions that it is a member of.
    unions: Vec<String>,
}

#[derive(Serialize)]
struct Variant {
    name: String,
    /// Distinct among the variants of its type.
    case: String,
    /// Distinct among all types.
    identifier: String,
    kinds: Vec<u32>,
    /// The numbers of its rules.
    rules: Vec<u32>,
    fields: Vec<Field>,
}

#[derive(Serialize)]
struct Field {
    name: String,
    /// Distinct among the fields of its variant.
    identifier: String,
    /// That of the variant joined with its own, and distinct among all types and all of these.
    qualified: String,
    /// What the runtime knows it by.
    number: u32,
    /// `one`, `optional` or `list`.
    multiplicity: &'static str,
    /// The type or union of its children, unless they are all tokens.
    r#type: Option<String>,
    is_union: bool,
    /// What it can hold, as the grammar writes that.
    symbols: Vec<String>,
}

#[derive(Serialize)]
struct Union {
    identifier: String,
    types: Vec<String>,
    has_tokens: bool,
    #[serde(skip)]
    members: Vec<NonterminalId>,
}

struct Namer<'a> {
    grammar: &'a Definition,
    fields: &'a FieldTables,
    names: &'a Names,
    /// All types share one.
    scope: Scope<'a>,
    /// By nonterminal.
    identifiers: Vec<String>,
    unions: Vec<Union>,
}

impl TypedTree {
    pub fn new(grammar: &Definition, names: &Names) -> Self {
        let (fields, rules_by_left) = (&FieldTables::new(grammar), &grammar.rules_by_left());
        let grouper = Grouper { grammar, rules_by_left, fields };
        let is_written = |&symbol: &NonterminalId| grammar.nonterminals[symbol].owner.is_none();
        let written = Vec::from_iter(grammar.nonterminal_ids().filter(is_written));

        // Nonterminals choose first, so that no change to a rule renames one.
        let mut scope = Scope::new("node", &names.node, names);
        let mut identifiers = vec![String::new(); grammar.nonterminals.len()];
        for &symbol in &written {
            identifiers[symbol] = scope.declare(&grammar.nonterminals[symbol].name);
        }
        let mut namer = Namer { grammar, fields, names, scope, identifiers, unions: Vec::new() };
        let groups = Vec::from_iter(written.iter().map(|&symbol| grouper.variants(&rules_by_left[symbol])));
        let mut types = Vec::new();
        for (&symbol, variants) in written.iter().zip(&groups) {
            types.push(namer.type_without_fields(symbol, variants));
        }
        for (own, variants) in types.iter_mut().zip(&groups) {
            for (variant, group) in own.variants.iter_mut().zip(variants) {
                variant.fields = namer.fields(&variant.identifier, &group.fields);
            }
        }
        for (own, symbol) in types.iter_mut().zip(&written) {
            let unions = namer.unions.iter().filter(|union| union.members.contains(symbol));
            own.unions = unions.map(|union| union.identifier.clone()).collect();
        }
        let roots = grammar.starts().map(|start| namer.identifiers[start].clone()).collect();
        Self { types, unions: namer.unions, roots }
    }
}

/// Declares each name in `scope`. Those that the author wrote choose first.
fn declare_all(mut scope: Scope, names: &[(&str, bool)]) -> Vec<String> {
    let mut identifiers = vec![String::new(); names.len()];
    for wants_written in [true, false] {
        for (identifier, &(name, is_written)) in identifiers.iter_mut().zip(names) {
            if is_written == wants_written {
                *identifier = scope.declare(name);
            }
        }
    }
    identifiers
}

impl Namer<'_> {
    fn type_without_fields(&mut self, symbol: NonterminalId, groups: &[variants::Variant]) -> Type {
        let grammar = self.grammar;
        let (name, identifier) =
            (grammar.nonterminals[symbol].name.clone(), self.identifiers[symbol].clone());
        let is_choice = groups.len() > 1;
        let case_names = Vec::from_iter(groups.iter().map(|group| (group.name.as_str(), group.is_written)));
        let cases = declare_all(Scope::new("node", &self.names.variant, self.names), &case_names);
        let mut variants = Vec::new();
        for (group, case) in groups.iter().zip(cases) {
            let own =
                if is_choice { self.scope.declare_joined(&identifier, &case) } else { identifier.clone() };
            variants.push(Variant {
                name: group.name.clone(),
                case,
                identifier: own,
                kinds: group.rules.iter().filter_map(|&rule| node_kind(grammar, rule)).collect(),
                rules: group.rules.iter().filter_map(|&rule| grammar.rules[rule].number).collect(),
                fields: Vec::new(),
            });
        }
        // A trap has no rule, and yet other rules name its type.
        if variants.is_empty() {
            let (name, case, identifier) = (name.clone(), identifier.clone(), identifier.clone());
            variants.push(Variant {
                name,
                case,
                identifier,
                kinds: Vec::new(),
                rules: Vec::new(),
                fields: Vec::new(),
            });
        }
        let mut kinds = Vec::from_iter(variants.iter().flat_map(|variant| &variant.kinds).copied());
        kinds.sort_unstable();
        Type { name, identifier, is_choice, variants, kinds, unions: Vec::new() }
    }

    fn fields(&mut self, owner: &str, fields: &[RuleField]) -> Vec<Field> {
        let all_names = self.fields.names();
        let names = fields.iter().map(|field| (all_names[field.field as usize].as_str(), field.is_written));
        let names = Vec::from_iter(names);
        let identifiers = declare_all(Scope::new("field", &self.names.field, self.names), &names);
        let mut named = Vec::new();
        for ((field, (name, _)), identifier) in fields.iter().zip(names).zip(identifiers) {
            let mut members = Vec::from_iter(field.symbols.iter().filter_map(|symbol| symbol.nonterminal()));
            // By name, so that no change in the order of the rules renames a union.
            members.sort_by_key(|&member| &self.identifiers[member]);
            let has_tokens = members.len() < field.symbols.len();
            let is_union = members.len() + usize::from(has_tokens) > 1;
            let qualified = self.scope.declare_joined(owner, &identifier);
            let r#type = if is_union {
                Some(self.union(members, has_tokens, &qualified))
            } else {
                members.first().map(|&only| self.identifiers[only].clone())
            };
            named.push(Field {
                name: name.into(),
                identifier,
                qualified,
                number: field.field,
                multiplicity: match field.multiplicity {
                    Multiplicity::One => "one",
                    Multiplicity::AtMostOne => "optional",
                    Multiplicity::List => "list",
                },
                r#type,
                is_union,
                symbols: field
                    .symbols
                    .iter()
                    .map(|&symbol: &Symbol| self.grammar.symbol_name(symbol))
                    .collect(),
            });
        }
        named
    }

    /// Fields that mix the same symbols share a union, which is named after those, as in `CallOrName`.
    fn union(&mut self, members: Vec<NonterminalId>, has_tokens: bool, field: &str) -> String {
        let is_same = |union: &&Union| union.members == members && union.has_tokens == has_tokens;
        if let Some(known) = self.unions.iter().find(is_same) {
            return known.identifier.clone();
        }
        let types = Vec::from_iter(members.iter().map(|&member| self.identifiers[member].clone()));
        let words = Vec::from_iter(types.iter().map(String::as_str).chain(has_tokens.then_some("token")));
        let identifier = if words.len() <= MOST_NAMED_MEMBERS {
            self.scope.declare(&words.join("_or_"))
        } else {
            self.scope.declare_joined(field, "choice")
        };
        self.unions.push(Union { identifier: identifier.clone(), types, has_tokens, members });
        identifier
    }
}

/// A larger union is named after the first field that has it.
const MOST_NAMED_MEMBERS: usize = 3;
