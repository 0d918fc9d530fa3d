//! The API of `cfg5_gex`.

use std::io::Read;

use cfg5_gex::{ErrorKind, Grammar, Listener, Position, Step, Stop, Token};
use cfg5_tests::repository;

fn example(path: &str) -> Grammar {
    Grammar::from_bytes(
        &cfg5_gen::compile_file(repository().join("examples").join(path)).unwrap().to_binary(),
    )
    .unwrap()
}

fn grammar(text: &str) -> Grammar {
    cfg5_gen::compile_str("test.cfg5", text).unwrap().to_grammar()
}

#[derive(Debug, Default, PartialEq)]
struct Log(Vec<String>);

impl Listener for Log {
    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        self.0.push(format!("{stack} {} {:?} {}", token.position(), token.span(), token.text()));
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        if func == "stop" { Err(std::fmt::Error.into()) } else { Ok(()) }
    }
}

#[test]
fn a_listener_can_stop_the_parse_with_its_own_error() {
    let error = grammar("@Func stop\n<S> -> a b $stop c").parse("abc", &mut Log::default()).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Stopped, 1));
    assert!(std::error::Error::source(&error).unwrap().is::<std::fmt::Error>());
}

#[test]
fn threads_share_one_grammar() {
    let grammar = example("anbncn/context.cfg5");
    let word = |&n: &usize| ["a", "b", "c"].map(|letter| letter.repeat(n)).concat();
    let sizes: Vec<usize> = (1..50).collect();
    let lengths =
        cfg5_tests::in_parallel(&sizes, |n| grammar.tree(&word(n)).unwrap().root().text().len() / 3);
    assert_eq!(lengths, sizes);
}

#[test]
fn empty_nodes_lie_within_their_parents() {
    let grammar = grammar("@Ignore \" \"\n<S> -> <P> b\n<P> -> <E> a <E>\n<E> -> <F>\n<F> -> e");
    let tree = grammar.tree(" a  b").unwrap();
    let spans: Vec<_> =
        tree.walk().map(|(depth, node)| format!("{depth}{}{:?}", node.name(), node.span())).collect();
    assert_eq!(
        spans,
        ["0S1..5", "1P1..2", "2E1..1", "3F1..1", "2\"a\"1..2", "2E2..2", "3F2..2", "1\"b\"4..5"]
    );
    assert_eq!(tree.root().children().map(|node| node.text()).collect::<Vec<_>>(), ["a", "b"]);
}

#[test]
fn a_stepper_shows_deep_rewrites() {
    let grammar = example("anbncn/matrix.cfg5");
    let mut stepper = grammar.stepper("aabbcc");
    let mut forms = Vec::new();
    while !matches!(stepper.step().unwrap(), Step::Accept) {
        forms.push(stepper.stack().collect::<String>().replace('"', ""));
    }
    assert_eq!(forms[..5], ["a<as>b<bs>c", "<as>b<bs>c", "a<as>bb<bs>cc", "<as>bb<bs>cc", "bbcc"]);
    assert_eq!((forms.len(), stepper.offset()), (9, 6));
}

#[test]
fn a_stepper_says_why_each_rule_cannot_apply() {
    let grammar = example("loops/loops.cfg5");
    let mut stepper = grammar.stepper("break;");
    while stepper.step().is_ok() {}
    let options = stepper.options();
    assert_eq!((options.len(), options[4].0.label()), (5, Some("break")));
    assert!(options[0].1.as_ref().unwrap().contains("does not predict"));
    assert!(options[4].1.as_ref().unwrap().contains("needs <InLoop>"));
    assert_eq!(stepper.lookahead().unwrap().text(), "break");
}

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = buffer.len().min(self.1.usize(1..5000));
        self.0.read(&mut buffer[..count])
    }
}

#[test]
fn a_stream_gives_what_the_whole_input_gives() {
    let grammar = grammar(
        "@Stack S\n@Ignore \"\\s+|/\\*[^*]*\\*/\"\n@Lex Word \"[a-zž😀]+(\\.\\.[a-z])?\"\n<S> -> (Word => S | . | /)*",
    );
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut text, size) = (String::new(), random.usize(..400_000));
        while text.len() < size {
            let length = if random.u16(..3000) == 0 { 100_000 } else { random.usize(1..9) };
            match random.choice(["a", "ž", "😀", " ", "\n", ".", "/", "comment"]).unwrap() {
                "comment" => text += &format!("/*{}*/", "é".repeat(length)),
                piece => text += &piece.repeat(length),
            }
        }
        if seed % 2 == 0 {
            text = cfg5_tests::mutate(&text, &["?"], &mut random);
        }
        let utf16: Vec<u8> =
            "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        let (mut whole, mut streamed) = (Log::default(), Log::default());
        let expected = grammar.parse(&text, &mut whole).map_err(|error| error.report("input", false));
        let reader = Trickle(if seed % 3 == 0 { &utf16 } else { text.as_bytes() }, random);
        assert_eq!(
            grammar.parse_reader(reader, &mut streamed).map_err(|error| error.report("input", false)),
            expected
        );
        assert!(whole == streamed, "seed {seed}");
    }
}

#[test]
fn a_node_knows_its_parent_and_the_position_of_its_first_token() {
    struct Positions(Vec<Position>);

    impl Listener for Positions {
        fn token(&mut self, token: Token) -> Result<(), Stop> {
            self.0.push(token.position());
            Ok(())
        }
    }

    let grammar = grammar("@Ignore \"\\s+\"\n@Lex Word \"[až😀]+\"\n<text> -> <word>*\n<word> -> Word");
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = (0..5000).map(|_| random.choice(["a", "ž", "😀", " ", " ", "\n", "\r", "\r\n"]).unwrap());
    let (input, mut expected) = (format!("\u{feff}{}", String::from_iter(pieces)), Positions(Vec::new()));
    grammar.parse(&input, &mut expected).unwrap();
    let tree = grammar.tree(&input).unwrap();
    assert_eq!(Vec::from_iter(tree.root().fields("word").map(|word| word.position())), expected.0);
    for word in tree.root().children() {
        assert_eq!(word.field("Word").unwrap().parent().unwrap().span(), word.span());
        assert_eq!(word.parent().unwrap().name(), "text");
    }
    assert!(tree.root().parent().is_none() && tree.root().field_name().is_none());
}

#[test]
fn an_unknown_start_symbol_is_refused_with_those_that_there_are() {
    let error = grammar("@Main <s> <t>\n<s> -> <u>\n<t> -> b\n<u> -> a").starting_at("u").unwrap_err();
    assert_eq!(error.to_string(), "'u' is no start symbol; the grammar has s, t");
}
