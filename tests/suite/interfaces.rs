//! Language interfaces that users add, and the helper for build scripts.

use std::collections::BTreeSet;
use std::fs;

use cfg5_tests::{Folder, entries, example_grammars};

fn with_python() -> Folder {
    let folder = Folder::with_grammar("$1, 1: <S> -> a");
    folder.copy("examples/python", "python");
    folder
}

fn edit(folder: &Folder, name: &str, from: &str, to: &str) {
    let text = folder.read_text(name);
    assert!(text.contains(from));
    folder.write(name, text.replacen(from, to, 1));
}

#[test]
fn built_in_interfaces_are_folders_like_any_other() {
    let folder = with_python();
    for language in ["rust", "java", "c"] {
        folder.copy(format!("lang/{language}"), format!("my-{language}"));
        let built_in = folder.run(&format!("gen grammar.cfg5 --lang {language}"), "").expect_exit(0);
        assert!(built_in == folder.run(&format!("gen grammar.cfg5 --lang my-{language}"), ""));
    }
}

#[test]
fn a_parser_cannot_take_the_name_of_one_of_its_own_types() {
    let declaration =
        regex::Regex::new(r"(?m)^[ a-z]*\b(?:struct|enum|trait|type|class|record|interface) ([A-Z]\w*)")
            .unwrap();
    // In Rust, the runtime and the direct code are modules of their own, which do not see the parser's name.
    let own_modules = regex::Regex::new(r"(?s)\nmod (direct|cfg5_runtime) .*").unwrap();
    // The types of the tree come from the grammar, and give way to the parser's name.
    let typed_tree = r"(?s)\npub mod ast \{.*?\n\}|\n    public static final class Tree\b.*?\n    \}";
    let typed_tree = regex::Regex::new(typed_tree).unwrap();
    for language in ["rust", "java"] {
        let mut names = BTreeSet::new();
        for grammar in example_grammars() {
            let folder = Folder::default();
            folder.copy(grammar.parent().unwrap(), "");
            let file = grammar.file_name().unwrap().display();
            let code =
                folder.run(&format!("gen {file} regulated --main --lang {language} -o -"), "").stdout();
            let code = own_modules.replace(&code, "");
            let code = typed_tree.replace_all(&code, "");
            // The first is the parser.
            names.extend(declaration.captures_iter(&code).skip(1).map(|found| found[1].to_owned()));
        }
        assert!(names.len() > 10, "{names:?}");
        for name in names {
            let folder = Folder::with_grammar(format!("@ResultClassName {name}\n<S> -> a"));
            let model = folder.run(&format!("gen model grammar.cfg5 --lang {language}"), "").stdout();
            assert!(model.contains(&format!("\"name\": \"{name}_\"")), "{language} must reserve {name}");
        }
    }
}

/// A template that loops over a map would get its entries in any order.
#[test]
fn each_interface_gives_the_same_bytes_every_time() {
    let folder = with_python();
    for language in ["rust", "java", "c", "python"] {
        let emit = || folder.run(&format!("gen grammar.cfg5 --main --lang {language}"), "").expect_exit(0);
        let first = emit();
        assert!((0..10).all(|_| emit() == first), "{language}");
    }
}

#[test]
fn an_interface_is_short() {
    for (folder, most) in
        [("examples/python", 800), ("lang/rust", 2500), ("lang/java", 2500), ("lang/c", 2500)]
    {
        let text = String::from_iter(entries(folder).iter().map(|path| fs::read_to_string(path).unwrap()));
        assert!(text.lines().count() <= most, "{folder}: {}", text.lines().count());
    }
}

#[test]
fn a_construct_without_a_spelling_is_named() {
    let folder = with_python();
    edit(&folder, "python/spelling.tera", "spell.while_loop", "spell.other_loop");
    folder.run("gen grammar.cfg5 --lang python", "").expect_exit(3).expect_message("`spell.while_loop`");
    edit(&folder, "python/spelling.tera", "{{ keyword }}", "{{ no_such_part }}");
    edit(&folder, "python/spelling.tera", "spell.other_loop", "spell.while_loop");
    folder.run("gen grammar.cfg5 --lang python", "").expect_exit(3).expect_message("spelling.tera:");
}

#[test]
fn a_parser_has_only_the_runtime_that_its_grammar_uses() {
    let features = [
        ("<S> -> a\n@Method lr", "run_lr"),
        ("$1, 1: <S> -> a", "take_step"),
        ("<S> -> a\n@Contextual", "best_in_context"),
        ("<S> -> a @emit(\"b\")", "run_output"),
        ("<S> -> A\n@Fence A \"<(=*)<\" \">$1>\"", "try_pattern"),
    ];
    let emitted = |grammar| Folder::with_grammar(grammar).run("gen grammar.cfg5", "").expect_exit(0).stdout();
    let plain = emitted("<S> -> a");
    for (grammar, function) in features {
        assert!(emitted(grammar).contains(function) && !plain.contains(function), "{function}");
    }
    assert!(!plain.contains("parse_stream"));
}

#[test]
fn a_missing_feature_is_refused_by_name() {
    let folder = with_python();
    edit(&folder, "python/interface.toml", "\"matrix\",", "");
    folder
        .run("gen grammar.cfg5 --lang python", "")
        .expect_exit(1)
        .expect_message("does not support `matrix`");
}

#[test]
fn a_wrong_manifest_or_template_is_reported_with_its_place() {
    let folder = with_python();
    folder.write("python/extra.tera", "{% if main %}\n{% endif %}\n{{ oops }");
    folder.run("gen grammar.cfg5 --lang python", "").expect_exit(3).expect_message("extra.tera:3:");
    folder.write("python/extra.tera", "{# note #}\n  {% if regulated %}\n{{ no_such_name }}\n{% endif %}");
    edit(&folder, "python/interface.toml", "template = ", "template = \"extra.tera\" # ");
    folder.run("gen grammar.cfg5 --lang python", "").expect_exit(3).expect_message("extra.tera:3:4");
    edit(&folder, "python/interface.toml", "extension", "extention");
    folder
        .run("gen grammar.cfg5 --lang python", "")
        .expect_exit(3)
        .expect_message("interface.toml")
        .expect_message("extention");
    edit(&folder, "python/interface.toml", "model = 1", "model = 99");
    folder.run("gen grammar.cfg5 --lang python", "").expect_exit(3).expect_message("model version 99");
}

#[test]
fn a_header_is_written_only_beside_a_file() {
    let folder = with_python();
    folder.run("gen grammar.cfg5 --lang c", "").expect_exit(0);
    folder.run("gen grammar.cfg5 --lang c -o parser.h", "").expect_exit(3);
    assert!(!folder.path("parser.h").exists());
    folder.run("gen grammar.cfg5 -o parser.c", "").expect_exit(0);
    assert!(folder.path("parser.h").exists());
}

fn run_build_script(folder: &Folder) -> cfg5_tests::Output {
    let mut script = folder.command(cfg5_tests::programs().join("build-script"));
    cfg5_tests::run(script.env("OUT_DIR", "out"), b"")
}

#[test]
fn a_build_script_compiles_a_folder() {
    let folder = Folder::default();
    folder.write(
        "grammars/a.cfg5",
        "@Include \"../outside.cfg5\"\n@Include \"part.cfg5\"\n@Lex Unused \"u\"\n<S> -> <T>",
    );
    folder.write("grammars/part.cfg5", "@NoAutoBuild\n<T> -> <U>");
    folder.write("grammars/deep/b.cfg5", "@Binary\n<S> -> b");
    folder.write("grammars/c.cfg5", "@OutputFile \"native/c.c\"\n<S> -> c");
    folder.write("outside.cfg5", "<U> -> u");
    let printed = run_build_script(&folder).expect_exit(0).stdout();
    for line in [
        "rerun-if-changed=grammars\n",
        "rerun-if-changed=grammars/../outside.cfg5\n",
        "warning=warning: no rule uses",
    ] {
        assert!(printed.contains(&format!("cargo::{line}")), "{printed}");
    }
    assert_eq!(
        folder.shell("cd out; find . -type f | sort").stdout(),
        "./a.rs\n./deep/b.bin\n./native/c.c\n./native/c.h\n"
    );
    folder.run("gex out/deep/b.bin", "b").expect_exit(0);

    folder.write("outside.cfg5", "<U> -> <V>");
    assert!(
        run_build_script(&folder)
            .expect_exit(1)
            .expect_message("<V> is not defined")
            .stdout()
            .contains("outside.cfg5")
    );
}
