//! What the tables hold for trees and for several start symbols, and what a forged file can do to that.

use cfg5_gex::internal::tables::{Accept, Dfa, LrAction, Method, NonterminalId, RuleId, Symbol, Tables};
use cfg5_gex::internal::tables::{TerminalId, TerminalKind};
use cfg5_gex::internal::{decode, encode};
use cfg5_tests::{Folder, entries, repository};

fn tables(text: &str) -> Tables {
    let compiled = cfg5_gen::compile_str("g.cfg5", text).unwrap_or_else(|errors| panic!("{errors}"));
    decode(&compiled.to_binary()).unwrap()
}

/// Each symbol that has a field, as `symbol@field`, sorted and without repeats.
fn fields(rules: &str) -> String {
    let grammar = tables(&format!("@Method general\n@Lex N \"[0-9]\"\n@Stack K\n{rules}\n<t> -> t")).grammar;
    let mut found = Vec::new();
    for id in grammar.rule_ids() {
        for (position, &symbol) in grammar.rules[id].body.iter().enumerate() {
            let name = grammar.symbol_name(symbol).replace('"', "");
            found.extend(grammar.names.field(id, position).map(|field| format!("{name}@{field}")));
        }
    }
    found.sort();
    found.dedup();
    found.join(" ")
}

#[test]
fn a_field_goes_to_the_symbols_that_it_should() {
    for (rules, expected) in [
        ("<s> -> a@x N@y => K <t>*@z", "<t>@z N@y a@x"),
        ("<s> -> (<t> (, N)*)?@x", "<t>@x N@x"),
        ("<s> -> (a | b (c @emit(\"!\"))+)@x", "a@x b@x c@x"),
        ("<s> -> ((a | b)@x <t>@y N c)@z", "<t>@y N@z a@x b@x"),
        ("<s> -> (a@x b)@y", "a@x b@y"),
        ("<s> -> (a (N b)@x <t>)@y", "<t>@y N@x"),
        ("<s> -> N@emit (<t> | a)", "N@emit"),
        ("@Macro list(X, S) -> X (S X)*\n<s> -> @list(N, \",\")@x @list(a, b)@y", "N@x a@y b@y"),
        ("@Macro m(X) -> X@x\n<s> -> @m(a@y) @m(b) @m(c | N) @m(e)", "N@x a@y b@x"),
    ] {
        assert_eq!(fields(rules), expected, "{rules}");
    }
}

#[test]
fn equal_groups_keep_their_own_fields_in_a_listing_that_compiles_again() {
    let rules = "<s> -> (a | b)+@x ; (a | b)+@y @node(Two) | c (a | b)+ @node(One)";
    // The lr method copies the group into each place that its loop can be in.
    for (method, copies) in [("predictive", 1), ("lr", 2)] {
        let folder = Folder::with_grammar(format!("@Method {method}\n{rules}"));
        let listing = folder.run("gen show grammar.cfg5 --rules", "").expect_exit(0).stdout();
        for (part, count) in [("\"a\"@x", copies), ("\"b\"@y", copies), ("@node(Two)", 1), ("@node(One)", 1)]
        {
            assert_eq!(listing.matches(part).count(), count, "{part} in {listing}");
        }
        assert_eq!(tables(&listing).grammar.names.fields.len(), 4 * copies);
    }
}

#[test]
fn names_change_nothing_else_in_the_tables() {
    let named =
        "@Left \\+ -\n@Stack K\n<E> -> <E>@l (\\+ | -)@op <E>@r @node(Sum) | @node(List) [ n+@items => K ]";
    let plain = "@Left \\+ -\n@Stack K\n<E> -> <E> (\\+ | -) <E> | [ n+ => K ]";
    let mut named = tables(named);
    assert_eq!(named.grammar.names.node(RuleId(1)), Some("List"));
    named.grammar.names = Default::default();
    assert!(named == tables(plain));
}

#[test]
fn long_chains_of_macros_need_no_deep_stack() {
    let chain: String =
        (0..9_000).map(|level| format!("@Macro m{level}(X) -> @m{}(X)\n", level + 1)).collect();
    let folder = Folder::with_grammar(format!("{chain}@Macro m9000(X) -> X\n<s> -> @m0(a)"));
    folder.shell("ulimit -s 512 && printf a | gen run grammar.cfg5").expect_exit(0);
    folder.write(
        "grammar.cfg5",
        format!("@Macro m(é) -> é\n<s> -> {}a b{}", "@m(".repeat(30_000), ")".repeat(30_000)),
    );
    folder.shell("ulimit -s 512 && gen check grammar.cfg5").expect_exit(4).expect_message("@Limit nesting");
}

/// Whether the tables accept `word` from start symbol `start`, when run as `docs/tables.md` says.
fn accepts_from(tables: &Tables, start: usize, word: &str) -> bool {
    let Some(table) = tables.lr() else {
        let mut tables = tables.transducer().unwrap_or_else(|| tables.clone());
        let start = tables.grammar.starts().nth(start).unwrap();
        (tables.grammar.start, tables.grammar.other_starts) = (start, Vec::new());
        return cfg5_gex::internal::grammar(tables).check(word).is_ok();
    };
    let terminal = |letter: char| {
        let kind = TerminalKind::Literal(letter.into());
        tables.grammar.terminal_ids().find(|&id| tables.grammar.terminals[id].kind == kind).unwrap()
    };
    let (mut stack, mut input) = (vec![start as u32], word.chars().map(terminal).peekable());
    loop {
        match table.folding_action(stack[stack.len() - 1], input.peek().copied().unwrap_or(TerminalId::END)) {
            LrAction::ACCEPT => return true,
            LrAction::Error | LrAction::Refuse => return false,
            LrAction::Shift(edge) => {
                stack.push(table.edges[edge as usize].state);
                input.next();
            }
            LrAction::Reduce(production) => {
                let production = &table.productions[production as usize];
                stack.truncate(stack.len() - production.length());
                stack.push(table.goto(stack[stack.len() - 1], production.left).state);
            }
        }
    }
}

#[test]
fn each_start_symbol_accepts_what_the_general_method_does_from_it_alone() {
    let grammars = [
        ("<0> -> (<1> c)*\n<1> -> a (b a)*\n<2> -> b | c <2> | a <1>", &["predictive", "lr", "finite"][..]),
        ("<0> -> a <1> c\n<1> -> a <1> b | e\n<2> -> <0>* b", &["predictive", "lr"]),
        // If the states of the first two were merged, <x> and <y> would conflict.
        ("<0> -> <x> a | <y> b\n<1> -> <x> b | <y> a\n<2> -> <2> <x> | <y>\n<x> -> c\n<y> -> c", &["lr"]),
    ];
    let mut words = vec![String::new()];
    for index in 0..121 {
        words.extend(["a", "b", "c"].map(|letter| words[index].clone() + letter));
    }
    for (rules, methods) in grammars {
        for start in 0..3 {
            let alone = format!("@Method general\n@Main <{start}>\n{rules}");
            let alone = cfg5_gen::compile_str("g.cfg5", &alone).unwrap().to_grammar();
            assert!(words.iter().any(|word| alone.check(word).is_ok()));
            for method in methods {
                let tables = tables(&format!("@Method {method}\n@Main <0> <1> <2>\n{rules}"));
                for word in &words {
                    let expected = alone.check(word).is_ok();
                    assert_eq!(
                        accepts_from(&tables, start, word),
                        expected,
                        "{method} <{start}> {word}\n{rules}"
                    );
                }
            }
        }
    }
}

const IGNORING: &str = r#"
@Lex Shebang "\A#![^\n]*"
@Lex Line "--[^\n]*"
@Nested Block "/*" "*/"
@Ignore Shebang Block Line
@Ignore "-+| +"
@Lex Word "[a-z]+"
@Main <s> <t>
<s> -> <t>*@words @node(Words)
<t> -> Word@text
"#;

/// How much of `text` is matched from `state`.
fn matched(dfa: &Dfa, state: u32, text: &str) -> usize {
    let (mut state, mut length) = (state as usize, 0);
    for (offset, byte) in text.bytes().enumerate() {
        state = dfa.next(state, byte);
        length = if dfa.accepts[state] == Accept::Nothing { length } else { offset + 1 };
    }
    length
}

#[test]
fn the_second_scanner_has_each_ignored_pattern_alone_and_in_order() {
    let Tables { ignored_scanner, ignored_names, preamble_name, .. } = tables(IGNORING);
    let dfa = ignored_scanner.unwrap();
    assert_eq!(ignored_names, [Some("Block".into()), Some("Line".into()), None]);
    assert_eq!((preamble_name.as_deref(), matched(&dfa, dfa.preamble, "#!x\n")), (Some("Shebang"), 3));
    let lengths =
        |text| Vec::from_iter(dfa.patterns.iter().map(|pattern| matched(&dfa, pattern.start, text)));
    assert_eq!([lengths("--- a\n"), lengths("/* */"), lengths("word")], [[0, 5, 3], [2, 0, 0], [0, 0, 0]]);
    assert_eq!(dfa.patterns[0].closing.as_ref().unwrap().pieces, ["*/"]);
    assert!(tables("<s> -> a").ignored_scanner.is_none());
}

#[test]
fn format_1_migrates_to_what_its_source_gives_today() {
    let files = entries("tests/fixtures/1");
    let binaries = Vec::from_iter(files.iter().filter(|path| path.extension().unwrap() == "bin"));
    assert_eq!(binaries.len(), 8);
    for binary in binaries {
        let bytes = std::fs::read(binary).unwrap();
        assert_eq!(bytes[8], 1);
        let migrated = decode(&bytes).unwrap();
        let today = tables(&std::fs::read_to_string(binary.with_extension("cfg5")).unwrap());
        assert!(migrated.grammar == today.grammar && migrated.ignored_scanner.is_none(), "{binary:?}");
        assert!(decode(&encode(&migrated)).unwrap() == migrated);
    }
}

#[test]
fn format_2_keeps_its_names_and_start_symbols() {
    let load = |name: &str| {
        decode(&std::fs::read(repository().join("tests/fixtures/2").join(name)).unwrap()).unwrap()
    };
    let Tables { grammar, ignored_names, preamble_name, .. } = load("names.bin");
    assert_eq!((ignored_names, preamble_name), (vec![Some("Comment".into()), None], Some("Shebang".into())));
    let scalar = grammar.rule_ids().find(|&id| grammar.rules[id].number == Some(2)).unwrap();
    assert_eq!(
        (grammar.names.node(scalar), grammar.names.field(scalar, 0)),
        (Some("Scalar"), Some("digits"))
    );
    let folder = Folder::default();
    folder.copy("tests/fixtures/2", "");
    for (file, start, input) in [("names", "value", "[1]"), ("lr", "sum", "1+2"), ("finite", "word", "ab")] {
        folder.run(&format!("gex {file}.bin --start {start}"), input).expect_exit(0);
        let whole = folder.read(&format!("{file}.in"));
        folder.run(&format!("gex {file}.bin --start {start}"), whole).expect_exit(2);
    }
}

#[test]
fn forged_names_starts_and_ignored_patterns_are_refused() {
    fn ignoring(tables: &mut Tables) -> &mut Dfa {
        tables.ignored_scanner.as_mut().unwrap()
    }
    type Forgery = (&'static str, &'static str, fn(&mut Tables));
    let forgeries: [Forgery; 13] = [
        ("predictive", "symbols", |tables| tables.grammar.other_starts[0] = NonterminalId(99)),
        ("lr", "LR table", |tables| tables.grammar.other_starts = vec![NonterminalId(0); 99]),
        ("finite", "transducer", |tables| {
            let Method::Finite(transducer) = &mut tables.method else { panic!() };
            transducer.grammar.other_starts.clear();
        }),
        ("predictive", "names", |tables| tables.grammar.names.nodes[0].0 = RuleId(99)),
        ("predictive", "names", |tables| tables.grammar.names.nodes[0].0 = RuleId(1)),
        ("predictive", "names", |tables| tables.grammar.names.fields.reverse()),
        ("predictive", "names", |tables| tables.grammar.names.fields[0].0.1 = 99),
        ("predictive", "names", |tables| {
            assert!(matches!(tables.grammar.rules[0].body[..], [Symbol::Nonterminal(_)]));
            tables.grammar.names.fields[0].0 = (RuleId(0), 0);
        }),
        ("predictive", "ignored", |tables| tables.ignored_names.push(None)),
        ("predictive", "ignored", |tables| tables.ignored_scanner = None),
        ("predictive", "ignored", |tables| ignoring(tables).patterns[0].start = 999),
        ("predictive", "ignored", |tables| ignoring(tables).preamble = 999),
        ("predictive", "ignored", |tables| {
            ignoring(tables).patterns[1].accept = Accept::Token(TerminalId(1))
        }),
    ];
    for (index, (method, part, forge)) in forgeries.into_iter().enumerate() {
        let mut tables = tables(&format!("@Method {method}{IGNORING}"));
        forge(&mut tables);
        let refusal = decode(&encode(&tables)).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(refusal.contains(part), "{index}: {refusal}");
    }
}
