//! What the examples make of files as people save them, and of what their formats forbid.

use std::fs;

use cfg5_gex::Grammar;
use cfg5_tests::{Folder, entries, example_grammars, repository};

fn example(name: &str) -> Grammar {
    let path = repository().join(format!("examples/{name}/{name}.cfg5"));
    cfg5_gen::compile_file(path).unwrap().to_grammar()
}

fn expect_verdicts(name: &str, valid: &[&str], invalid: &[&str]) {
    let grammar = example(name);
    for input in valid {
        let result = grammar.check(input);
        assert!(result.is_ok(), "{name}: {input:?}: {result:?}");
    }
    for input in invalid {
        assert!(grammar.check(input).is_err(), "{name} accepts {input:?}");
    }
}

fn run(name: &str, flags: &str, input: &str) -> cfg5_tests::Output {
    let folder = Folder::default();
    folder.copy(format!("examples/{name}"), ".");
    folder.run(&format!("gen run {name}.cfg5 {flags}"), input)
}

#[test]
fn samples_are_accepted_however_they_are_saved() {
    for path in example_grammars() {
        let grammar = cfg5_gen::compile_file(&path).unwrap().to_grammar();
        let mut samples = entries(path.parent().unwrap());
        samples.retain(|file| file.file_stem().is_some_and(|stem| stem == "sample"));
        for sample in samples {
            let text = fs::read_to_string(&sample).unwrap().replace("\r\n", "\n");
            let mut variants = vec![
                text.replace('\n', "\r\n"),
                format!("\u{feff}{text}"),
                text.trim_end().to_owned(),
                text.replace('\n', "\n\n") + "\n\n",
            ];
            let format = sample.extension().unwrap();
            // TOML forbids a lone CR.
            if format != "toml" {
                variants.push(text.replace('\n', "\r"));
            }
            // In CSV, a space is data.
            if format != "csv" {
                variants.push(text.replace('\n', " \t\n"));
            }
            for variant in variants {
                let result = grammar.check(&variant);
                assert!(result.is_ok(), "{}: {variant:?}: {result:?}", path.display());
            }
        }
    }
}

#[test]
fn automata_take_a_line_break_after_their_word() {
    let folder = Folder::default();
    folder.copy("examples/automata", ".");
    for (file, word) in [
        ("deep.pda", "abc"),
        ("palindromes.pda", "abba"),
        ("parity.pda", "10"),
        ("reverse.pda", "ab"),
        ("regulated/interleave.pda", "abc"),
    ] {
        folder.run(&format!("gen run {file}"), format!("{word}\r\n")).expect_exit(0);
    }
}

#[test]
fn tables_skip_blank_lines() {
    let valid = ["", "\n\r\n", "\n\na,b\n\n\n1,2\r\r3,4\n\n", "a,b\n,\n\"x,\n\n\",", "a\n\n\"\"\n \n"];
    let invalid = ["a,b\n \n", "a,b\n\"\"\n", "\na\n\n,", "a,b\n1,2\n\n3"];
    for name in ["csv", "table"] {
        expect_verdicts(name, &valid, &invalid);
        run(name, "", "\na,b\n\n1\n").expect_exit(2).expect_message("<stdin>:4:2");
    }
    let actions = run("csv", "--actions", "\na\n\n\nb\n\n").expect_exit(0).stdout();
    assert_eq!(actions, "push Text \"a\"\ncall field\ncall row\npush Text \"b\"\ncall field\ncall row\n");
}

#[test]
fn csv_becomes_json_with_the_same_fields() {
    let input = "\n\r\na,5\" disk,\"b\"\"\"\r\n\r\n\"\"\r,\n \n\"1\r\n\n2\r\",é\t\\\n\n";
    let printed = run("csv-to-json", "", input).expect_exit(0).stdout();
    let rows: Vec<Vec<String>> = printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected: [&[&str]; 5] =
        [&["a", "5\" disk", "b\""], &[""], &["", ""], &[" "], &["1\r\n\n2\r", "é\t\\"]];
    assert_eq!(rows, expected);
    expect_verdicts("csv-to-json", &[""], &["a\u{1}", "\"a\"b", "\"a"]);
}

#[test]
fn postfix_ends_a_line_at_any_line_break() {
    assert_eq!(run("postfix", "", "\na+b\r\n\nc\rd*2").expect_exit(0).stdout(), "a b +\nc\nd 2 *\n");
}

/// Each edge of what TOML and XML take for a character, and a spread of other numbers.
fn code_points() -> impl Iterator<Item = u32> {
    let edges = [0xD800, 0xE000, 0xFFFE, 0x11_0000].into_iter().flat_map(|edge| edge - 120..edge + 120);
    (0..128).chain(edges).chain((0..0x12_0000).step_by(499)).chain([0x100_0000, u32::MAX])
}

#[test]
fn a_toml_escape_names_a_character() {
    let grammar = example("toml");
    for code in code_points() {
        let mut inputs = vec![format!("a = \"\\U{code:08X}\""), format!("a = \"\"\"\\U{code:08x}\"\"\"")];
        if code <= 0xFFFF {
            inputs.push(format!("\"\\u{code:04x}\" = 1"));
        }
        for input in inputs {
            assert_eq!(grammar.check(&input).is_ok(), char::from_u32(code).is_some(), "{input}");
        }
    }
}

#[test]
fn a_toml_date_is_in_the_calendar() {
    let grammar = example("toml");
    let check = |year: u32, month: usize, day: u32| {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let lengths = [0, 31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0];
        let exists = year > 0 && (1..=lengths[month]).contains(&day);
        let input = format!("a = {year:04}-{month:02}-{day:02}");
        assert_eq!(grammar.check(&input).is_ok(), exists, "{input}");
    };
    for year in (0..2500).chain([9996, 9999]) {
        check(year, 2, 28);
        check(year, 2, 29);
    }
    for month in 0..=13 {
        for day in 0..=32 {
            check(2023, month, day);
            check(2024, month, day);
        }
    }
    let invalid = ["a = 23:59:60", "a = 24:00:00", "a = 2024-01-01T00:00:00+24:00"];
    expect_verdicts("toml", &["a = 23:59:59.9", "2023-02-30 = 1"], &invalid);
}

#[test]
fn lua_knows_its_attributes_without_reserving_them() {
    let valid = [
        "local a <const>, b <close>, c <const> = 1",
        "local close < --[[why]] close >, const <const> = const.close, file:close()",
        "function const.close:const(close) return { close = a <const> b } end",
        "for const, close in x do goto close ::close:: end",
    ];
    let invalid = [
        "local x <foo>",
        "local x <Const>",
        "local x <constant>",
        "local x <const> <close>",
        "local a <close>, b, c <close>",
    ];
    expect_verdicts("lua", &valid, &invalid);
    run("lua", "", "local x <foo>").expect_exit(2).expect_message("<stdin>:1:10");
}

#[test]
fn an_xml_reference_names_a_character() {
    let grammar = example("xml");
    for code in code_points() {
        let is_allowed = matches!(code, 9 | 10 | 13 | 0x20..=0xD7FF | 0xE000..=0xFFFD | 0x1_0000..=0x10_FFFF);
        for input in [format!("<a>&#{code};</a>"), format!("<a b='&#x0{code:x};'/>")] {
            assert_eq!(grammar.check(&input).is_ok(), is_allowed, "{input}");
        }
    }
}

#[test]
fn xml_looks_into_markup_declarations() {
    let grammar = example("xml");
    for (valid, invalid) in [
        ("<!ELEMENT a (b, (c | d)*)+>", "<!ELEMENT a (b, c | d)>"),
        ("<!ELEMENT a (#PCDATA | b)*>", "<!ELEMENT a (#PCDATA | b)>"),
        ("<!ATTLIST a b (1 | x) #FIXED '1'>", "<!ATTLIST a b CDATA>"),
        ("<!ENTITY e '<b>&#37;'>", "<!ENTITY e '5%'>"),
        ("<!ENTITY e SYSTEM 'u' NDATA n>", "<!ENTITY % e SYSTEM 'u' NDATA n>"),
        ("<!NOTATION n PUBLIC 'p'>", "<!ENTITY e PUBLIC 'p'>"),
    ] {
        let check = |declaration| grammar.check(format!("<!DOCTYPE a [{declaration}]><a/>"));
        assert!(check(valid).is_ok(), "{valid}");
        assert!(check(invalid).is_err(), "{invalid}");
    }
}

#[test]
fn what_the_opening_comments_call_unchecked_is_accepted() {
    expect_verdicts("json", &[r#"{"a": 1e999, "a": "\uD800"}"#], &[]);
    expect_verdicts("toml", &["a = 1\na = 99999999999999999999\n[b]\n[b]"], &[]);
    expect_verdicts("lua", &["goto nowhere", "local x <const> = 1; x = 2"], &[]);
    expect_verdicts("xml", &["<p:a b='1' b='2'>&nothing;</p:a>"], &[]);
    expect_verdicts("insert", &["INSERT INTO Pets (a, a) VALUES (1, 2);"], &[]);
}
