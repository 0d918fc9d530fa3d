//! Recovery on random grammars and damage, against the parser that does not recover.

use cfg5_gex::{Class, Error, ErrorKind, Grammar, Node, Tree};
use cfg5_tests::{in_parallel, mutate};
use fastrand::Rng;

use super::subjects::{lr_rules, predictive_rules, subject};

/// The nodes that the grammar has a place for, each with its depth, rule and field.
fn shape(tree: &Tree) -> Vec<String> {
    let nodes = tree.walk().filter(|(_, node)| !node.is_skipped() && !node.is_ignored());
    let rule = |node: Node| node.rule().and_then(|rule| rule.number());
    nodes
        .map(|(depth, node)| format!("{depth} {} {:?} {:?}", node.name(), rule(node), node.field_name()))
        .collect()
}

fn leaves<'a>(tree: &'a Tree) -> impl Iterator<Item = Node<'a>> {
    tree.walk().map(|(_, node)| node).filter(|node| node.rule().is_none())
}

fn is_fault_of_input(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::Syntax | ErrorKind::Lexical | ErrorKind::Regulation | ErrorKind::Encoding
    )
}

/// What holds for any grammar. `None` if there is no tree.
fn recovered<'a>(grammar: &'a Grammar, input: &'a [u8], about: &str) -> Option<(Tree<'a>, Vec<Error>)> {
    let (lossless, errors) = grammar.recover_with(input, true, usize::MAX).ok()?;
    let first = grammar.check(input).err();
    assert_eq!(errors.first().map(Error::position), first.as_ref().map(Error::position), "{about}");
    assert!(errors.iter().all(is_fault_of_input), "{about}");
    assert!(errors.is_sorted_by(|one, next| one.offset() < next.offset()), "{errors:?} {about}");
    assert!(errors.iter().all(|error| error.repair().is_some() == error.help().is_some()), "{about}");
    assert_eq!(
        Vec::from_iter(leaves(&lossless).flat_map(|leaf| leaf.bytes())),
        Vec::from_iter(input),
        "{about}"
    );

    let (tree, again) = grammar.recover_with(input, false, usize::MAX).unwrap();
    assert_eq!(format!("{errors:?}"), format!("{again:?}"), "{about}");
    assert_eq!(shape(&tree), shape(&lossless), "{about}");
    let spans =
        |tree: &Tree| Vec::from_iter(leaves(tree).filter(|leaf| !leaf.is_ignored()).map(|leaf| leaf.span()));
    assert_eq!(spans(&tree), spans(&lossless), "{about}");
    for (_, node) in tree.walk().chain(lossless.walk()) {
        let holds =
            |child: Node| node.span().start <= child.span().start && child.span().end <= node.span().end;
        assert!(node.children().all(holds), "{node:?} in {tree:?} {about}");
        assert!(
            node.children().all(|child| format!("{:?}", child.parent()) == format!("Some({node:?})")),
            "{about}"
        );
    }
    Some((tree, errors))
}

/// The input after the edit of each error.
fn edited(input: &[u8], errors: &[Error]) -> Vec<u8> {
    let mut edits = Vec::from_iter(errors.iter().filter_map(Error::repair));
    edits.sort_by_key(|(span, _)| span.start);
    let mut text = input.to_vec();
    for (span, replacement) in edits.into_iter().rev() {
        text.splice(span, replacement.iter().copied());
    }
    text
}

#[derive(Debug, Default)]
struct Counts {
    repaired: usize,
    waived: usize,
    without_tree: usize,
}

/// A grammar whose tokens are single letters, as a list of sentences, and a check of damaged ones.
fn check_letters(index: usize) -> Counts {
    let random = &mut Rng::with_seed(index as u64);
    let classes = [Class::ContextFree, Class::Matrix, Class::RandomContext, Class::Programmed];
    let (text, grammar, words) = loop {
        let rules = match classes.get(index % 6) {
            Some(&class) => Some(predictive_rules(class, random)),
            None => lr_rules(index % 6 == 5, random),
        };
        let Some((rules, words)) = rules else { continue };
        let top = random.choice(["<S>", "(<S>@items ;)*", "<S> ; <all> | e"]).unwrap();
        let text = format!("@Ignore \" \"\n@Stack K\n@Func f g\n<all> -> {top}\n{rules}");
        let Ok(compiled) = cfg5_gen::compile_str("random.cfg5", &text) else { continue };
        let (grammar, end) = (compiled.to_grammar(), if top == "<S>" { "" } else { "; " });
        let mut words = Vec::from_iter(words.into_iter().map(|word| word + end));
        words.retain(|word| grammar.check(word).is_ok());
        if words.len() > 3 && !compiled.warnings().to_string().contains("again and again") {
            break (text, grammar, words);
        }
    };
    let mut counts = Counts::default();
    for round in 0..40 {
        let length = if words[0].ends_with("; ") { 1 + round } else { 1 };
        let sentence = String::from_iter((0..length).map(|_| random.choice(&words).unwrap().as_str()));
        let input = mutate(&sentence, &["", "a", "b", "c", ";", " ", "?", "é!", "cab"], random);
        let about = format!("on {input:?} with\n{text}");
        let Some((tree, errors)) = recovered(&grammar, input.as_bytes(), &about) else {
            let error = grammar.recover(&input).unwrap_err();
            let settles_conflicts =
                ["@Conflicts", "@Left", "@NonAssoc"].iter().any(|word| text.contains(word));
            assert!(settles_conflicts || !is_fault_of_input(&error), "{error} {about}");
            counts.without_tree += 1;
            continue;
        };
        if errors.iter().flat_map(Error::notes).any(|note| note.contains("ends without it")) {
            counts.waived += 1;
            continue;
        }
        let tokens = leaves(&tree).filter(|leaf| !leaf.is_skipped());
        let repaired = String::from_iter(tokens.map(|leaf| leaf.name().trim_matches('"')));
        let expected =
            grammar.tree(&repaired).unwrap_or_else(|error| panic!("{repaired:?}: {error} {about}"));
        assert_eq!(shape(&tree), shape(&expected), "{about}");
        assert_eq!(
            String::from_utf8(edited(input.as_bytes(), &errors)).unwrap().replace(' ', ""),
            repaired,
            "{about}"
        );
        counts.repaired += usize::from(!errors.is_empty());
    }
    counts
}

#[test]
fn the_tree_is_that_of_the_repaired_tokens_and_the_edits_spell_those() {
    let counts = in_parallel(&Vec::from_iter(0..240), |&index| check_letters(index));
    let sum = |count: fn(&Counts) -> usize| counts.iter().map(count).sum::<usize>();
    let (repaired, waived, without_tree) =
        (sum(|one| one.repaired), sum(|one| one.waived), sum(|one| one.without_tree));
    assert!(repaired > 6000 && waived + without_tree < repaired / 50, "{repaired}, {waived}, {without_tree}");
}

#[test]
fn real_tokens_keep_their_text_and_their_first_error() {
    let counts = in_parallel(&Vec::from_iter(0..90), |&index| {
        let random = &mut Rng::with_seed(index as u64);
        let subject = std::iter::repeat_with(|| subject(index, random)).flatten().next().unwrap();
        let grammar = subject.compiled.to_grammar();
        let has_errors = |input: &&Vec<u8>| {
            let about = format!("on {:?} with\n{}", String::from_utf8_lossy(input), subject.text);
            recovered(&grammar, input, &about).is_some_and(|(_, errors)| !errors.is_empty())
        };
        subject.inputs.iter().filter(has_errors).count()
    });
    assert!(counts.iter().sum::<usize>() > 3000, "{counts:?}");
}
