//! Finds a parse of an input, and a second one that parts from it at a conflict.

use cfg5_gex::internal::tables::TerminalId;

use super::machine::{Machine, Move};
use super::search::{Configuration, Goal, Path, Search};
use super::tokens::Token;

pub struct Parse {
    /// Each with the token that was next. Those that were made up to finish the sentence have none.
    pub moves: Vec<(Move, Option<Token>)>,
}

pub struct Parses {
    pub first: Parse,
    /// With the index of the move at which the two part.
    pub second: Option<(Parse, usize)>,
}

struct Fork<Entry> {
    index: usize,
    at: Configuration<Entry>,
    other: Move,
    relevance: usize,
}

/// `relevance` counts for the moves of the conflict that is asked about.
pub fn parses<M: Machine>(
    search: &mut Search<M>,
    input_length: usize,
    relevance: impl Fn(Move) -> usize,
) -> Option<Parses> {
    let start = search.start()?;
    let moves = search.moves(&start);
    let accepted = search.reach(&start, &moves, Goal::Accept);
    let is_whole = accepted.is_some();
    let path = match accepted {
        Some(path) => path,
        // The example of a predictive conflict is only the beginning of a sentence.
        None if !M::IS_BOTTOM_UP && search.furthest == input_length => {
            search.refresh();
            search.reach(&start, &moves, Goal::Read(search.furthest_read))?
        }
        None => return None,
    };
    let forks = forks(search, start, &path, relevance);
    let first = finished(search, &[], &path, is_whole)?;

    // Another tree of the same input says more than a tree of another.
    for needs_whole in [true, false] {
        search.refresh();
        for fork in &forks {
            let goal = if needs_whole { Goal::Accept } else { Goal::Read(fork.at.next.span.end) };
            let rest = search.reach(&fork.at, &[fork.other], goal);
            let shared = &path.moves[..fork.index];
            if let Some(second) = rest.and_then(|rest| finished(search, shared, &rest, needs_whole)) {
                return Some(Parses { first, second: Some((second, fork.index)) });
            }
        }
    }
    Some(Parses { first, second: None })
}

/// The most relevant of the moves that `path` could have made instead.
fn forks<M: Machine>(
    search: &mut Search<M>,
    mut at: Configuration<M::Entry>,
    path: &Path<M::Entry>,
    relevance: impl Fn(Move) -> usize,
) -> Vec<Fork<M::Entry>> {
    let mut forks = Vec::new();
    for (index, &(chosen, _)) in path.moves.iter().enumerate() {
        for other in search.moves(&at).into_iter().filter(|&other| other != chosen) {
            forks.push(Fork {
                index,
                at: at.clone(),
                other,
                relevance: relevance(chosen) + relevance(other),
            });
        }
        let Some(next) = search.after(&at, chosen) else { break };
        at = next;
    }
    let highest = forks.iter().map(|fork| fork.relevance).max();
    forks.retain(|fork| Some(fork.relevance) == highest);
    // The example of a predictive conflict meets it at its end.
    if !M::IS_BOTTOM_UP {
        forks.reverse();
    }
    forks
}

fn finished<M: Machine>(
    search: &Search<M>,
    shared: &[(Move, Token)],
    path: &Path<M::Entry>,
    is_whole: bool,
) -> Option<Parse> {
    let made = shared.iter().chain(&path.moves);
    let mut moves: Vec<_> = made.map(|(chosen, next)| (*chosen, Some(next.clone()))).collect();
    if !is_whole {
        moves.extend(search.machine.completion(&path.stack)?.into_iter().map(|chosen| (chosen, None)));
    }
    Some(Parse { moves })
}

impl Parse {
    pub fn word(&self) -> Vec<TerminalId> {
        let read = |&(chosen, _): &(Move, _)| match chosen {
            Move::Read(terminal) if terminal != TerminalId::END => Some(terminal),
            _ => None,
        };
        self.moves.iter().filter_map(read).collect()
    }
}
