//! How a grammar writes its literals. A bare sign stands out only where all others are quoted.

use std::collections::BTreeSet;

use super::written::{Kind, WrittenRule};

pub struct Style<'a> {
    /// The punctuation that it writes in quotes.
    pub quoted: BTreeSet<&'a str>,
    /// Whether it writes any sign but a bracket without quotes; and any word.
    pub has_bare_signs: bool,
    pub has_bare_words: bool,
    pub has_parentheses: bool,
    pub has_quantifiers: bool,
    pub has_choices: bool,
    pub is_regulated: bool,
}

impl<'a> Style<'a> {
    pub fn new(rules: &[WrittenRule<'a>]) -> Self {
        let parts = || rules.iter().flat_map(WrittenRule::parts);
        let quoted = parts().filter(|part| part.kind == Kind::Quoted && part.is_punctuation());
        Self {
            quoted: quoted.filter_map(|part| part.literal()).collect(),
            has_bare_signs: parts().any(|part| part.kind == Kind::Sign && !part.is_sign("[]{}")),
            has_bare_words: parts().any(|part| part.kind == Kind::Word),
            has_parentheses: parts().any(|part| part.literal() == Some("(")),
            has_quantifiers: parts().any(|part| part.is_quantified()),
            has_choices: rules.iter().flat_map(|rule| &rule.groups).any(|group| group.len() > 1),
            is_regulated: rules.iter().any(|rule| rule.is_regulated),
        }
    }
}
