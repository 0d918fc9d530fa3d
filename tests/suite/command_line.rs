//! Flags, exit codes and files.

use std::fs;

use cfg5_tests::{Folder, Target, can_run};

const LIST: &str = "@Ignore \"\\s+\"\n@Lex Word \"\\w+\"\n<list> -> [ <item>* <rest> ]\n<item> -> Word | <list>\n<rest> -> e\n";

fn compiled_list() -> Folder {
    let folder = Folder::with_grammar(LIST);
    Target::Gex.generate(&folder).expect_exit(0);
    folder
}

#[test]
fn wrong_usage_and_unreadable_files_exit_3() {
    let folder = compiled_list();
    for line in [
        "gen",
        "gen grammar.cfg5 nonsense",
        "gen grammar.cfg5 --lang nonsense",
        "gen grammar.cfg5 binary --main",
        "gen gone.cfg5",
        "gen . binary",
        "gen grammar.cfg5 -o grammar.bin/is/no/folder.rs",
        "gen show grammar.cfg5",
        "gen run grammar.cfg5 gone.txt",
        "gex",
        "gex gone.bin",
        "gex grammar.bin .",
        "gex grammar.bin --tree --json",
    ] {
        assert!(!folder.run(line, "").expect_exit(3).stderr.is_empty(), "{line}");
    }
}

#[test]
fn emitted_programs_take_a_file_and_refuse_wrong_usage() {
    let folder = Folder::with_grammar(LIST);
    folder.write("bad.txt", "[a");
    for target in Target::EMITTED {
        let parser = target.parser(&folder);
        parser.run("bad.txt", "").expect_exit(2).expect_message("bad.txt:1:3");
        assert_eq!(parser.run("- --left-parse", "[a]").stdout(), "1 2 4\n");
        assert_eq!(parser.run("--left-parse", "[a").stdout(), "");
        assert!(parser.run("--help", "").expect_exit(0).stdout().contains("--actions"));
        for arguments in ["gone.txt", ".", "--tree", "--order --actions", "bad.txt bad.txt"] {
            parser.run(arguments, "").expect_exit(3).expect_message("error");
        }
    }
}

#[test]
fn several_inputs_are_each_reported_and_the_highest_code_wins() {
    let folder = compiled_list();
    folder.write("good", "[a]");
    folder.write("bad", "[a");
    let output = folder.run("gex grammar.bin good bad good --left-parse", "").expect_exit(2);
    assert_eq!(output.stdout(), "1 2 4\n1 2 4\n");
    assert!(
        output.stderr.starts_with("good: accepted\nerror") && output.stderr.ends_with("good: accepted\n")
    );
    folder.run("gex grammar.bin gone bad good", "").expect_exit(3).expect_message("bad:1:3");
    assert_eq!(folder.run("gex grammar.bin good", "").expect_exit(0).stderr, "");
}

#[test]
fn tokens_have_positions_in_characters() {
    let printed = compiled_list().run("gex grammar.bin --tokens", "\u{feff}[žába\r\n x]").stdout();
    assert_eq!(printed, "1:1 \"[\" \"[\"\n1:2 Word \"žába\"\n2:2 Word \"x\"\n2:3 \"]\" \"]\"\n");
}

#[test]
fn json_tree_has_names_numbers_and_spans() {
    let printed = compiled_list().run("gex grammar.bin --json", " [ ab ] ").stdout();
    let expected = serde_json::json!({"name": "list", "rule": 1, "span": [1, 7], "children": [
        {"terminal": "\"[\"", "span": [1, 2], "text": "["},
        {"name": "item", "rule": 2, "span": [3, 5], "children": [{"terminal": "Word", "span": [3, 5], "text": "ab"}]},
        {"name": "rest", "rule": 4, "span": [6, 6], "children": []},
        {"terminal": "\"]\"", "span": [6, 7], "text": "]"},
    ]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed).unwrap(), expected);
}

#[test]
fn trace_shows_synthetic_rules_and_ends_at_the_error() {
    let output = compiled_list().run("gex grammar.bin --trace", "[a").expect_exit(2);
    assert!(output.stdout().contains("expand <list_star> -> <item> <list_star>"));
    assert!(output.stdout().ends_with("error\n") && !output.stderr.contains("list_star"));
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let folder = compiled_list();
    folder.write("long", format!("[{}]", "a ".repeat(200_000)));
    // Only a parse that has finished exits with 0.
    for (flag, exit) in [("--tokens", "3\n"), ("--tree", "0\n"), ("--trace", "3\n"), ("--left-parse", "0\n")]
    {
        let output = folder.shell(&format!("(gex grammar.bin long {flag}; echo $? >&2) | head -c 1"));
        assert_eq!((output.bytes.len(), output.stderr.as_str()), (1, exit), "{flag}");
    }
}

#[test]
fn strategy_and_output_come_from_the_command_line_then_the_grammar() {
    let folder = Folder::with_grammar("@Binary\n@OutputFile \"out/parser.x\"\n<S> -> a");
    fs::create_dir(folder.path("out")).unwrap();
    assert!(folder.run("gen grammar.cfg5", "").expect_exit(0).bytes.is_empty());
    folder.run("gex out/parser.x", "a").expect_exit(0);
    folder.run("gen grammar.cfg5 REGULATED", "").expect_exit(0);
    assert!(folder.read("out/parser.x").starts_with(b"// A parser"));
    folder.run("gen grammar.cfg5 -o other", "").expect_exit(0);
    assert_eq!(folder.read("other"), folder.run("gen grammar.cfg5 -o -", "").bytes);
}

#[test]
fn a_failure_loses_no_file() {
    let folder = Folder::with_grammar("<S> -> <gone>");
    folder.write("parser.rs", "old");
    folder.run("gen grammar.cfg5 -o parser.rs", "").expect_exit(1);
    folder.write("grammar.cfg5", LIST);
    // With this limit every write fails, as on a full disk.
    folder.shell("trap '' XFSZ; ulimit -f 0; gen grammar.cfg5 -o parser.rs").expect_exit(3);
    folder.run("gen grammar.cfg5 -o ./grammar.cfg5", "").expect_exit(3).expect_message("the grammar itself");
    assert_eq!((folder.read("parser.rs"), folder.read("grammar.cfg5")), ("old".into(), LIST.into()));
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_a_grammar_cannot_write_through_one() {
    let (folder, outside) = (Folder::with_grammar("@OutputFile \"link/x.rs\"\n<S> -> a"), Folder::default());
    std::os::unix::fs::symlink(outside.path("."), folder.path("link")).unwrap();
    folder.run("gen grammar.cfg5", "").expect_exit(3).expect_message("outside the working directory");
    assert!(!outside.path("x.rs").exists());

    outside.write("real.rs", "old");
    std::os::unix::fs::symlink(outside.path("real.rs"), folder.path("parser.rs")).unwrap();
    folder.run("gen grammar.cfg5 -o parser.rs", "").expect_exit(0);
    assert!(outside.read("real.rs").starts_with(b"// A parser") && folder.path("parser.rs").is_symlink());
}

#[test]
fn the_same_grammar_gives_the_same_bytes_wherever_it_is() {
    for path in cfg5_tests::example_grammars() {
        let (one, other) = (Folder::default(), Folder::default());
        one.write("one.cfg5", fs::read(&path).unwrap());
        other.write("a/other.cfg5", fs::read(&path).unwrap());
        for strategy in ["binary", "regulated"] {
            let bytes = one.run(&format!("gen one.cfg5 {strategy}"), "").expect_exit(0).bytes;
            assert!(
                bytes == other.run(&format!("gen a/other.cfg5 {strategy}"), "").bytes,
                "{}",
                path.display()
            );
        }
    }
}

#[test]
fn show_gives_the_same_for_a_binary_and_lists_a_grammar_with_conflicts() {
    let folder = compiled_list();
    let listing = folder.run("gen show grammar.cfg5 --rules --sets --table", "").expect_exit(0);
    assert_eq!(listing, folder.run("gen show grammar.bin --rules --sets --table", ""));
    let words: Vec<_> = listing.stdout().split_whitespace().map(String::from).collect();
    assert!(words.join(" ").contains("<list_star> yes {Word \"[\"} {\"]\"}"), "{}", listing.stdout());

    folder.write("grammar.cfg5", "@Method predictive\n<S> -> a b | a c");
    assert!(folder.run("gen show grammar.cfg5 --table", "").expect_exit(1).stdout().contains("\"a\" \"c\""));
    folder.run("gen run grammar.cfg5", "ab").expect_exit(1);
}

#[test]
fn a_damaged_or_newer_binary_exits_1() {
    let folder = compiled_list();
    let good = folder.read("grammar.bin");
    let changed = |at: usize| {
        good.iter().enumerate().map(|(index, &byte)| byte ^ (u8::from(index == at) * 8)).collect()
    };
    let files: [(Vec<u8>, &str); 6] = [
        (Vec::new(), "empty"),
        (good[..10].into(), "cut short"),
        (good[..good.len() - 1].into(), "checksum"),
        (changed(good.len() / 2), "checksum"),
        (changed(8), "format version 10"),
        (LIST.into(), "gen bad.bin binary"),
    ];
    for (bytes, reason) in files {
        folder.write("bad.bin", bytes);
        folder.run("gex bad.bin", "[]").expect_exit(1).expect_message(reason);
    }
    folder.run("gen check grammar.bin", "").expect_exit(1).expect_message("binary grammar");
}

#[test]
fn files_that_are_parsed_at_once_are_printed_in_order() {
    let folder = compiled_list();
    let names: Vec<_> = (0..50).map(|index| format!("input{index}")).collect();
    for (index, name) in names.iter().enumerate() {
        folder.write(
            name,
            format!("[{}]", format!("{name} ").repeat(if index % 10 == 0 { 30_000 } else { 1 })),
        );
    }
    let one_by_one: String = names
        .iter()
        .map(|name| folder.run(&format!("gex grammar.bin --tokens {name}"), "").stdout())
        .collect();
    let together = folder.run(&format!("gex grammar.bin --tokens {}", names.join(" ")), "").expect_exit(0);
    assert!(together.stdout() == one_by_one);
    assert_eq!(together.stderr, names.iter().map(|name| format!("{name}: accepted\n")).collect::<String>());
    let output = folder.shell("(gex grammar.bin --tokens input*; echo $? >&2) | head -c 1");
    assert_eq!(output.stderr, "3\n");
}

#[test]
fn a_pipe_larger_than_memory_is_parsed_and_its_error_placed() {
    let script = "ulimit -v 40000; (echo [; yes 'one [two three] four' | head -n 4000000; echo 'ž ? y') | gex grammar.bin";
    compiled_list()
        .shell(script)
        .expect_exit(2)
        .expect_message("<stdin>:4000002:3")
        .expect_message("| ž ? y");
}

#[test]
fn a_large_file_shows_a_progress_bar_only_on_a_terminal() {
    if !can_run("python3") {
        return;
    }
    let folder = compiled_list();
    folder.write("large", format!("[{}]", "abcdefghijklmnopqrstuvwxyz ".repeat(1_500_000)));
    assert_eq!(folder.run("gex grammar.bin large", "").expect_exit(0).stderr, "");
    folder.write("terminal.py", "import pty\npty.spawn(['gex', 'grammar.bin', 'large'])");
    let screen = folder.run("python3 terminal.py", "").stdout();
    assert!(screen.contains("% of 40 MB") && screen.ends_with("\r\x1b[K"), "{screen:?}");
}

#[test]
fn each_program_has_a_version_examples_and_completions() {
    let folder = Folder::default();
    for (program, start, completed) in
        [("gen", "--ma", "--main"), ("gex", "--tre", "--tree"), ("gedit", "--no", "--no-open")]
    {
        let stdout = |arguments| folder.run(&format!("{program} {arguments}"), "").expect_exit(0).stdout();
        assert_eq!(stdout("--version"), format!("{program} {}\n", env!("CARGO_PKG_VERSION")));
        assert!(stdout("--help").contains("Examples:\n  ge"));
        assert!(stdout("--completions zsh").starts_with(&format!("#compdef {program}")));
        let words =
            format!("COMP_WORDS=({program} {start}); COMP_CWORD=1; _{program} {program} {start} {program}");
        folder.write("try", format!("{}\n{words}; echo $COMPREPLY", stdout("--completions bash")));
        assert_eq!(folder.run("bash try", "").stdout().trim(), completed);
    }
}
