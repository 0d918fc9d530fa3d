//! The bounds on work, which follow from the limits on states; and the one limit that is needed before reading.

use cfg5_gex::internal::tables::{Limit, Limits};

/// Pattern positions visited while building the scanner.
pub fn scanner_work(limits: &Limits) -> usize {
    limits.get(Limit::Scanner).saturating_mul(800)
}

/// The items in all the states of an LR automaton.
pub fn lr_items(limits: &Limits) -> usize {
    limits.get(Limit::Lr).saturating_mul(100)
}

/// States of a nondeterministic transducer, and pairs of those with a delay.
pub fn transducer_pairs(limits: &Limits) -> usize {
    limits.get(Limit::Transducer).saturating_mul(10)
}

/// States and actions copied while determinising.
pub fn transducer_work(limits: &Limits) -> usize {
    limits.get(Limit::Transducer).saturating_mul(250)
}

/// The limit on the size of `text`, which its first line may set, before the rest has been read.
pub fn of_first_line(text: &str) -> Limits {
    let words = Vec::from_iter(text.lines().next().unwrap_or_default().split_whitespace().take(3));
    let size = match words[..] {
        [annotation, name, value]
            if annotation.eq_ignore_ascii_case("@Limit") && name.eq_ignore_ascii_case("size") =>
        {
            value.replace('_', "").parse().ok()
        }
        _ => None,
    };
    Limits(Vec::from_iter(size.map(|size| (Limit::Size, size))))
}
