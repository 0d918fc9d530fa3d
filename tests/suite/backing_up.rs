//! Inputs on which a plain longest match is quadratic. They are so long that it would not end.

use cfg5_tests::{Folder, Target, in_parallel};

const RUN: usize = 1_000_000;

#[test]
fn every_scanner_gets_through_input_that_makes_it_back_up() {
    let (a, opened) = ("a".repeat(RUN), "/* ".repeat(RUN / 3));
    let comment = "@Ignore \"\\s+|/\\*([^*]|\\*+[^*/])*\\*+/\"";
    let cases = [
        ("@Lex B \"a*b\"\n<S> -> (a | B => K)*".to_owned(), format!("aab{a}")),
        ("@Contextual\n@Lex B \"(aaa)*b\"\n<S> -> <S> (a | c | B => K) | e".into(), format!("{a}caaaab")),
        (format!("{comment}\n<S> -> (/ \\* | x => K)* $f"), format!("x /* x */ {opened} x")),
    ];
    in_parallel(&cases, |(rules, input)| {
        let folder = Folder::with_grammar(format!("@Stack K\n@Func f\n@Unaddressed\n{rules}"));
        let expected = Target::Gex.parser(&folder).run("--actions", input).expect_exit(0);
        assert!((1..4).contains(&expected.stdout().lines().count()), "{}", expected.stdout());
        for target in Target::EMITTED {
            assert!(target.parser(&folder).run("--actions", input) == expected, "{target:?}: {rules}");
        }
    });
}

#[test]
fn a_long_closing_text_is_found_among_near_misses() {
    let folder = Folder::with_grammar("@Fence Text \"<([ab]+)>\" \"$1\"\n<S> -> Text .");
    let tag = "a".repeat(RUN) + "b";
    let input = format!("<{tag}>{}{tag}.", "a".repeat(4 * RUN));
    for target in Target::BUILT_IN {
        target.parser(&folder).run("", &input).expect_exit(0);
    }
}

/// Whether `>` or `>>` ends a list is written beneath all its items, and each item starts as they do.
const LISTS: &str = "@Contextual
<S> -> a <list> >
<list> -> <item> <list> <P> <Q> | e
<item> -> \">x\" | a <list> <one> | b <list> <two>
<two> -> \">>\"
<one> -> >
";

/// A sentence of [`LISTS`] with one long list and many short ones, and its left parse.
fn lists() -> (String, String) {
    let random = &mut fastrand::Rng::with_seed(0);
    let (mut input, mut parse) =
        (format!("a{}", ">x".repeat(RUN / 8)), format!("1 {}", "2 4 ".repeat(RUN / 8)));
    // For each list that is open: how many items it has, and the text and the rule that end it.
    let mut open = vec![(RUN / 8, ">", "")];
    while let Some(depth) = open.len().checked_sub(1) {
        let (is_short, choice) = (input.len() < RUN / 2, random.u8(..40));
        if (2..5).contains(&choice) && (depth > 0 || !is_short) {
            let (items, text, rule) = open.pop().unwrap();
            input += text;
            parse += &format!("3 {}{rule}", "9 10 ".repeat(items));
            continue;
        }
        open[depth].0 += 1;
        let (text, rules, inner) = match choice {
            0 if is_short => ("a", "2 5 ", Some((0, ">", "8 "))),
            1 if is_short => ("b", "2 6 ", Some((0, ">>", "7 "))),
            _ => (">x", "2 4 ", None),
        };
        input += text;
        parse += rules;
        open.extend(inner);
    }
    (input, parse.trim_end().to_owned() + "\n")
}

#[test]
fn a_contextual_scanner_sees_through_a_long_list_at_once() {
    let (input, parse) = lists();
    let variants = [
        "<P> -> e\n<Q> -> e\n@Method predictive",
        "<P> -> e\n<Q> -> e\n@Method lr",
        // Regulation keeps these two in the form, not on the stack.
        "$p, | <S>: <P> -> e\n$q, | <S>: <Q> -> e",
    ];
    in_parallel(&variants, |variant| {
        let folder = Folder::with_grammar(format!("{LISTS}{variant}"));
        for target in Target::BUILT_IN {
            let parser = target.parser(&folder);
            assert!(
                parser.run("--left-parse", &input).expect_exit(0).stdout() == parse,
                "{target:?}: {variant}"
            );
            parser.run("", &input).expect_exit(0);
        }
    });
}

/// Whether `>` can come is found at the bottom of the stack, by reducing it to `<L>` and to `<M>` in turn.
#[test]
fn a_contextual_scanner_remembers_each_way_to_reduce() {
    let rules = "<S> -> <L> > | <M> >\n<L> -> x <L> | <A>\n<M> -> x <M> | <B>\n<A> -> \">a\" | <B> \">a\"\n<B> -> <A> \">b\"";
    let (folder, count) = (Folder::with_grammar(format!("@Contextual\n{rules}")), RUN / 5);
    let input = "x".repeat(count) + &">a>b".repeat(count) + ">";
    let parse = format!("2 {}6 {}9 7\n", "5 ".repeat(count), "9 8 ".repeat(count - 1));
    for target in Target::BUILT_IN {
        assert!(
            target.parser(&folder).run("--left-parse", &input).expect_exit(0).stdout() == parse,
            "{target:?}"
        );
    }
}
