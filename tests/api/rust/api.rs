//! Two emitted parsers in one program.

mod sums {
    include!("sums.rs");
}

mod words {
    include!("words.rs");
}

mod names {
    include!("names.rs");
}

include!("lists.rs");

use std::error::Error as _;

use data::lists::{ErrorKind, FuncResult, Funcs, Lists, Stacks, Terminal};

/// Takes the oldest and the newest word of each list.
#[derive(Default)]
struct Ends<'i>(Vec<&'i str>);

impl<'i> Funcs<'i> for Ends<'i> {
    fn close(&mut self, stacks: &mut Stacks<'i>) -> FuncResult {
        self.0.push(stacks.words.pop_front().ok_or(std::fmt::Error)?.text);
        self.0.extend(stacks.words.pop_back().map(|token| token.text));
        Ok(())
    }
}

#[test]
fn stacks_are_read_at_both_ends_and_tokens_borrow() {
    let (input, mut ends) = (String::from("[a žába c]"), Ends::default());
    let left = Lists::parse(&input, &mut ends).unwrap().words;
    assert_eq!(ends.0, ["a", "c"]);
    assert_eq!((left.len(), left[0].terminal, left[0].offset), (1, Terminal::Word, 3));
    assert!(std::ptr::eq(left[0].text, &input[3..9]));
}

#[test]
fn a_func_stops_the_parse_with_its_own_error() {
    let error = Lists::parse("[\n []]", &mut Ends::default()).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Stopped, 2, 3));
    assert!(error.source().unwrap().is::<std::fmt::Error>());
}

#[test]
fn errors_say_where_and_what() {
    let error = Lists::check("[é\n ž ?").unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.line(), error.column()), (ErrorKind::Lexical, 8, 2, 4));
    assert_eq!(error.expected(), [Terminal::Word, Terminal::Open, Terminal::RightBracket]);
    assert_eq!(error.to_string(), "2:4: unexpected character \"?\", expected Word, Open or \"]\"");
    assert_eq!(Lists::check(b"[\xff]").unwrap_err().kind(), ErrorKind::Encoding);
    assert!(Lists::check(Lists::decode(b"\xff\xfe[\0]\0".into())).is_ok());
    assert_eq!(Lists::position("a\nbc", 3), (2, 2));
}

#[test]
fn trees_have_rules_and_tokens() {
    let tree = Lists::tree(" [ab ]", &mut ()).unwrap();
    let nodes: Vec<_> =
        tree.walk().map(|(depth, node)| (depth, node.name(), node.rule(), node.span())).collect();
    assert_eq!(nodes[..3], [(0, "list", Some(1), 1..6), (1, "Open", None, 1..2), (1, "item", Some(2), 2..4)]);
    assert_eq!(tree.root().children().map(|node| node.text()).collect::<Vec<_>>(), ["[", "ab", "", "]"]);
    assert_eq!((nodes.len(), tree.stacks.words.len()), (6, 1));
}

#[test]
fn threads_parse_deep_input_on_small_stacks() {
    let parse = || {
        let input = "[".repeat(100_000) + &"]".repeat(100_000);
        Lists::check(&input).unwrap();
        Lists::tree(&input, &mut ()).unwrap().walk().map(|(depth, _)| depth).max()
    };
    let threads = [(); 4].map(|()| std::thread::Builder::new().stack_size(1 << 17).spawn(parse).unwrap());
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [Some(199_999); 4]);
}

#[test]
fn reserved_and_clashing_names_are_kept_apart() {
    let stacks = names::Error_::parse("Self self Error None 1 ` */\"\\", &mut ()).unwrap();
    let tops = [&stacks.self_, &stacks.self_2, &stacks.type_, &stacks.stack_1, &stacks.zaba, &stacks.zaba_2];
    assert_eq!(tops.map(|stack| stack[0].text), ["Self", "self", "Error", "1", "`", "*/\"\\"]);
    assert_eq!(stacks.self_[0].terminal, names::Terminal::Self_);
}

#[test]
fn a_translation_goes_to_the_sink() {
    use words::{ErrorKind, GGEN};

    let mut out = Vec::new();
    let stacks = GGEN::translate("a b c + ! d +", &mut (), &mut out).unwrap();
    assert_eq!((&out[..], &*stacks.words[0].text), (&b"a1"[..], "dcb"));
    assert_eq!(GGEN::translate("a +", &mut (), &mut out).unwrap_err().kind(), ErrorKind::EmptyStack);
    assert_eq!(GGEN::translate("abc !", &mut (), &mut [0; 2][..]).unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn an_lr_grammar_gives_a_tree() {
    let tree = sums::GGEN::tree("x-x-x", &mut ()).unwrap();
    assert_eq!(tree.root().children().map(|node| node.text()).collect::<Vec<_>>(), ["x-x", "-", "x"]);
    assert_eq!(sums::GGEN::check("x-").unwrap_err().expected(), [sums::Terminal::X]);
}
