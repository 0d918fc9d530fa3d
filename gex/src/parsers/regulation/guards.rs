//! The three regulations as one kind of test on how often each nonterminal occurs.

use crate::tables::{Control, Definition, NonterminalId, RuleId};

/// A test of whether `nonterminal` would occur at one point of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guard {
    pub nonterminal: NonterminalId,
    /// The occurrences that the step's earlier, compulsory rules add.
    pub offset: isize,
    /// For each earlier optional rule that matters: the index of its guard, and what it adds if applied.
    pub optional_offsets: Vec<(usize, isize)>,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// It must occur, as the left side of this rule.
    Rewritten(RuleId),
    /// It must occur, as permitting context.
    Permitting,
    /// It must not occur, as forbidding context.
    Forbidding,
    /// It must not occur, because this rule would turn it into a trap.
    Trapped(RuleId),
    /// It must not occur: no step starts with a rule that is only for matrices.
    OnlyInMatrices,
    /// Either will do; later guards depend on which.
    Optional,
}

impl Demand {
    /// Whether the nonterminal must occur or must not.
    #[inline]
    pub fn presence(self) -> Option<bool> {
        match self {
            Self::Rewritten(_) | Self::Permitting => Some(true),
            Self::Forbidding | Self::Trapped(_) | Self::OnlyInMatrices => Some(false),
            Self::Optional => None,
        }
    }
}

/// What must hold for the step that starts with `first`, given that its left side occurs.
pub fn guards(grammar: &Definition, first: RuleId) -> Vec<Guard> {
    let plain = |nonterminal, demand| Guard { nonterminal, offset: 0, optional_offsets: Vec::new(), demand };
    let mut guards = match &grammar.rules[first].control {
        Control::OnlyInMatrices => return vec![plain(grammar.rules[first].left, Demand::OnlyInMatrices)],
        Control::Context { permitting, forbidding } => (permitting.iter())
            .map(|&symbol| plain(symbol, Demand::Permitting))
            .chain(forbidding.iter().map(|&symbol| plain(symbol, Demand::Forbidding)))
            .collect(),
        _ => Vec::new(),
    };
    let mut compulsory: Vec<RuleId> = Vec::new();
    let mut optional: Vec<(usize, RuleId)> = Vec::new();
    for entry in grammar.step(first) {
        let nonterminal = grammar.rules[entry.rule].left;
        let change = |rule: RuleId| grammar.rules[rule].change(nonterminal);
        let guard = |demand| Guard {
            nonterminal,
            offset: compulsory.iter().copied().map(change).sum(),
            optional_offsets: (optional.iter().map(|&(guard, rule)| (guard, change(rule))))
                .filter(|&(_, change)| change != 0)
                .collect(),
            demand,
        };
        if !entry.optional && !compulsory.is_empty() {
            guards.push(guard(Demand::Rewritten(entry.rule)));
        }
        if grammar.trap_in(entry.rule).is_some() {
            guards.push(guard(Demand::Trapped(entry.rule)));
        } else if entry.optional {
            guards.push(guard(Demand::Optional));
            optional.push((guards.len() - 1, entry.rule));
        } else {
            compulsory.push(entry.rule);
        }
    }
    guards
}
