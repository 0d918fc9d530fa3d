//! Tells the author why there is no transducer.

use super::nft::{Act, Refusal, Run};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// How many acts of an example a message shows.
const SHOWN_ACTS: usize = 24;

/// What the numbers of a transducer stand for, in the author's terms.
pub struct Wording<'a> {
    /// What the author wrote: a grammar or an automaton.
    pub noun: &'a str,
    pub input: &'a dyn Fn(&[u32]) -> String,
    pub act: &'a dyn Fn(Act) -> String,
    pub place: &'a dyn Fn(Act) -> Option<Span>,
}

impl Wording<'_> {
    /// `otherwise` is the place if no act has one. A limit is for the caller to report.
    pub fn report(&self, refusal: &Refusal, otherwise: Span, problems: &mut Problems) {
        let Self { noun, input, place, .. } = self;
        let (runs, message) = match refusal {
            Refusal::TooLarge(_) => return,
            Refusal::Ambiguous(runs) => (
                runs,
                format!(
                    "the {noun} is ambiguous: {} has two different sequences of actions",
                    input(&runs[0].input)
                ),
            ),
            Refusal::Delay { runs, .. } => {
                (&**runs, "the delay of the actions has no bound, so no finite transducer can do them".into())
            }
        };
        let common = runs[0].acts.iter().zip(&runs[1].acts).take_while(|(one, other)| one == other).count();
        let mut places = runs.iter().filter_map(|run| place(*run.acts.get(common)?));
        let first = places.next().unwrap_or(otherwise);
        let error = problems.error(first, message);
        if let Some(other) = places.next().filter(|&other| other != first) {
            error.label("one way does this action").also(other, "the other does this one");
        }
        if let Refusal::Delay { prefix, cycle, .. } = refusal {
            let after = if prefix.is_empty() { String::new() } else { format!("after {}, ", input(prefix)) };
            error.note(format!(
                "{after}each further {} adds to the actions that must wait for what comes later",
                input(cycle)
            ));
            error.help("let both ways do the same actions until the input tells them apart");
        } else {
            error.help("remove one of the two ways, or give both the same actions");
        }
        for run in runs {
            error.note(format!("{} can do {}", input(&run.input), self.acts(run)));
        }
    }

    fn acts(&self, Run { acts, .. }: &Run) -> String {
        let shown = acts.iter().take(SHOWN_ACTS).map(|&act| (self.act)(act));
        let shown = Vec::from_iter(shown.chain((acts.len() > SHOWN_ACTS).then(|| "...".into())));
        if shown.is_empty() { "nothing".into() } else { shown.join(" ") }
    }
}
