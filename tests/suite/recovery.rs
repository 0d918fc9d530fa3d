//! Recovery on inputs that are long, deep or random.

use std::fs;

use cfg5_tests::{Folder, Target, in_parallel, repository};
use fastrand::Rng;
use serde_json::Value;

fn example(path: &str) -> String {
    fs::read_to_string(repository().join("examples").join(path)).unwrap()
}

/// A grammar, and what an input starts with, repeats and ends with.
struct Long {
    grammar: String,
    parts: [&'static str; 3],
    /// Each is one error, in the place of a part that is repeated.
    slips: &'static [&'static str],
}

fn long_inputs() -> [Long; 3] {
    let sums = r#"
        @Ignore "\s+"
        @Lex N "[0-9]+"
        @Left \+
        <all> -> (<sum> ;)*
        <sum> -> <sum> \+ <sum> | \( <sum> \) | N"#;
    [
        Long {
            grammar: example("json/json.cfg5"),
            parts: ["[\n", "  {\n    \"a\": [1, true]\n  },\n", "  0\n]\n"],
            slips: &["  {\"a\" 1},\n", "  {\n    \"a\": [1, true\n  },\n", "  \"open,\n"],
        },
        Long {
            grammar: example("lua/lua.cfg5"),
            parts: ["", "function f(a)\n  if a then\n    g(a, 1)\n  end\n  return a\nend\n", ""],
            slips: &["f(1 2)\n", "function f(a)\n  if a then\n    g(a, 1)\n  h()\nend\n", "whle a do end\n"],
        },
        Long {
            grammar: sums.into(),
            parts: ["", "(1 + 20) + 300;\n", ""],
            slips: &["(1 + 2;\n", "1 + + 2;\n", "?\n"],
        },
    ]
}

/// The repair of each error, from what a program prints.
fn helps(stderr: &str) -> Vec<&str> {
    stderr.lines().filter_map(|line| line.trim_start().strip_prefix("= help: ")).collect()
}

/// A program goes on from a copy of its stack, and a tree from what has been built. The file is longer than a window.
#[test]
fn late_errors_get_the_same_repairs_in_every_target_and_with_a_tree() {
    in_parallel(&long_inputs(), |Long { grammar, parts: [head, middle, tail], slips }| {
        let folder = Folder::with_grammar(grammar);
        let gex = Target::Gex.parser(&folder);
        let parsers =
            Vec::from_iter(Target::COMPILED.into_iter().map(|target| target.recovering_parser(&folder)));
        let (far, near) = (middle.repeat(1_400_000 / middle.len()), middle.repeat(40));
        let all = slips.join(&near);
        for (wrong, count) in slips.iter().map(|&slip| (slip, 1)).chain([(&*all, slips.len())]) {
            folder.write("input", [head, &*far, wrong, &near, tail].concat());
            let expected = gex.run("--recover input", "").expect_exit(2);
            assert_eq!(helps(&expected.stderr).len(), count, "{}", expected.stderr);
            let with_tree = folder.shell("gex grammar.bin --recover --json input > /dev/null");
            assert_eq!(with_tree.stderr, expected.stderr);
            for parser in &parsers {
                assert_eq!(parser.run("--recover input", ""), expected, "{:?}", parser.target);
            }
        }
        let unfinished = [head, &*far, &middle[..middle.len() / 2]].concat();
        let expected = gex.run("--recover", &unfinished).expect_exit(2);
        for parser in &parsers {
            assert_eq!(parser.run("--recover", &unfinished), expected, "{:?}", parser.target);
        }
    });
}

#[test]
fn a_limit_in_a_long_file_has_its_place_with_recovery_too() {
    let folder =
        Folder::with_grammar("@Limit stack 1000\n<S> -> (<item> \"\\n\")*\n<item> -> x | [ <item> ]");
    folder.write("input", "[x]\n".repeat(400_000) + &"[".repeat(2000));
    let parser = Target::Rust.recovering_parser(&folder);
    assert_eq!(parser.run("--recover input", "").expect_exit(4), parser.run("input", ""));
}

#[test]
fn a_million_open_brackets_are_one_error() {
    let folder = Folder::with_grammar("<S> -> [ <S>? ]");
    folder.write("input", "[".repeat(1_000_000));
    for target in Target::BUILT_IN {
        let output = target.recovering_parser(&folder).run("--recover input", "").expect_exit(2);
        assert_eq!(helps(&output.stderr).len(), 1, "{}", output.stderr);
        output.expect_message("999995 more");
    }
}

/// `cargo xtask recovery --times` has the longer runs, and their times.
#[test]
fn random_bytes_and_tokens_get_a_tree_under_a_cap_on_memory() {
    let tokens = "{ } [ ] ( ) , : = . + a 1 \"s\" \n true end if then function local".split(' ');
    let tokens = Vec::from_iter(tokens);
    in_parallel(&["json/json.cfg5", "lua/lua.cfg5", "csv/csv.cfg5"], |path| {
        let (folder, random) = (Folder::with_grammar(example(path)), &mut Rng::with_seed(3));
        Target::Gex.generate(&folder).expect_exit(0);
        let bytes = Vec::from_iter((0..200_000).map(|_| random.u8(..)));
        let words = Vec::from_iter((0..60_000).map(|_| *random.choice(&tokens).unwrap())).join(" ");
        for input in [bytes, words.into()] {
            folder.write("input", input);
            let output = folder.shell("ulimit -d 100000 && gex grammar.bin --recover --json input");
            let output = output.expect_exit(2);
            let at = output.stdout().find("\"errors\":[").unwrap() + "\"errors\":".len();
            let errors =
                serde_json::Deserializer::from_slice(&output.bytes[at..]).into_iter::<Value>().next();
            assert!((1..=100).contains(&errors.unwrap().unwrap().as_array().unwrap().len()), "{path}");
        }
    });
}

fn example_grammar(path: &str) -> cfg5_gex::Grammar {
    cfg5_gen::compile_file(repository().join("examples").join(path)).unwrap().to_grammar()
}

/// The input after the repair of each error.
fn repaired(grammar: &cfg5_gex::Grammar, input: &str) -> String {
    let mut text = input.to_owned();
    for error in grammar.recover(input).unwrap().1.iter().rev() {
        let (span, replacement) = error.repair().unwrap();
        text.replace_range(span, str::from_utf8(replacement).unwrap());
    }
    text
}

#[test]
fn the_edits_give_the_text_that_was_meant() {
    let cases = [
        ("xml/xml.cfg5", "<a><bc>x", "<a><bc>x</bc></a>"),
        ("lua/lua.cfg5", "print(\"a\n", "print(\"a\")\n"),
        ("lua/lua.cfg5", "f(\"a)  \ng()", "f(\"a\")  \ng()"),
        (
            "csv/csv.cfg5",
            "a,b,c\n1,2,3\nAlice Smith,2\nRobert Jones,4\n",
            "a,b,c\n1,2,3\nAlice Smith,2,\nRobert Jones,4,\n",
        ),
    ];
    for (path, input, meant) in cases {
        assert_eq!(repaired(&example_grammar(path), input), meant);
    }
}
