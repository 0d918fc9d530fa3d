//! Recovery from errors in emitted parsers.

mod lists {
    include!("lists.rs");
}

mod shapes {
    include!("shapes.rs");
}

use lists::data::lists::{ErrorKind, FuncResult, Funcs, Lists, Stacks};
use shapes::ast::{AnyNode, Expression, Statement};
use shapes::{Node, Shapes, Terminal};

const WRONG: &str = "stop; # one\nlet = 2;\nlet b = = 3;\ngoto $$ c;";

#[test]
fn errors_have_places_and_repairs() {
    let (_, errors) = Shapes::recover(WRONG, &mut ()).unwrap();
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| (error.line(), error.column()))),
        [(2, 5), (3, 9), (4, 6)]
    );
    assert_eq!((&WRONG[errors[0].span()], errors[0].expected()), ("=", &[Terminal::Name][..]));
    assert_eq!(errors[0].help(), Some("Name is missing"));
    assert!(errors[0].report("input").contains("= help: Name is missing\n"));
    let (span, text) = errors[2].repair().unwrap();
    assert_eq!((&WRONG[span], text), ("$$", &b""[..]));
    assert!(Shapes::check(WRONG).unwrap_err().repair().is_none());
    assert!(Shapes::recover("stop;", &mut ()).unwrap().1.is_empty());
}

fn fields_of<'t>(node: Node<'t, 't>) -> Vec<Node<'t, 't>> {
    match AnyNode::from(node) {
        AnyNode::File(file) => file.statements().map(|statement| *statement).collect(),
        AnyNode::Statement(Statement::Let(it)) => {
            it.type_().map(|name| *name).into_iter().chain([*it.value()]).collect()
        }
        AnyNode::Statement(Statement::Call(it)) => {
            it.arguments().map(|item| *item).chain([*it.callee()]).collect()
        }
        AnyNode::Statement(Statement::Jump(it)) => it.label().map(|name| *name).into_iter().collect(),
        AnyNode::Block(it) => it.targets().chain(it.words()).map(|name| *name).collect(),
        AnyNode::Expression(Expression::Binary(it)) => vec![*it.left(), *it.operator(), *it.right()],
        _ => Vec::new(),
    }
}

/// Reads the fields and leaves, and applies the repairs. Returns how many leaves are skipped.
fn read_tree(input: &str) -> usize {
    let (tree, errors) = Shapes::custom_recover(input, &mut (), true, 0).unwrap();
    let nodes = Vec::from_iter(tree.walk().map(|(_, node)| node));
    for &node in &nodes {
        assert!(!fields_of(node).iter().any(|child| child.is_skipped()));
        assert_eq!(
            matches!(AnyNode::from(node), AnyNode::IgnoredText(_)),
            node.is_ignored() != node.is_skipped()
        );
        assert_eq!(node.is_missing(), node.terminal().is_some() && node.text().is_empty());
        assert!(!node.name().is_empty() || node.is_ignored() || node.is_skipped());
    }
    assert_eq!(
        String::from_iter(nodes.iter().filter(|node| node.rule().is_none()).map(|node| node.text())),
        input
    );

    let mut mended = input.as_bytes().to_vec();
    for (span, text) in errors.iter().rev().map(|error| error.repair().unwrap()) {
        mended.splice(span, text.iter().copied());
    }
    assert!(Shapes::check(&mended).is_ok(), "{input} became {}", String::from_utf8_lossy(&mended));
    nodes.iter().filter(|node| node.is_skipped()).count()
}

#[test]
fn repaired_trees_are_whole() {
    assert_eq!(read_tree(WRONG), 2);
    let right = "let a: b = [1 + 2] - 3; # four\nf(5, *, { c d = }); { g ! } goto h; stop;";
    for at in 0..=right.len() - 4 {
        for lost in 1..=4 {
            read_tree(&[&right[..at], &right[at + lost..]].concat());
        }
    }
}

#[test]
fn skipped_bytes_need_not_be_text() {
    let (tree, errors) = Shapes::custom_recover(b"stop \xff;", &mut (), true, 0).unwrap();
    let skipped =
        Vec::from_iter(tree.walk().filter(|(_, node)| node.is_skipped()).map(|(_, node)| node.span()));
    assert_eq!((skipped.len(), &skipped[0], errors.len()), (1, &(5..6), 1));
    assert!(tree.walk().all(|(_, node)| node.text().len() < 20));
}

#[test]
fn an_unfinished_construct_has_its_node() {
    let (tree, errors) = Shapes::recover("let a = 1 +", &mut ()).unwrap();
    let Some(Statement::Let(statement)) = tree.ast().statements().next() else { panic!() };
    let Expression::Binary(sum) = statement.value() else { panic!() };
    assert_eq!((sum.left().text(), errors.len()), ("1", 1));
    assert!(sum.right().children().all(|token| token.is_missing()));
}

#[test]
fn the_options_are_obeyed() {
    let (tree, errors) = Shapes::custom_recover(WRONG, &mut (), false, 2).unwrap();
    assert_eq!((errors.len(), tree.ast().statements().count()), (2, 4));
    assert!(!tree.walk().any(|(_, node)| node.is_ignored()));
    assert_eq!(
        Shapes::custom_recover(&"goto; stop; stop;".repeat(150), &mut (), false, 0).unwrap().1.len(),
        100
    );

    let (tree, errors) = Shapes::recover_expression("1 + [2", &mut ()).unwrap();
    assert!(matches!(tree.ast(), Expression::Binary(_)));
    assert_eq!(errors[0].repair(), Some((6..6, &b"]"[..])));
}

/// Closes so many lists, and stops the parse at the next.
struct Allowance(usize);

impl Funcs<'_> for Allowance {
    fn close(&mut self, _: &mut Stacks) -> FuncResult {
        self.0 = self.0.checked_sub(1).ok_or("too many lists")?;
        Ok(())
    }
}

#[test]
fn funcs_stop_at_the_first_error() {
    let input = "[[a] b ? [c] d]";
    let mut allowance = Allowance(1);
    let (tree, errors) = Lists::recover(input, &mut allowance).unwrap();
    assert_eq!((allowance.0, tree.stacks.words.len(), errors.len()), (0, 2, 1));
    assert_eq!(
        Lists::recover(input, &mut allowance).err().map(|error| error.kind()),
        Some(ErrorKind::Stopped)
    );
}
