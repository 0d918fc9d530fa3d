//! Branches to the move for the next token, looking at as little of it as will do.

use cfg5_gex::internal::tables::TerminalId;

use super::bytes::ByteSet;
use super::context::Setting;
use super::graph::{Arm, Condition, Exit, Graph, NodeId, Op, Subject};
use super::tokens::{Choice, Literal, Tokens, clusters};
use crate::analysis::sets::members;
use crate::support::lists::grouped;

/// What a first byte leaves to be done.
#[derive(Clone, Copy, PartialEq)]
enum Probe {
    /// Only tokens of this arm start so, and it checks them itself.
    Arm(usize),
    Literal(usize, TerminalId),
    Scan(usize),
}

/// Returns the node that does the branching. `is_sure` is asked only under `@Contextual`.
pub fn branch(
    graph: &mut Graph,
    tokens: &Tokens,
    mut arms: Vec<Arm>,
    is_sure: &dyn Fn(TerminalId) -> bool,
) -> NodeId {
    let grammar = tokens.grammar;
    let mut terminals: Vec<_> = arms.iter().flat_map(|arm| &arm.terminals).copied().collect();
    terminals.sort_unstable();
    let verbatim = || terminals.iter().filter(|&&terminal| grammar.terminals[terminal].verbatim);
    let (may_be_verbatim, is_verbatim) =
        (verbatim().next().is_some(), verbatim().any(|&terminal| is_sure(terminal)));
    let looks = !matches!(arms[..], [Arm { consumes: false, .. }]);
    let mut ops = Vec::new();
    if tokens.skips_late() && looks && is_verbatim {
        // Whatever looks at this token next may not know that nothing is ignored here.
        arms.iter_mut()
            .filter(|arm| !arm.consumes)
            .for_each(|arm| arm.node = graph.add(vec![Op::NoSkip], Exit::Goto(arm.node)));
    } else if tokens.skips_late() && looks {
        ops.push(if may_be_verbatim { Op::NoSkip } else { Op::Skip });
    }
    let setting = grammar.is_contextual.then_some(Setting { terminals, is_verbatim, is_sure });
    let exit = Exit::Goto(dispatch(graph, tokens, &arms, setting.as_ref()));
    graph.add(ops, exit)
}

/// The tests themselves, once ignored text is out of the way.
fn dispatch(graph: &mut Graph, tokens: &Tokens, arms: &[Arm], setting: Option<&Setting>) -> NodeId {
    let mut arm_of = vec![None; tokens.starting[0].len()];
    for (index, arm) in arms.iter().enumerate() {
        arm.terminals.iter().for_each(|&terminal| arm_of[terminal] = Some(index));
    }
    let candidates = |byte: u8| {
        members(&tokens.starting[usize::from(byte)])
            .filter_map(|terminal| Some((arm_of[terminal]?, terminal)))
    };
    let own_clusters = setting.map(|_| {
        clusters(&Vec::from_iter(
            (0..=255).map(|byte| candidates(byte).map(|(_, terminal)| terminal.index()).collect()),
        ))
    });
    let clusters = own_clusters.as_ref().unwrap_or(&tokens.clusters);
    let is_one_byte = |&terminal: &TerminalId| {
        tokens
            .literal(terminal)
            .is_some_and(|literal| literal.text.len() == 1 && literal.longer == ByteSet::default())
    };
    let probe = |byte: u8| {
        let (arm, terminal) = candidates(byte).next()?;
        Some(match (arms[arm].consumes, candidates(byte).count()) {
            (false, _) if candidates(byte).all(|(other, _)| other == arm) => Probe::Arm(arm),
            // One test does for several bytes that are each a whole token.
            (true, 1) if !arms[arm].pushes && is_one_byte(&terminal) => {
                Probe::Literal(arm, arms[arm].terminals.iter().copied().find(is_one_byte)?)
            }
            (true, 1) if tokens.literal(terminal).is_some() => Probe::Literal(arm, terminal),
            _ => Probe::Scan(clusters[usize::from(byte)]),
        })
    };
    let mut probes = grouped((0..=255).filter_map(|byte| Some((probe(byte)?, byte))));
    let is_compared = |probe: &Probe| matches!(probe, Probe::Literal(_, terminal) if !is_one_byte(terminal));
    probes.sort_by_key(|(probe, bytes)| (is_compared(probe), std::cmp::Reverse(bytes.len())));

    // A token that cannot come may go anywhere, so the widest arm that consumes nothing needs no test.
    let widest =
        probes.iter().find_map(|(probe, _)| if let Probe::Arm(arm) = *probe { Some(arm) } else { None });
    let default = widest.or_else(|| arms.iter().position(|arm| !arm.consumes));
    probes.retain(|(probe, _)| default.map(Probe::Arm) != Some(*probe));
    let bail = graph.leave(Op::Bail);
    let otherwise = default.map_or(bail, |arm| arms[arm].node);

    let mut tests = Vec::new();
    let at_end = |graph: &mut Graph| {
        arm_of[TerminalId::END].map_or(otherwise, |arm| {
            graph.add(
                Vec::from_iter(arms[arm].consumes.then_some(Op::Take(TerminalId::END, 0))),
                Exit::Goto(arms[arm].node),
            )
        })
    };
    // The end of input reads as 0xFF, which under `@Bytes` can start a token.
    let ends_first = probes.iter().any(|(_, bytes)| bytes.contains(&0xff));
    tests.extend(ends_first.then(|| (Condition::AtEnd, at_end(graph))));
    let is_only_scan = matches!(probes[..], [(Probe::Scan(_), _)])
        && default.is_none()
        && arm_of[TerminalId::END].is_none()
        && !ends_first;
    for (probe, bytes) in probes {
        let first = Condition::Byte(bytes.iter().copied().collect());
        match probe {
            Probe::Arm(arm) => tests.push((first, arms[arm].node)),
            Probe::Literal(arm, terminal) => {
                let Some(Literal { text, longer, surely_longer }) = tokens.literal(terminal) else {
                    continue;
                };
                let is_any_byte = arms[arm].keeps_in_tree && is_one_byte(&terminal) && bytes.len() > 1;
                let take = if is_any_byte { Op::TakeByte } else { Op::Take(terminal, text.len()) };
                let take = graph.add(vec![take], Exit::Goto(arms[arm].node));
                tests.push((
                    if is_one_byte(&terminal) { first } else { Condition::Literal(text.into(), longer) },
                    take,
                ));
                // The literal may yet stand, so the default would be a wrong turn. This is rare enough to bail on.
                if default.is_some() && longer != surely_longer {
                    tests.push((Condition::Literal(text.into(), surely_longer), bail));
                }
            }
            Probe::Scan(cluster) => {
                let mut found: Vec<_> = bytes.into_iter().flat_map(candidates).collect();
                found.sort_unstable();
                found.dedup();
                let choice = setting.map_or(Choice::Cluster(cluster), |setting| {
                    let starts = |terminal: &TerminalId| {
                        (0..256)
                            .any(|byte| clusters[byte] == cluster && tokens.starting[byte][terminal.index()])
                    };
                    Choice::Among(
                        setting.terminals.iter().copied().filter(starts).collect(),
                        setting.is_verbatim,
                    )
                });
                let target = |(arm, terminal): (usize, TerminalId)| {
                    (
                        setting.map_or(arms[arm].node, |setting| {
                            setting.checked(graph, tokens, terminal, &arms[arm])
                        }),
                        terminal,
                    )
                };
                let found: Vec<_> =
                    found.into_iter().map(target).filter(|&(node, _)| node != otherwise).collect();
                let exit = if let [(node, terminal)] = found[..] {
                    Exit::If(Condition::Terminal(terminal), node, otherwise)
                } else {
                    let cases = grouped(found.into_iter().map(|(node, terminal)| (node, terminal.0)));
                    Exit::Switch(
                        Subject::Terminal,
                        cases.into_iter().map(|(node, terminals)| (terminals, node)).collect(),
                        otherwise,
                    )
                };
                tests.push((first, graph.add(vec![tokens.scan(choice)], exit)));
            }
        }
    }
    // A scanner looks at the first byte itself.
    if is_only_scan {
        return tests[0].1;
    }
    if arm_of[TerminalId::END].is_some_and(|arm| Some(arm) != default) && !ends_first {
        tests.push((Condition::AtEnd, at_end(graph)));
    }
    let peek = Vec::from_iter(
        tests.iter().any(|(condition, _)| matches!(condition, Condition::Byte(_))).then_some(Op::Peek),
    );
    let chain = graph.chain(tests, otherwise);
    graph.add(peek, Exit::Goto(chain))
}
