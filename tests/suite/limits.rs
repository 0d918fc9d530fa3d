//! Each limit ends in exit code 4 with its name, and `@Limit` moves it.

use cfg5_tests::{Folder, Target};

/// With little memory and time.
fn confined(folder: &Folder, command: &str) -> cfg5_tests::Output {
    folder.shell(&format!("ulimit -v 1000000 && timeout 120 {command}"))
}

#[test]
fn grammars_that_explode_reach_a_default_limit() {
    let doubling: String = (0..60).map(|level| format!("<{level}> -> <{0}> <{0}>\n", level + 1)).collect();
    let fragments: String =
        (0..60).map(|level| format!("@Fragment F{} \"{{F{level}}}{{F{level}}}\"\n", level + 1)).collect();
    let grammars = [
        ("scanner", "@Lex A \"(a|b)*a(a|b){30}\"\n<S> -> A".to_owned()),
        ("pattern", "@Lex A \"\\w{1000}{1000}\"\n<S> -> A".into()),
        ("pattern", format!("@Fragment F0 \"a\"\n{fragments}@Lex A \"{{F60}}\"\n<S> -> A")),
        ("nesting", format!("<S> -> {}a{}", "(".repeat(100_000), ")".repeat(100_000))),
        ("expansions", doubling + "<60> -> e"),
        ("includes", "@Include \"0\"".into()),
        ("size", "@Include \"/dev/zero\"".into()),
    ];
    let folder = Folder::default();
    for level in 0..60 {
        folder.write(level.to_string(), format!("@Include \"{}\"\n", level + 1).repeat(2));
    }
    folder.write("60", "");
    for (name, grammar) in grammars {
        folder.write("grammar.cfg5", grammar);
        confined(&folder, "gen check grammar.cfg5")
            .expect_exit(4)
            .expect_message(&format!("`@Limit {name} "));
    }
}

/// Starts at 1, and takes the advice of each message.
#[test]
fn following_the_advice_raises_each_limit_enough() {
    let cases = [
        ("stack", "<S> -> [ <S> ] | e", "[[[[]]]]"),
        ("stack", "<S> -> <S> [ <S> ] | e", "[[[[]]]]"),
        ("token", "@Stack K\n<S> -> a => K @push(K, top(K), top(K), top(K))", "a"),
        (
            "search",
            "@Method general\n<S> -> <A> <B>\n$a, a, b: <A> -> a <A>\n$b: <B> -> b <B>\n$x, x, y: <A> -> e\n$y: <B> -> e",
            "aabb",
        ),
        ("size", "<S> -> a", "a"),
        ("includes", "@Include \"empty\"\n@Include \"empty\"\n<S> -> a", "a"),
        ("nesting", "<S> -> (((a)))", "a"),
        ("macros", "@Macro twice(X) -> X X\n<S> -> @twice(a)", "aa"),
        ("matrix", "<S> -> <A> <B>\n$a, a, b: <A> -> a\n$b: <B> -> b", "ab"),
        ("expansions", "<S> -> <A> <A> a\n<A> -> e", "a"),
        ("pattern", "@Lex A \"a+\"\n<S> -> A", "aa"),
        ("scanner", "<S> -> abc", "abc"),
        ("table", "<S> -> <S> a | b", "ba"),
        ("lr", "<S> -> <S> a | b", "ba"),
        ("transducer", "@Method finite\n<S> -> a b c", "abc"),
    ];
    for (name, rules, input) in cases {
        let (folder, mut line, mut refusals) = (Folder::default(), format!("@Limit {name} 1"), 0);
        folder.write("empty", "");
        loop {
            folder.write("grammar.cfg5", format!("{line}\n{rules}"));
            let output = folder.run("gen run grammar.cfg5", input);
            if output.exit != 4 {
                output.expect_exit(0);
                break;
            }
            line =
                output.stderr.split("to raise it, write `").nth(1).unwrap().split('`').next().unwrap().into();
            refusals += 1;
            assert!(line.starts_with(&format!("@Limit {name} ")) && refusals < 12, "{}", output.stderr);
        }
        assert!(refusals > 0, "{name}");
    }
}

#[test]
fn every_parser_stops_at_the_limits_of_its_grammar() {
    let deep = "[".repeat(5_000);
    let cases = [
        ("stack 4000", "@Limit stack 1000\n<S> -> [ <S>? ]", deep.as_str()),
        ("stack 4000", "@Limit stack 1000\n<S> -> <S> [ <S> ] | e", &deep),
        (
            "stack 4000",
            "@Limit stack 1000\n<S> -> x <T> <X>\n$more, <X>: <T> -> [ <T> <X> <Y>\n$y, <X>: <Y> -> y\n<X> -> x\n<T> -> t",
            &format!("x{deep}"),
        ),
        (
            "token 4000",
            "@Limit token 1000\n@Stack K\n<S> -> x => K (a @push(K, pop(K), \"aa\"))*",
            &format!("x{}", "a".repeat(600)),
        ),
    ];
    for (advice, grammar, input) in cases {
        let folder = Folder::with_grammar(grammar);
        for target in Target::BUILT_IN {
            let output = target.parser(&folder).run("", input).expect_exit(4);
            output.expect_message("error: limit reached: ").expect_message(&format!("`@Limit {advice}`"));
        }
    }
}

/// Each field applies a rule deep, whose marks wait for the end of the table.
#[test]
fn the_parse_of_a_table_takes_under_three_entries_a_field() {
    let (rows, columns) = (3_000, 5);
    let grammar = std::fs::read_to_string(cfg5_tests::repository().join("examples/csv/csv.cfg5")).unwrap();
    let folder = Folder::with_grammar(format!("@Limit stack {}\n{grammar}", 3 * rows * columns));
    let row = vec!["x"; columns].join(",") + "\n";
    let parses = Target::BUILT_IN.into_iter().map(|target| {
        let parser = target.parser(&folder);
        parser.run("--left-parse", row.repeat(2 * rows)).expect_exit(4).expect_message("`@Limit stack ");
        parser.run("--left-parse", row.repeat(rows)).expect_exit(0).stdout()
    });
    let parses = Vec::from_iter(parses);
    assert!(parses[0].split(' ').count() > 3 * rows * (columns - 1));
    assert!(parses.iter().all(|parse| *parse == parses[0]));
}

#[test]
fn endless_input_reaches_a_default_limit() {
    let folder = Folder::with_grammar("@Lex Word \"[a-z]+\"\n<S> -> [ <S>? ] | Word");
    for (byte, name) in [('[', "stack"), ('a', "token")] {
        let command = format!("tr '\\0' '{byte}' < /dev/zero | gen run grammar.cfg5");
        confined(&folder, &command).expect_exit(4).expect_message(&format!("`@Limit {name} "));
    }
}

#[test]
fn running_out_of_memory_exits_4() {
    let folder = Folder::with_grammar("<S> -> a*");
    let output = folder.shell("ulimit -v 200000 && tr '\\0' a < /dev/zero | gen run grammar.cfg5 --tree");
    output.expect_exit(4).expect_message("out of memory");
}

#[test]
fn the_manual_lists_every_limit_with_its_default() {
    use cfg5_gex::internal::tables::{Limit, Limits};
    let manual =
        std::fs::read_to_string(cfg5_tests::repository().join("docs/limits.md")).unwrap().replace(',', "");
    for limit in Limit::all() {
        let row = format!("| `{}` | {} |", limit.name(), Limits::default().get(limit));
        assert!(manual.contains(&row), "{row}");
    }
}
