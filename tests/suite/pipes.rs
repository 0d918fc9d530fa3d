//! A parser between two pipes: it answers each line as that arrives, and a reader that leaves hides no verdict.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use cfg5_tests::{Folder, Parser, Target, in_parallel};
use fastrand::Rng;

/// Only a parser that waits for input that never comes takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A translator, lines with the answer to each, and a wrong line.
struct Dialogue {
    grammar: &'static str,
    lines: &'static [(&'static str, &'static str)],
    wrong: &'static str,
}

const DIALOGUES: [Dialogue; 5] = [
    Dialogue {
        grammar: r#"
            @Ignore " "
            @Lex Name "[a-z]+"
            @Lex Newline "\r?\n"
            @Stack Names
            <lines>  -> (Name => Names Newline <answer> | Newline @emit("?\n"))*
            <answer> -> @emit(pop(Names), "\n")"#,
        lines: &[("\n", "?"), ("one\r\n", "one"), (" two \n", "two")],
        wrong: "1\n",
    },
    Dialogue {
        grammar: r#"
            @Method lr
            @Ignore "\s+|/\*([^*]|\*+[^*/])*\*+/"
            @Lex Number "[0-9]+"
            @NonAssoc <
            @Stack Numbers
            <lines> -> <lines> <line> | e
            <line>  -> @emit("=") <test> ; @emit("\n") | @emit("!") <test> ! @emit("\n") | <test> /
            <test>  -> <test> < <test> @emit("<") | Number => Numbers @emit(pop(Numbers))"#,
        lines: &[("1;\n", "=1"), ("1 <\n2! /* so */\n", "!12<")],
        wrong: "1 < 2\n< 3;\n",
    },
    Dialogue {
        grammar: r#"
            @Method lr
            @Contextual
            @Ignore " "
            @Fence Raw "<(=*)<" ">$1>"
            @Lex Name "[a-z]+"
            @Stack Texts
            <lines> -> ((say Name => Texts | Raw => Texts) "\n" @emit(pop(Texts), "\n"))*"#,
        lines: &[("say say\n", "say"), ("<=<>>>=>\n", "<=<>>>=>"), ("say more\n", "more")],
        wrong: "sayer\n",
    },
    Dialogue {
        grammar: r#"
            @Method finite
            <lines> -> (@emit("call\n") a+ \( \) "\n" | @emit("name\n") a+ "\n")*"#,
        lines: &[("aa()\n", "call"), ("a\n", "name")],
        wrong: "b\n",
    },
    Dialogue {
        grammar: r#"
            <lines> -> (<line> @emit("even\n"))*
            <line>  -> <left> = <right> "\n"
            $more, more, add: <left>  -> a <left>
            $add:             <right> -> b <right>
            $last, last, end: <left>  -> e
            $end:             <right> -> e"#,
        lines: &[("aa=bb\n", "even"), ("=\n", "even")],
        wrong: "a=bb\n",
    },
];

impl Dialogue {
    fn text(&self) -> String {
        self.lines.iter().map(|line| line.0).chain([self.wrong]).collect()
    }

    /// Types each line once the one before is answered. Gives the message, which must come while the input is open.
    fn hold(&self, parser: &Parser) -> String {
        let about = format!("{:?}\n{}", parser.target, self.grammar);
        let mut words = parser.command.split(' ');
        let mut command = parser.folder.command(words.next().unwrap());
        command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let errors = child.stderr.take().unwrap();
        let (answer, answers) = mpsc::channel();
        let (complain, complaint) = mpsc::channel();
        thread::spawn(move || output.lines().try_for_each(|line| answer.send(line.unwrap())));
        thread::spawn(move || complain.send(io::read_to_string(errors).unwrap()));
        for (line, expected) in self.lines {
            input.write_all(line.as_bytes()).unwrap();
            assert_eq!(answers.recv_timeout(PATIENCE).as_deref(), Ok(*expected), "{about}");
        }
        input.write_all(self.wrong.as_bytes()).unwrap();
        let message = complaint.recv_timeout(PATIENCE).expect(&about);
        assert_eq!(child.wait().unwrap().code(), Some(2), "{about}");
        message
    }
}

#[test]
fn each_line_is_answered_before_the_next_is_typed() {
    in_parallel(&DIALOGUES, |dialogue| {
        let folder = Folder::with_grammar(dialogue.grammar);
        folder.write("input", dialogue.text());
        let expected = Target::Gex.parser(&folder).run("input", "").expect_exit(2);
        assert!(dialogue.lines.iter().all(|(_, answer)| expected.stdout().contains(&format!("{answer}\n"))));
        for target in Target::BUILT_IN {
            let parser = target.parser(&folder);
            assert_eq!(dialogue.hold(&parser), expected.stderr.replace("input:", "<stdin>:"));
            assert_eq!(parser.run("input", ""), expected, "{target:?}");
        }
    });
}

/// Gives so many bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

#[test]
fn nothing_depends_on_how_the_input_arrives() {
    for dialogue in &DIALOGUES {
        let grammar = cfg5_gen::compile_str("lines.cfg5", dialogue.grammar).unwrap().to_grammar();
        let text = format!("\u{feff}{}", dialogue.text());
        let wide = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        for input in (0..=text.len()).map(|end| &text.as_bytes()[..end]).chain([&wide[..]]) {
            let parse = |piece| {
                let mut output = String::new();
                let result = grammar.parse_reader(Trickle(input, piece), &mut output);
                (output, result.map_err(|error| error.report("input", false)))
            };
            for piece in 1..4 {
                assert_eq!(parse(piece), parse(usize::MAX), "{:?}", String::from_utf8_lossy(input));
            }
        }
    }
}

fn random_translator(random: &mut Rng) -> String {
    let mut text = String::from("@Ignore \"\\n\"\n");
    text += random
        .choice(["@Method predictive\n", "@Method lr\n", "@Method lr\n@NonAssoc a\n@Left b\n"])
        .unwrap();
    let symbols = ["a", "b", "c", "a", "b", "c", "<A>", "<B>", "<S>", "(c <B> @emit(\"*\"))*"];
    for left in ["S", "S", "A", "A", "B"] {
        text += &format!("<{left}> -> ");
        for _ in 0..random.usize(1..5) {
            match random.usize(..3) {
                0 => text += &format!("@emit(\"{}\") ", random.lowercase()),
                _ => text += &format!("{} ", random.choice(symbols).unwrap()),
            }
        }
        text += "\n";
    }
    text
}

/// A parse of the whole input never runs ahead, so it is the reference.
#[test]
fn running_ahead_changes_no_verdict_and_no_translation() {
    let mut random = Rng::with_seed(16);
    let (mut accepted, mut ahead) = (0, 0);
    for _ in 0..600 {
        let text = random_translator(&mut random);
        let Ok(compiled) = cfg5_gen::compile_str("random.cfg5", &text) else { continue };
        let grammar = compiled.to_grammar();
        for _ in 0..60 {
            let lines = (0..random.usize(..6)).map(|_| random.choice(["a\n", "b\n", "c\n"]).unwrap());
            let input = String::from_iter(lines);
            let [mut whole, mut typed, mut piped] = [const { String::new() }; 3];
            let results = [
                grammar.parse(&input, &mut whole),
                grammar.parse_reader(Trickle(input.as_bytes(), 1), &mut typed),
                grammar.parse_reader(input.as_bytes(), &mut piped),
            ];
            let [expected, one, other] = results.map(|result| result.map_err(|error| error.to_string()));
            assert_eq!((&one, &other, &typed), (&expected, &expected, &piped), "{input:?}\n{text}");
            assert!(typed == whole || expected.is_err() && typed.starts_with(&whole), "{input:?}\n{text}");
            accepted += usize::from(expected.is_ok());
            ahead += usize::from(typed != whole);
        }
    }
    assert!(accepted > 100 && ahead > 100, "{accepted} {ahead}");
}

/// A grammar whose rounds have effects to take back, the items of its inputs, and items on which it fails.
struct Rounds {
    grammar: &'static str,
    /// What goes around a group of items.
    group: [&'static str; 2],
    items: &'static [&'static str],
    wrong: &'static [&'static str],
}

const ROUNDS: [Rounds; 6] = [
    // A comment that the window cuts short is a row of other tokens.
    Rounds {
        grammar: r#"
            @Ignore "\s+|/\*([^*]|\*+[^*/])*\*+/"
            @Lex Name "[a-z]+"
            @Stack Names Never
            <list> -> <item>*
            <item> -> Name => Names @emit(fresh, top(Names)) | / @emit("/") | \* @emit("*") | [ <list> ] @emit("\n")
                    | < @emit(pop(Names)) | > @emit(take(Names)) | @emit(pop(Never)) !"#,
        group: ["[", "]"],
        items: &[
            "one <",
            "two three > <\r\n",
            "/* a b c d e f g h i j k l m n o p q r s t u v w x y z */",
            "/ *",
        ],
        wrong: &["!", "é", "]"],
    },
    Rounds {
        grammar: r#"
            @Method lr
            @Ignore "\s+"
            @Lex Name "[a-z]+"
            @Stack Names
            <list> -> <list> <item> | e
            <item> -> Name => Names = Name @same(pop(Names)) | [ <list> ] @emit(fresh, "\n")"#,
        group: ["[", "]"],
        items: &["one = one\r", "longer=longer\n"],
        wrong: &["one = two", "= one"],
    },
    // These stacks grow too large for a checkpoint.
    Rounds {
        grammar: r#"
            @Ignore "\s+"
            @Lex Name "[a-zé]+"
            @Stack Names Never
            <list> -> (Name => Names | < @emit(pop(Names)) | [ <list> ] @emit(fresh) | @emit(pop(Never)) !)*"#,
        group: ["[", "]"],
        items: &["é é <", "one two < < "],
        wrong: &["!", "?"],
    },
    // Each round of this loop drains what it puts into the form.
    Rounds {
        grammar: r#"
            @Ignore "\s+"
            <list> -> (: <left> = <right> ; @emit(fresh) | [ <list> ])*
            $more, more, add: <left>  -> a <left>
            $add:             <right> -> b @emit("b") <right>
            $last, last, end: <left>  -> e
            $end:             <right> -> e"#,
        group: ["[", "]"],
        items: &[": a a = b b;\n", ":=;"],
        wrong: &[": a a = b;", ": a = b b;"],
    },
    // The whole input is one stretch of the form, which counts the `+` that are left.
    Rounds {
        grammar: r#"
            @Ignore "\s+"
            @Lex Name "[a-z]+"
            @Stack Names
            @Func line
            <all> -> <items> <Bottom>
            $up, up, mark:    <items>  -> \+ <items>
            $mark:            <Bottom> -> <One> <Bottom>
            $down, down, use: <items>  -> - <items>
            $use:             <One>    -> e
            <items>  -> Name => Names <items> | ; $line <items> | e
            <Bottom> -> e"#,
        group: ["+", "-;\n"],
        items: &["+ one -", "two ", "+ + - three -;"],
        wrong: &["- - - -", "é"],
    },
    // The program has `x` and `y` take turns.
    Rounds {
        grammar: r#"
            @Ignore "\s+"
            <all> -> <items>
            $x, $y, $end: <items> -> x @emit(fresh) <items>
            $y, $x, $end: <items> -> y @emit("\n") <items>
            $end:         <items> -> e"#,
        group: ["", "\n"],
        items: &["x y ", "x\ty\n"],
        wrong: &["y", "x x"],
    },
];

impl Rounds {
    /// Items in groups that nest, and hold from a few bytes to more than a window.
    fn pieces(&self, random: &mut Rng) -> Vec<&'static str> {
        let mut pieces = Vec::new();
        for size in [1, 30, 300, 8000, 300, 300, 3000, 30] {
            pieces.push(self.group[0]);
            for _ in 0..(3000 / size).max(1) {
                pieces.push(self.group[0]);
                pieces.extend((0..random.usize(size..2 * size)).map(|_| *random.choice(self.items).unwrap()));
                pieces.push(self.group[1]);
            }
            pieces.push(self.group[1]);
        }
        pieces
    }
}

#[test]
fn rounds_of_any_length_change_no_output_and_no_error() {
    in_parallel(&ROUNDS, |rounds| {
        let mut random = Rng::with_seed(17);
        let pieces = rounds.pieces(&mut random);
        let mut inputs = vec![pieces.concat()];
        for wrong in rounds.wrong {
            let (before, after) = pieces.split_at(random.usize(pieces.len() / 2..pieces.len()));
            inputs.push([&before.concat(), *wrong, " ", &after.concat()].concat());
        }
        let folder = Folder::with_grammar(rounds.grammar);
        let gex = Target::Gex.parser(&folder);
        let parsers = Vec::from_iter(Target::COMPILED.into_iter().map(|target| target.parser(&folder)));
        for (index, input) in inputs.iter().enumerate() {
            for flag in ["", "--actions"] {
                let expected = gex.run(flag, input);
                assert_eq!(expected.exit == 0, index == 0, "{}", expected.stderr);
                for parser in &parsers {
                    let output = parser.run(flag, input);
                    let about = format!("{:?} {flag} {index}\n{}", parser.target, rounds.grammar);
                    assert_eq!((output.exit, &output.stderr), (expected.exit, &expected.stderr), "{about}");
                    assert!(output.bytes == expected.bytes, "{about}");
                }
            }
        }
    });
}

#[test]
fn a_parse_that_a_closed_pipe_ends_does_not_exit_with_0() {
    let folder = Folder::with_grammar("@Func seen\n<s> -> a $seen <s> | e");
    folder.write("bad", "a".repeat(3_000_000) + "b");
    folder.write("good", "a".repeat(50_000));
    let exit = |command: &str| folder.shell(&format!("({command}; echo $? >&2) | head -c 1")).stderr;
    for target in Target::BUILT_IN {
        let command = target.parser(&folder).command;
        for flag in ["--actions", "--left-parse"] {
            assert_eq!(exit(&format!("{command} bad {flag}")), "3\n", "{target:?} {flag}");
        }
    }
    for arguments in ["bad --tokens", "bad --trace", "good bad --tree", "good good --json"] {
        assert_eq!(exit(&format!("gen run grammar.cfg5 {arguments}")), "3\n", "{arguments}");
    }
    folder.run("gen automaton grammar.cfg5 --kind top-down -o machine.pda", "").expect_exit(0);
    assert_eq!(exit("gen run machine.pda good --tokens"), "3\n");
}
