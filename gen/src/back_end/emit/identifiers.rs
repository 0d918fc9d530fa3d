//! Turns the author's names into distinct ASCII identifiers that the target does not reserve.

use cfg5_gex::internal::tables::{Terminal, TerminalKind};
use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use rustc_hash::{FxHashMap, FxHashSet};

use super::manifest::{Case, Names, Naming};

/// Identifiers are cut here, since a literal can be of any length.
const LONGEST: usize = 60;

const PUNCTUATION: &str = "! bang \" quote # hash $ dollar % percent & ampersand ' apostrophe ( left_paren \
    ) right_paren * star + plus , comma - minus . dot / slash : colon ; semicolon < less = equals > greater \
    ? question @ at [ left_bracket \\ backslash ] right_bracket ^ caret _ underscore ` backtick { left_brace \
    | bar } right_brace ~ tilde";

/// The identifiers of one kind of thing.
pub struct Scope<'a> {
    case: Case,
    /// Goes before a name that has no letter to start with.
    kind: &'a str,
    reserved: FxHashSet<&'a str>,
    taken: FxHashSet<String>,
    serials: FxHashMap<String, usize>,
}

impl<'a> Scope<'a> {
    pub fn new(kind: &'a str, naming: &'a Naming, names: &'a Names) -> Self {
        let reserved = names.reserved.iter().chain(&naming.reserved).map(String::as_str).collect();
        Self { case: naming.case, kind, reserved, taken: FxHashSet::default(), serials: FxHashMap::default() }
    }

    /// For words that only ever end an identifier, and so may be keywords.
    pub fn of_suffixes(kind: &'a str, naming: &'a Naming) -> Self {
        let reserved = naming.reserved.iter().map(String::as_str).collect();
        Self { case: naming.case, kind, reserved, taken: FxHashSet::default(), serials: FxHashMap::default() }
    }

    /// `name` in the target's case, with `_` after it if it is reserved.
    pub fn spell(&self, name: &str) -> String {
        let ascii = deunicode::deunicode(name).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut words = ascii[..ascii.len().min(LONGEST)].to_owned();
        if !words.trim_start_matches('_').starts_with(|c: char| c.is_ascii_alphabetic()) {
            words = format!("{}_{words}", self.kind);
        }
        let identifier = match self.case {
            Case::Keep => words,
            Case::Snake => words.to_snake_case(),
            Case::UpperSnake => words.to_shouty_snake_case(),
            Case::Camel => words.to_lower_camel_case(),
            Case::Pascal => words.to_upper_camel_case(),
        };
        if self.reserved.contains(identifier.as_str()) { identifier + "_" } else { identifier }
    }

    /// The same, with a number if it is taken.
    pub fn declare(&mut self, name: &str) -> String {
        let plain = self.spell(name);
        let separator = if matches!(self.case, Case::Camel | Case::Pascal) { "" } else { "_" };
        let mut identifier = plain.clone();
        while self.reserved.contains(identifier.as_str()) || !self.taken.insert(identifier.clone()) {
            let serial = self.serials.entry(plain.clone()).or_insert(1);
            *serial += 1;
            identifier = format!("{}{separator}{serial}", plain.trim_end_matches('_'));
        }
        identifier
    }

    /// Declares two identifiers as one.
    pub fn declare_joined(&mut self, first: &str, second: &str) -> String {
        self.declare(&format!("{first}_{second}"))
    }

    /// The terminals that the author named choose first, so a new literal never renames them.
    pub fn declare_terminals(&mut self, terminals: &[Terminal]) -> Vec<String> {
        let named: Vec<_> =
            terminals.iter().map(|terminal| Some(self.declare(terminal.name.as_ref()?))).collect();
        let mut unnamed = |terminal: &Terminal| match &terminal.kind {
            TerminalKind::End => self.declare("end_of_input"),
            TerminalKind::Literal(text)
            | TerminalKind::Pattern(text)
            | TerminalKind::Fence(text, _)
            | TerminalKind::Nested(text, _) => self.declare(&in_words(text)),
        };
        named
            .into_iter()
            .zip(terminals)
            .map(|(name, terminal)| name.unwrap_or_else(|| unnamed(terminal)))
            .collect()
    }
}

/// `<=` as `less_equals`.
pub fn in_words(literal: &str) -> String {
    let is_word = literal.contains(char::is_alphanumeric);
    let spell = |character: char| {
        let name = match character {
            '_' if is_word => None,
            ' ' => Some("space"),
            '\t' => Some("tab"),
            '\n' => Some("newline"),
            '\r' => Some("return"),
            _ if character.is_ascii_punctuation() => {
                PUNCTUATION.split(' ').skip_while(|sign| !sign.starts_with(character)).nth(1)
            }
            _ => None,
        };
        name.map_or_else(|| character.to_string(), |name| format!("_{name}_"))
    };
    literal.chars().take(LONGEST).map(spell).collect()
}
