//! Trees and tokens with the ignored text.

use cfg5_gex::{Grammar, Node, Tree};
use cfg5_tests::{Folder, cases, entries, in_parallel};
use fastrand::Rng;
use regex::Regex;

fn grammar(text: &str) -> Grammar {
    Grammar::from_bytes(&cfg5_gen::compile_str("test.cfg5", text).unwrap().to_binary()).unwrap()
}

fn leaves<'a>(tree: &'a Tree) -> Vec<Node<'a>> {
    tree.walk().map(|(_, node)| node).filter(|node| node.rule().is_none()).collect()
}

/// Each piece as `NAME'text'`, within the nodes that hold it.
fn shape(node: Node) -> String {
    match node.rule() {
        Some(_) => format!("{}({})", node.name(), Vec::from_iter(node.children().map(shape)).join(" ")),
        None if node.is_ignored() => format!("{}'{}'", node.name(), node.text()),
        None => node.text().into(),
    }
}

/// The lossless tree must be the plain one, with each piece as deep as both its neighbours allow.
fn check(grammar: &Grammar, input: &[u8], name: &str) {
    let (plain, lossless) = (grammar.tree(input).unwrap(), grammar.lossless_tree(input).unwrap());
    assert_eq!(Vec::from_iter(leaves(&lossless).iter().map(Node::bytes)).concat(), input, "{name}");
    assert_eq!(lossless.root().span(), 0..input.len(), "{name}");
    let outline = |tree: &Tree| {
        let nodes = tree.walk().skip(1).filter(|(_, node)| !node.is_ignored());
        Vec::from_iter(nodes.map(|(depth, node)| format!("{depth} {node:?} {:?}", node.field_name())))
    };
    assert_eq!(outline(&lossless), outline(&plain), "{name}");
    // Between two tokens, the walk goes up to a child of the lowest node that holds both.
    let (mut piece_depths, mut least_depth) = (Vec::new(), 1);
    for (depth, node) in lossless.walk().skip(1) {
        let (parent, span) = (node.parent().unwrap().span(), node.span());
        assert!(parent.start <= span.start && span.end <= parent.end, "{name}: {node:?}");
        if node.is_ignored() {
            piece_depths.push(depth);
            continue;
        }
        least_depth = least_depth.min(depth);
        if node.rule().is_none() {
            assert!(piece_depths.drain(..).all(|depth| depth == least_depth), "{name}: before {node:?}");
            least_depth = usize::MAX;
        }
    }
    assert!(piece_depths.iter().all(|&depth| depth == 1), "{name}");
}

#[test]
fn the_leaves_spell_the_input_of_every_case() {
    let mut cases = cases::all();
    cases.retain(|(_, case)| case.is_valid());
    let counts = in_parallel(&cases, |(name, case)| {
        let grammar = cfg5_gen::compile_file(case.folder().path("grammar.cfg5")).unwrap().to_grammar();
        let accepted = case.runs().into_iter().filter(|(input, _)| grammar.tree(input).is_ok());
        accepted.map(|(input, _)| check(&grammar, &input, name)).count()
    });
    assert!(counts.iter().sum::<usize>() > 200, "{counts:?}");
}

#[test]
fn so_they_do_with_a_binary_of_format_1() {
    let mut pieces = 0;
    for path in entries("tests/fixtures/1").iter().filter(|path| path.extension().unwrap() == "bin") {
        let old = Grammar::from_bytes(&std::fs::read(path).unwrap()).unwrap();
        let new = cfg5_gen::compile_file(path.with_extension("cfg5")).unwrap().to_grammar();
        let input = std::fs::read(path.with_extension("in")).unwrap();
        check(&old, &input, &path.display().to_string());
        let spans = |grammar: &Grammar| {
            let tree = grammar.lossless_tree(&input).unwrap();
            Vec::from_iter(leaves(&tree).into_iter().filter(Node::is_ignored).map(|piece| piece.span()))
        };
        assert_eq!(spans(&old), spans(&new), "{path:?}");
        pieces += spans(&old).len();
    }
    assert!(pieces > 5, "{pieces}");
}

#[test]
fn each_piece_has_its_name_and_its_place() {
    let comments = "@Lex Line \"#[^\\n]*\"\n@Ignore Line\n@Ignore \"\\s+\"\n";
    let closed =
        "@Fence Long \"\\[(=*)\\[\" \"]$1]\"\n@Nested Note \"(*\" \"*)\"\n@Ignore Long\n@Ignore Note\n";
    let shebang = "@Lex Shebang \"\\A#![^\\n]*\"\n@Ignore Shebang\n";
    let empty = "@Ignore \" \"\n<s> -> <p> <n> b <n>\n<p> -> <n> a <n>\n<n> -> e";
    let verbatim = "@Contextual\n@Ignore \" \"\n@Lex Text \"[^']+\"\n@Verbatim Text\n<s> -> a ' Text ' a";
    for (text, input, expected) in [
        (format!("{comments}<s> -> a*"), "", "s()"),
        (format!("{comments}<s> -> <n>\n<n> -> e"), " #x", "s(' ' Line'#x' n())"),
        (format!("{comments}<s> -> a*"), "\u{feff}a #x\na\n", "s('\u{feff}' a ' ' Line'#x' '\n' a '\n')"),
        ("<s> -> a".into(), "\u{feff}a", "s('\u{feff}' a)"),
        (
            format!("{shebang}{comments}<s> -> a"),
            "\u{feff}#!x\na#!y",
            "s('\u{feff}' Shebang'#!x' '\n' a Line'#!y')",
        ),
        (
            format!("{closed}{comments}<s> -> a*"),
            "a[=[]]]=](*(**)*) #",
            "s(a Long'[=[]]]=]' Note'(*(**)*)' ' ' Line'#')",
        ),
        (empty.into(), " a  b ", "s(' ' p(n() a n()) ' ' ' ' n() b n() ' ')"),
        (format!("@Method lr\n{empty}"), " a  b ", "s(' ' p(n() a n()) ' ' ' ' n() b n() ' ')"),
        (verbatim.into(), "a ' x ' a", "s(a ' ' '  x  ' ' ' a)"),
        ("@Ignore \" \"\n@EndOfFile End\n<s> -> <t>\n<t> -> a End".into(), "a ", "s(t(a ' ' ))"),
    ] {
        let grammar = grammar(&text);
        assert_eq!(shape(grammar.lossless_tree(input).unwrap().root()), expected, "{text}");
        check(&grammar, input.as_bytes(), &text);
    }
}

/// Patterns that overlap, against the rule that the first to match takes its longest match.
#[test]
fn the_pieces_are_those_that_the_scanner_skipped() {
    const PATTERNS: [&str; 7] = ["a+", "ab", "a*b", "b", "b+c", "(ab)+c", "[abc]"];
    let mut compared = 0;
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let mut patterns = PATTERNS;
        random.shuffle(&mut patterns);
        let mut text = String::from(if seed % 3 == 0 { "@Contextual\n" } else { "" });
        let mut lexemes = Vec::new();
        for (index, pattern) in patterns[..random.usize(1..5)].iter().enumerate() {
            let name = if random.bool() { format!("L{index}") } else { String::new() };
            text += &match name.as_str() {
                "" => format!("@Ignore \"{pattern}\"\n"),
                name => format!("@Lex {name} \"{pattern}\"\n@Ignore {name}\n"),
            };
            lexemes.push((name, Regex::new(&format!("^(?:{pattern})")).unwrap()));
        }
        let grammar = grammar(&(text.clone() + "<s> -> x*"));
        for _ in 0..60 {
            let input =
                String::from_iter((0..6).map(|_| random.choice(['a', 'a', 'b', 'b', 'c', 'x']).unwrap()));
            let Ok(tree) = grammar.lossless_tree(&input) else { continue };
            for piece in leaves(&tree).into_iter().filter(Node::is_ignored) {
                let rest = &input[piece.span().start..];
                let first =
                    lexemes.iter().find_map(|(name, regex)| Some((&**name, regex.find(rest)?.as_str())));
                assert_eq!(Some((piece.name(), piece.text())), first, "{input:?} with\n{text}");
                compared += 1;
            }
        }
    }
    assert!(compared > 5000, "{compared}");
}

/// At each `a` the first pattern reads to the end of the input, and fails.
#[test]
fn splitting_is_linear_where_the_scanner_backs_up() {
    for head in ["", "@Contextual\n"] {
        let grammar = grammar(&format!("{head}@Lex Run \"a*b\"\n@Ignore Run\n@Ignore \"a\"\n<s> -> x"));
        let input = format!("x{}", "a".repeat(300_000));
        assert_eq!(grammar.lossless_tree(&input).unwrap().root().children().count(), input.len());
    }
}

#[test]
fn tokens_are_printed_with_their_pieces_up_to_an_error() {
    let folder = Folder::with_grammar("@Lex Note \"#.*\"\n@Ignore Note\n@Ignore \"\\s\"\n<s> -> a b");
    let lines = "1:1 (ignored) \" \"\n1:2 \"a\" \"a\"\n";
    assert_eq!(folder.run("gen run grammar.cfg5 --tokens --ignored", " a a").expect_exit(2).stdout(), lines);
    assert_eq!(
        folder.run("gen run grammar.cfg5 --tokens --ignored", " a\nb#c").expect_exit(0).stdout(),
        format!("{lines}1:3 (ignored) \"\\n\"\n2:1 \"b\" \"b\"\n2:2 (ignored) Note \"#c\"\n")
    );
    for view in ["", "--left-parse", "--trace"] {
        let output = folder.run(&format!("gen run grammar.cfg5 --ignored {view}"), "ab");
        output.expect_exit(3).expect_message("--tokens, --tree or --json");
    }
}

/// A file with a right checksum may still hold tables that `gen` would never write.
#[test]
fn an_altered_binary_gives_a_tree_or_an_error() {
    let rules = "@Main <s> <t>\n@Lex N \"[0-9]\"\n@Lex Note \"#.*\"\n@Ignore Note\n@Ignore \" \"\n\
        <s> -> <t>@first (, <t>)* @node(S)\n<t> -> (N@table :)? N@column\n";
    let mut trees = 0;
    for (head, input) in [("", "1 : 2,3#c"), ("@Fence F \"<(=*)<\" \">$1>\"\n@Ignore F\n", "1<=<>=>:2 #c")] {
        let good = cfg5_gen::compile_str("test.cfg5", &format!("{head}{rules}")).unwrap().to_binary();
        for (at, change) in (16..good.len()).flat_map(|at| [(at, 1), (at, 6)]) {
            let mut bytes = good.clone();
            bytes[at] ^= change;
            let checksum = crc32fast::hash(&bytes[16..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            let Ok(grammar) = Grammar::from_bytes(&bytes) else { continue };
            let Ok(tree) = grammar.lossless_tree(input) else { continue };
            for (_, node) in tree.walk() {
                let _ = (node.name(), node.bytes(), node.field_name(), node.position(), node.parent());
            }
            trees += 1;
        }
    }
    assert!(trees > 500, "{trees}");
}
