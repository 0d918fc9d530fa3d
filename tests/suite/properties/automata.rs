//! Each construction against the general method, on random grammars, by way of its `.pda` text.

use std::ops::ControlFlow;
use std::path::Path;

use cfg5_gen::inspect::automata::{Construction, Text, construct, load};
use cfg5_gen::inspect::{Reach, inspect};
use cfg5_tests::in_parallel;
use fastrand::Rng;

use super::parses::Parses;

#[test]
fn accept_and_translate_what_the_general_method_does() {
    let words = super::words("abc", 4);
    let accepted = in_parallel(&Vec::from_iter(0..300), |&seed| {
        let rules = super::waiting::rules(&mut Rng::with_seed(seed), 2);
        let rules = rules
            .replace("$f", "@emit(\"f\")")
            .replace("$g", "@emit(fresh)")
            .replace("=> K", "=> K @emit(pop(K))");
        let inspection =
            inspect(Path::new("random.cfg5"), &format!("@Method general\n@Stack K\n{rules}"), Reach::Nowhere);
        let (general, grammar) = (inspection.compiled?.to_grammar(), &inspection.analysis?.tables.grammar);
        let mut accepted = 0;
        for construction in [Construction::TopDown, Construction::BottomUp, Construction::Reduced] {
            let text = Text { automaton: &construct(grammar, construction).unwrap(), grammar }.file();
            let (machine, _) =
                load(Path::new("random.pda"), &format!("@Stack K\n{text}"), Reach::Nowhere).0.expect(&text);
            for word in &words {
                let (mut expected, mut parses, mut output) =
                    (String::new(), Parses::default(), String::new());
                let (verdict, run) = (general.parse(word, &mut expected), machine.search(word.as_bytes()));
                let is_rejected = run.as_ref().is_err_and(|error| error.kind() != cfg5_gex::ErrorKind::Limit);
                assert_eq!(
                    (run.is_ok(), is_rejected),
                    (verdict.is_ok(), verdict.is_err()),
                    "{word:?} with\n{rules}{text}"
                );
                let (Ok(run), None) = (run, general.ambiguity(word)) else { continue };
                machine.replay(word.as_bytes(), &run, &mut output, |_, _| ControlFlow::Continue(())).unwrap();
                general.parse(word, &mut parses).unwrap();
                let labels =
                    run.iter().filter_map(|&index| machine.automaton.transitions[index].label.as_ref());
                let parse: Vec<_> = labels.map(|label| label.parse::<usize>().unwrap() - 1).collect();
                let numbers =
                    if construction == Construction::BottomUp { parses.right } else { parses.order };
                assert_eq!((output, parse), (expected, numbers), "{word:?} with\n{rules}{text}");
                accepted += 1;
            }
        }
        Some(accepted)
    });
    assert!(accepted.iter().flatten().sum::<usize>() > 1000, "{accepted:?}");
}
