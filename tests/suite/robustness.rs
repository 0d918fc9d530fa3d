//! Input that is deep, long or damaged ends in an answer, never in a crash.

use cfg5_gex::Grammar;
use cfg5_tests::{Folder, Target, example_grammars, mutate, repository};
use fastrand::Rng;

#[test]
fn a_million_nested_brackets_parse_and_print() {
    let folder = Folder::with_grammar("<S> -> [ <S>? ]");
    let input = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    for target in [Target::Gex].into_iter().chain(Target::EMITTED) {
        let parser = target.parser(&folder);
        parser.run("", &input).expect_exit(0);
        assert_eq!(parser.run("--right-parse", &input).bytes.len(), 2_000_000);
        parser.run("", &input[..1_999_999]).expect_exit(2).expect_message("1:2000000");
    }
    folder.write("deep", &input);
    assert_eq!(folder.shell("gex grammar.bin deep --tree | wc -l").stdout().trim(), "3000000");
    assert!(folder.shell("gex grammar.bin deep --json | tail -c 5").stdout().ends_with("}]}\n"));
}

#[test]
fn a_regulated_parse_of_very_wide_rows_ends() {
    let folder = Folder::with_grammar(std::fs::read(repository().join("examples/table/table.cfg5")).unwrap());
    let row = "x,".repeat(100_000) + "x\n";
    for target in Target::BUILT_IN {
        let parser = target.parser(&folder);
        parser.run("--order", row.repeat(2)).expect_exit(0);
        parser.run("", row.repeat(3) + &row[2..]).expect_exit(2).expect_message("4:200000");
    }
}

#[test]
fn deeply_nested_groups_compile_once_the_limit_allows() {
    let text = format!("@Limit nesting 100_000\n<S> -> {}a{}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(cfg5_gen::compile_str("deep.cfg5", &text).unwrap().to_grammar().check("a").is_ok());
}

#[test]
fn mutated_grammars_compile_or_are_refused_with_a_position() {
    let pieces = [
        "(", ")", "|", "*", "?", "+", "\"", "'", "\\", "<", ">", "$", "@", ":", ",", "=>", "->", "\n", " e ",
        "é", "#", "\r",
    ];
    let (mut valid, mut invalid) = (0, 0);
    for path in example_grammars() {
        let original = std::fs::read_to_string(&path).unwrap();
        for seed in 0..60 {
            let text = mutate(&original, &pieces, &mut Rng::with_seed(seed));
            match cfg5_gen::compile_str(&path, &text) {
                Ok(compiled) => {
                    assert!(Grammar::from_bytes(&compiled.to_binary()).is_ok(), "{text}");
                    valid += 1;
                }
                Err(errors) => {
                    assert!(errors.to_string().contains(".cfg5:"), "{errors}\n{text}");
                    invalid += 1;
                }
            }
        }
    }
    assert!(valid > 50 && invalid > 50, "{valid} valid, {invalid} invalid");
}

#[test]
fn an_altered_binary_with_a_correct_checksum_is_validated() {
    let (mut loaded, mut refused) = (0, 0);
    for path in example_grammars() {
        let good = cfg5_gen::compile_file(&path).unwrap().to_binary();
        let mut random = Rng::with_seed(1);
        for _ in 0..400 {
            let mut bytes = good.clone();
            bytes[random.usize(16..good.len())] = random.u8(..40);
            let checksum = crc32fast::hash(&bytes[16..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            let Ok(grammar) = Grammar::from_bytes(&bytes) else {
                refused += 1;
                continue;
            };
            drop(grammar.check("aabbcc"));
            if loaded % 4 == 0 {
                drop(grammar.recover("aab(c"));
            }
            loaded += 1;
        }
    }
    assert!(loaded > 100 && refused > 100, "{loaded} loaded, {refused} refused");
}

#[test]
fn actions_run_once_each_when_nesting_outgrows_the_direct_code() {
    let folder = Folder::with_grammar("@Stack S\n@Func f\n<S> -> x => S | [ => S <S>* ] $f");
    let input = format!("[x[]{}x{}[x]]", "[".repeat(1000), "]".repeat(1000));
    let expected = Target::Gex.parser(&folder).run("--actions", &input).expect_exit(0);
    for target in Target::EMITTED {
        assert!(target.parser(&folder).run("--actions", &input) == expected, "{target:?}");
    }
}

#[test]
fn memory_stays_flat_on_a_long_list_under_the_lr_method() {
    let lists = [
        ("<S> -> <S> x => K $f | e", "x"),
        ("<S> -> (x (, x)* ,? ; $f)*", "x,x,;"),
        ("<S> -> x $f <S> | e", "x"),
        ("<S> -> $f (x y | x z)* a | $f (x y | x z)* b | e", "xyxz"),
        ("<S> -> <T>*\n<T> -> $f x => K = | $g x => K \\(", "x=x("),
        ("<S> -> ($f x | $g x y)*", "x"),
    ];
    for (rules, piece) in lists {
        let folder = Folder::with_grammar(format!("@Method lr\n@Stack K\n@Func f g\n{rules}"));
        folder.write(
            "input",
            piece.repeat(8_000_000 / piece.len()) + if rules.contains("* a") { "a" } else { "" },
        );
        folder.shell("gen grammar.cfg5 binary -o bin && ulimit -d 8000 && gex bin input").expect_exit(0);
    }
}
