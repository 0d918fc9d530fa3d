//! Each example accepts the `sample` files beside it and rejects the `wrong` ones; and its programs work.

use cfg5_tests::{Folder, GCC, SANITIZERS, can_run, entries, example_grammars};

#[test]
fn compile_without_warnings_and_judge_their_inputs() {
    for path in example_grammars() {
        let compiled = cfg5_gen::compile_file(&path).unwrap();
        assert!(compiled.warnings().is_empty(), "{}", compiled.warnings());
        for (stem, is_valid) in [("sample", true), ("wrong", false)] {
            let mut inputs = entries(path.parent().unwrap());
            inputs.retain(|input| input.file_stem().is_some_and(|found| found == stem));
            assert!(!inputs.is_empty(), "{} has no {stem} input", path.display());
            for input in inputs {
                let result = compiled.to_grammar().check(std::fs::read(&input).unwrap());
                assert_eq!(result.is_ok(), is_valid, "{}: {result:?}", input.display());
            }
        }
    }
}

#[test]
fn translators_print_the_translation_beside_them() {
    for name in ["postfix", "three-address", "cross-serial", "csv-to-json"] {
        let folder = Folder::default();
        folder.copy(format!("examples/{name}"), ".");
        let printed = folder.shell(&format!("gen run {name}.cfg5 sample.*")).expect_exit(0).stdout();
        assert_eq!(printed, folder.read_text("translation.txt"));
    }
}

#[test]
fn anbncn_is_the_same_language_in_each_kind() {
    for kind in ["matrix", "context", "program"] {
        let path = cfg5_tests::repository().join(format!("examples/anbncn/{kind}.cfg5"));
        let grammar = cfg5_gen::compile_file(path).unwrap().to_grammar();
        for (a, b, c) in (0..216).map(|index| (index / 36, index / 6 % 6, index % 6)) {
            let word = "a".repeat(a) + &"b".repeat(b) + &"c".repeat(c);
            assert_eq!(grammar.check(&word).is_ok(), a > 0 && a == b && b == c, "{kind}: {word}");
        }
    }
}

#[test]
fn declarations_program_implements_its_func() {
    let folder = Folder::default();
    folder.copy("examples/declarations", ".");
    folder.run("gen declarations.cfg5 -o parser.rs", "").expect_exit(0);

    folder.run("clippy-driver --edition=2021 -Dwarnings main.rs", "").expect_exit(0);
    let printed = folder.run("./main", folder.read("sample.txt")).expect_exit(0).stdout();
    assert_eq!(printed, "int count = 3\nstring title = \"cfg5\"\nint year = 2026\n");
    folder
        .run("./main", "int\nn \"x\"")
        .expect_exit(1)
        .expect_message("n has the type int")
        .expect_message("<stdin>:2:3");
}

#[test]
fn calculators_agree() {
    let gcc = format!("{GCC} -std=c11 {SANITIZERS} main.c calculator.c");
    let builds = [
        ("calculator.rs", "clippy-driver --edition=2024 -Dwarnings main.rs", "./main"),
        ("Calculator.java", "javac -Xlint:all -Werror Main.java Calculator.java", "java Main"),
        ("calculator.c", &gcc, "./a.out"),
    ];
    for (parser, compile, program) in builds {
        if !can_run(compile) {
            continue;
        }
        let folder = Folder::default();
        folder.copy("examples/calculator", ".");
        folder.run(&format!("gen calculator.cfg5 -o {parser}"), "").expect_exit(0);
        folder.run(compile, "").expect_exit(0);
        assert_eq!(folder.run(program, folder.read("sample.txt")).expect_exit(0).stdout(), "7\n-9\n7\n");
        let utf16 = "\u{feff}1\r-2\r\n3".encode_utf16().flat_map(u16::to_le_bytes);
        assert_eq!(folder.run(program, Vec::from_iter(utf16)).expect_exit(0).stdout(), "1\n-2\n3\n");
        folder.run(program, folder.read("wrong.txt")).expect_exit(1).expect_message("<stdin>:1:10");
        folder
            .run(program, "1\n2 / (1 - 1)")
            .expect_exit(1)
            .expect_message("division by zero")
            .expect_message(":2:11");
        folder.run(program, "9223372036854775807 + 1").expect_exit(1).expect_message(":1:23");
    }
}

#[test]
fn the_index_lists_every_folder() {
    let index = std::fs::read_to_string(cfg5_tests::repository().join("examples/README.md")).unwrap();
    for folder in entries("examples").iter().filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_string_lossy();
        assert!(index.contains(&format!("| [{name}]({name}")), "examples/README.md lacks {name}");
    }
}
