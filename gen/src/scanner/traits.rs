//! What can be told of a pattern from its syntax.

use std::convert::Infallible;

use regex_syntax::hir::{self, Class, Hir, HirKind};

/// The long s and the Kelvin sign, which `(?i)` adds to `s` and `k`.
const FOLDED: [char; 2] = ['\u{17f}', '\u{212a}'];

pub struct Traits {
    pub is_lazy: bool,
    /// Whether it has no characters beyond ASCII but those that `(?i)` adds.
    pub is_ascii: bool,
    /// regex-syntax gives no shortest length where an alternative can match nothing.
    pub can_be_empty: bool,
}

struct Visitor {
    traits: Traits,
    /// Whether each part can be empty whose parent is still to be visited.
    parts: Vec<bool>,
}

impl Traits {
    pub fn of(hir: &Hir) -> Self {
        let traits = Self { is_lazy: false, is_ascii: true, can_be_empty: false };
        let Ok(traits) = hir::visit(hir, Visitor { traits, parts: Vec::new() });
        traits
    }
}

impl hir::Visitor for Visitor {
    type Output = Traits;
    type Err = Infallible;

    fn finish(self) -> Result<Traits, Infallible> {
        Ok(Traits { can_be_empty: self.parts == [true], ..self.traits })
    }

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Infallible> {
        let parts = self.parts.split_off(self.parts.len() - hir.kind().subs().len());
        let can_be_empty = match hir.kind() {
            HirKind::Literal(literal) => {
                self.traits.is_ascii &= literal.0.is_ascii();
                false
            }
            HirKind::Class(class) => {
                self.traits.is_ascii &= is_ascii(class);
                false
            }
            HirKind::Repetition(repetition) => {
                self.traits.is_lazy |= !repetition.greedy;
                repetition.min == 0 || parts[0]
            }
            HirKind::Alternation(_) => parts.contains(&true),
            _ => !parts.contains(&false),
        };
        self.parts.push(can_be_empty);
        Ok(())
    }
}

fn is_ascii(class: &Class) -> bool {
    let class = match class {
        Class::Unicode(class) => class,
        Class::Bytes(class) => return class.is_ascii(),
    };
    let has_ascii = class.iter().any(|range| range.end().is_ascii());
    let is_added =
        |range: &hir::ClassUnicodeRange| has_ascii && range.len() == 1 && FOLDED.contains(&range.end());
    class.iter().all(|range| range.end().is_ascii() || is_added(range))
}
