//! An emitted `main` holds only a window of its input. With a small one, it must still say what `gex` says.

use cfg5_tests::{Folder, Parser, Target, in_parallel, mutate, repository};
use fastrand::Rng;

const ITEMS: usize = 400;
const MUTANTS: usize = 16;

/// A grammar, and its input: a start, items in any order, and an end. In an item, `~` is a long run of letters.
struct Subject {
    grammar: String,
    start: &'static str,
    items: &'static [&'static str],
    end: &'static str,
}

fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join(format!("examples/{name}/{name}.cfg5"))).unwrap()
}

fn subjects() -> Vec<Subject> {
    let subject = |grammar: &str, start, items, end| Subject { grammar: grammar.into(), start, items, end };
    let held = r#"
        @Method finite
        @Lex Name "[a-z]+"
        @Stack Set Called
        <lines> -> (Name => Set .* = @emit(take(Set), ";") | Name => Called .* ! @emit(top(Called)) | "\n")*"#;
    let waiting = r#"
        @Ignore "\A#[^\n]*"
        @Ignore "\s+|/\*([^*]|\*+[^*/])*\*+/"
        @Lex Word "[a-zé]+"
        @Stack Words Marks
        <all>   -> { <items> } @emit(take(Words), pop(Marks))
        <items> -> <items> <item> | e
        <item>  -> @emit("q") <sum> "?" | @push(Marks, fresh) <sum> "!" @emit(top(Words))
        <sum>   -> <sum> / \* <term> | <term>
        <term>  -> Word => Words | \( <sum> \)"#;
    let bytes = r#"
        @Bytes
        @Ignore "\A(\xEF\xBB\xBF)?#[^\n]*"
        @Ignore "\s+"
        @Fence Raw "<(=*)<" ">$1>"
        @Nested Note "(*" "*)"
        @Ignore Note
        @Lex Name "[a-z]+"
        @Stack Names
        @Func done
        <list> -> <list> <item> $done | e
        <item> -> Name => Names | Raw => Names @emit(pop(Names)) | [ <list> ] | < | \#"#;
    vec![
        subject(
            &example("csv"),
            "\u{feff}a,b\n",
            &["x,y\n", "\"\n,\"\"\",é字\r\n", "\u{feff}\u{feff},\n", "\"~\",~\n"],
            "1,2",
        ),
        subject(
            &example("xml"),
            "<a><b c='d'>",
            &["<e f=\"~\"/>\n", "<g>é &amp; ~</g>", "<!-- ~ -->", "<![CDATA[~]]>", "<h><i>j</i>\n</h>"],
            "</b></a>",
        ),
        subject(
            &example("json"),
            "{\"a\": [[0",
            &[
                ",1.5",
                ",\n [true, {\"~\": [[], 2]}, \"é\"]",
                "],[null",
                ", {\"b\": 1, \"c\": \"~\", \"d\": {}}",
            ],
            "]]}",
        ),
        subject(
            &example("lua"),
            "local function f(a, b)\n",
            &[
                "x = a.~ + f(1, 2, 3) -- ~\n",
                "if a then b = {1, c = [[~]], 3} end ",
                "do local endx = 1 f'~' end\n",
            ],
            "return a end",
        ),
        subject(held, "first=", &["one=", "two...!", "\n", "~.=", "three.............................!"], ""),
        subject(waiting, "#~\n{", &["a?", "(é / * b)!\n", "/* ~ */", "((c/ *~))!", "~ ?"], "z!}"),
        subject(bytes, "\u{feff}# ~\n[[", &["a ", "<=<>>~>=>", "(* (* ~ *) *)", "[b\n# < ]", "~\n"], "]]"),
    ]
}

impl Subject {
    /// Some are valid. The others have mistakes, or are cut short.
    fn inputs(&self, random: &mut Rng) -> Vec<Vec<u8>> {
        let input = |index: usize| {
            let items = (0..ITEMS).map(|_| *random.choice(self.items).unwrap());
            let text = String::from_iter([self.start].into_iter().chain(items).chain([self.end]));
            // A long token makes the direct code bail, so every other input has none.
            let longest = if index.is_multiple_of(2) { 30 } else { 5000 };
            let mut length = || if random.usize(..20) == 0 { random.usize(1..longest) } else { 2 };
            let text =
                text.split('~').map(String::from).reduce(|all, piece| all + &"k".repeat(length()) + &piece);
            let mut bytes = match index / 2 {
                0..3 => text.unwrap(),
                _ => mutate(&text.unwrap(), &["", "\"", "<", "(", "/*", "(*", "<<", "]", "§", ","], random),
            }
            .into_bytes();
            match index / 2 {
                1 => bytes.truncate(random.usize(bytes.len() / 2..bytes.len())),
                2 => bytes.insert(random.usize(bytes.len() / 2..bytes.len()), 0xc3),
                _ => {}
            }
            bytes
        };
        (0..MUTANTS).map(input).collect()
    }
}

fn with_small_window(target: Target, folder: &Folder) -> Parser<'_> {
    target.generate(folder).expect_exit(0);
    let file = match target {
        Target::Rust => "parser.rs",
        Target::Java => "parser.java.txt",
        _ => "parser.c",
    };
    let mut code = String::from_utf8(folder.read(file)).unwrap();
    for (name, usual, small) in [("CHUNK", "0x100000", "97"), ("DIRECT_REACH", "0x40000", "64")] {
        let definition = regex::Regex::new(&format!(r"({name}\b.*){usual}")).unwrap();
        assert_eq!(definition.find_iter(&code).count(), 1, "{name}");
        code = definition.replace(&code, format!("${{1}}{small}")).into();
    }
    folder.write(file, code);
    target.build(folder)
}

#[test]
fn a_window_that_slides_changes_no_result() {
    in_parallel(&subjects(), |subject| {
        let folder = Folder::with_grammar(&subject.grammar);
        let inputs = subject.inputs(&mut Rng::with_seed(8));
        let names = Vec::from_iter((0..inputs.len()).map(|index| format!("{index}.txt")));
        names.iter().zip(&inputs).for_each(|(name, input)| folder.write(name, input));
        let (names, gex) = (Vec::from_iter(names.iter().map(String::as_str)), Target::Gex.parser(&folder));
        let parse = (!subject.grammar.contains("finite")).then_some(Some("--right-parse"));
        let flags = Vec::from_iter([None, Some("--actions")].into_iter().chain(parse));
        let expected = Vec::from_iter(flags.iter().map(|&flag| gex.run_each(flag, &names)));
        let rejected = expected[0].iter().filter(|output| output.exit == 2).count();
        assert!(expected[0][..2].iter().all(|output| output.exit == 0) && rejected > 4, "{:?}", expected[0]);

        for target in Target::COMPILED {
            let parser = with_small_window(target, &folder);
            for (&flag, expected) in flags.iter().zip(&expected) {
                for ((output, expected), name) in
                    parser.run_each(flag, &names).iter().zip(expected).zip(&names)
                {
                    let about = format!("{target:?} {flag:?} {name}\n{}", subject.grammar);
                    assert_eq!((output.exit, &output.stderr), (expected.exit, &expected.stderr), "{about}");
                    // A parse that is longer than the window is printed before the verdict is known.
                    let is_held_back = flag == Some("--right-parse") && expected.exit != 0;
                    assert!(is_held_back || output.bytes == expected.bytes, "{about}");
                }
            }
            // The other languages start too slowly to try every input on a pipe.
            for input in inputs.iter().filter(|_| target == Target::Rust) {
                assert_eq!(parser.run("", input), gex.run("", input), "{}", subject.grammar);
            }
            // A pipe cannot be read twice, and a file may be read from its middle.
            folder.write("late.txt", [b"junk\n", &inputs[2][..]].concat());
            for script in ["cat 1.txt | PARSER --actions", "(read -r line; PARSER --actions) < late.txt"] {
                let run = |parser: &Parser| folder.shell(&script.replace("PARSER", &parser.command));
                assert!(run(&parser) == run(&gex), "{target:?}: {script}\n{}", subject.grammar);
            }
        }
    });
}

#[test]
fn line_ends_and_the_last_text_outlast_the_window() {
    let folder = Folder::with_grammar(
        "@Ignore \"[ \\r]\"\n@Lex Name \"[a-z]+\"\n@Lex Newline \"\\n\"\n<s> -> (Name | Newline)* ;",
    );
    // One of these has a CRLF across any boundary.
    let lines = (0..3).map(|shift| " ".repeat(shift) + &"a\r\n".repeat(50_000) + "b\rlast words");
    let endings = ["\r\n", "\r", " \n"].map(|blank| blank.repeat(100_000));
    let inputs = Vec::from_iter(lines.zip(endings).map(|(lines, ending)| lines + &ending));
    let gex = Target::Gex.parser(&folder);
    let emitted =
        Vec::from_iter(Target::COMPILED.into_iter().map(|target| with_small_window(target, &folder)));
    for input in &inputs {
        let expected = gex.run("", input).expect_exit(2).expect_message("<stdin>:150002:1");
        assert!(expected.stderr.contains("on line 50002: last words\n"), "{}", expected.stderr);
        for parser in &emitted {
            assert_eq!(parser.run("", input), expected, "{:?}", parser.target);
        }
    }
}
