//! The typed and lossless trees of emitted parsers.

mod hostile {
    include!("hostile.rs");
}

mod rows {
    include!("rows.rs");
}

mod shapes {
    include!("shapes.rs");
}

use shapes::ast::{AnyNode, Expression, Statement, Walk, WalkEvent};
use shapes::{Node, Shapes, Terminal, Tree};

fn tree(input: &str) -> Tree<'_> {
    Shapes::tree(input, &mut ()).unwrap()
}

fn leaves<'t>(tree: &'t Tree) -> Vec<Node<'t, 't>> {
    tree.walk().map(|(_, node)| node).filter(|node| node.rule().is_none()).collect()
}

fn value(expression: Expression) -> i64 {
    match expression {
        Expression::Binary(binary) => match binary.operator().terminal() {
            Terminal::Plus => value(binary.left()) + value(binary.right()),
            _ => value(binary.left()) - value(binary.right()),
        },
        Expression::LeftBracket(group) => value(group.inner()),
        Expression::Number(literal) => literal.number().text().parse().unwrap(),
    }
}

#[test]
fn a_field_gives_one_child_or_at_most_one_or_a_list() {
    let tree = tree("let a = 9 - [4 - 1] + 20; let b: int = 2;");
    let [Statement::Let(first), Statement::Let(second)] = Vec::from_iter(tree.ast().statements())[..] else {
        panic!("{tree:?}")
    };
    assert_eq!((first.name().text(), value(first.value())), ("a", 26));
    assert!(first.type_().is_none());
    assert_eq!((second.name().text(), second.type_().unwrap().text()), ("b", "int"));
    assert_eq!(self::tree("").ast().statements().count(), 0);
}

#[test]
fn a_field_that_only_some_alternatives_of_a_name_have_is_optional() {
    let tree = tree("stop; goto out;");
    let label = |statement| match statement {
        Statement::Jump(jump) => jump.label().map(|label| label.text()),
        _ => panic!("{statement:?}"),
    };
    assert_eq!(Vec::from_iter(tree.ast().statements().map(label)), [None, Some("out")]);
}

#[test]
fn a_field_of_several_types_is_a_union() {
    use shapes::ast::BlockOrExpressionOrToken as Argument;
    let tree = tree("f({}, 1 + 2, *);");
    let Some(Statement::Call(call)) = tree.ast().statements().next() else { panic!("{tree:?}") };
    let arguments = Vec::from_iter(call.arguments());
    let [Argument::Block(block), Argument::Expression(sum), Argument::AnyToken(star)] = arguments[..] else {
        panic!("{arguments:?}")
    };
    assert_eq!((block.text(), value(sum), star.terminal()), ("{}", 3, Terminal::Star));
    assert_eq!((call.callee().text(), arguments[1].span()), ("f", 6..11));
}

#[test]
fn a_later_token_may_decide_a_field() {
    let input = "{ a b = } { c #\n d e ! }";
    for tree in [tree(input), Shapes::lossless_tree(input, &mut ()).unwrap()] {
        let counts = tree.ast().statements().map(|statement| match statement {
            Statement::Block(it) => (it.block().targets().count(), it.block().words().count()),
            _ => panic!("{statement:?}"),
        });
        assert_eq!(Vec::from_iter(counts), [(2, 0), (0, 3)]);
    }
}

#[test]
fn a_node_knows_its_parent() {
    let tree = tree("let a = 1 + 2;");
    assert_eq!(tree.ast().parent(), None);
    for (_, node) in tree.walk() {
        assert!(node.children().all(|child| child.parent() == Some(node)));
    }
    let plus = leaves(&tree)[4];
    assert!(matches!(plus.parent().map(AnyNode::from), Some(AnyNode::Expression(Expression::Binary(_)))));
}

#[test]
fn a_walk_enters_and_leaves_each_node_below_its_top() {
    let tree = tree("stop; let a = [1] + 2; stop;");
    let mut walk = Walk::new(*tree.ast().statements().nth(1).unwrap());
    let mut seen = String::new();
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(AnyNode::AnyToken(token)) => seen += token.text(),
            WalkEvent::Leave(AnyNode::AnyToken(_)) => {}
            WalkEvent::Enter(AnyNode::Expression(Expression::LeftBracket(_))) => {
                seen += "(skipped";
                walk.skip_children();
            }
            WalkEvent::Enter(_) => seen += "(",
            WalkEvent::Leave(_) => seen += ")",
        }
    }
    assert_eq!(seen, "(leta=((skipped)+(2));)");
}

#[test]
fn no_depth_overflows_a_small_stack() {
    const DEPTH: usize = 200_000;
    let nested = format!("let a = {}1{};", "[ ".repeat(DEPTH), "]".repeat(DEPTH));
    let chained = format!("let a = 1{};", "+ 1".repeat(DEPTH));
    let deepest = |input: &str| {
        let tree = Shapes::lossless_tree(input, &mut ()).unwrap().clone();
        let (mut depth, mut deepest) = (0, 0);
        for event in Walk::new(tree.root()) {
            match event {
                WalkEvent::Enter(AnyNode::Expression(_)) => depth += 1,
                WalkEvent::Leave(AnyNode::Expression(_)) => depth -= 1,
                _ => {}
            }
            deepest = deepest.max(depth);
        }
        assert_eq!(depth, 0);
        deepest
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    let depths = thread.spawn(move || [deepest(&nested), deepest(&chained)]).unwrap().join().unwrap();
    assert_eq!(depths, [DEPTH + 1; 2]);
}

#[test]
fn lines_and_columns_are_those_of_position_in_any_order() {
    // Its length is odd, so each character and line break lies across a multiple of 1024 somewhere.
    let piece = "let žába = 1; #😀\r\n{}\rstop;\n\n";
    assert_eq!(piece.len() % 2, 1);
    let input = format!("\u{feff}{}{}", piece.repeat(1100), "let é = 1; ".repeat(300));
    for backwards in [false, true] {
        let tree = Shapes::lossless_tree(&input, &mut ()).unwrap();
        let mut nodes = leaves(&tree);
        if backwards {
            nodes.reverse();
        }
        for node in nodes.into_iter().step_by(23) {
            assert_eq!((node.line(), node.column()), Shapes::position(&input, node.span().start), "{node:?}");
        }
    }
    let tree = tree(piece);
    let places = tree.ast().statements().map(|statement| (statement.line(), statement.column()));
    assert_eq!(Vec::from_iter(places), [(1, 1), (2, 1), (3, 1)]);
    assert_eq!(leaves(&tree)[2].column(), 10);
}

#[test]
fn each_start_symbol_has_its_functions_and_its_type_of_root() {
    assert_eq!(value(Shapes::tree_expression("7 - 2", &mut ()).unwrap().ast()), 5);
    assert_eq!(Shapes::lossless_tree_expression(" 7 ", &mut ()).unwrap().root().span(), 0..3);
    assert_eq!(Shapes::tree_file("stop;", &mut ()).unwrap().ast().statements().count(), 1);
    assert!(Shapes::parse_expression("1", &mut ()).is_ok());
    assert!(Shapes::check("1").is_err());
    assert_eq!(Shapes::check_expression("1;").unwrap_err().column(), 2);
}

#[test]
fn the_leaves_of_a_lossless_tree_spell_the_input() {
    let input = "# top\nlet a = 1 # one\n + 2 ;\r\n";
    let lossless = Shapes::lossless_tree(input, &mut ()).unwrap();
    assert_eq!(String::from_iter(leaves(&lossless).iter().map(|leaf| leaf.text())), input);
    assert_eq!(String::from_iter(leaves(&tree(input)).iter().map(|leaf| leaf.text())), "leta=1+2;");

    let comments = Walk::new(lossless.root()).filter_map(|event| match event {
        WalkEvent::Enter(AnyNode::IgnoredText(piece)) if piece.name() == "Comment" => Some(piece),
        _ => None,
    });
    let holders = comments.map(|comment| (comment.text(), comment.parent().unwrap().name()));
    assert_eq!(Vec::from_iter(holders), [("# top", "file"), ("# one", "expression")]);

    let Some(Statement::Let(statement)) = lossless.ast().statements().next() else { panic!("{lossless:?}") };
    assert_eq!(value(statement.value()), 3);
}

#[test]
fn a_regulated_tree_has_its_nodes_where_they_were_derived() {
    use rows::Rows;
    use rows::ast::{Names, Values};
    let tree = Rows::tree("a, b, c = 1, 2, 3", &mut ()).unwrap();
    let row = tree.ast();
    let mut pairs = vec![(row.name().text(), row.number().text())];
    let mut rest = (row.rest(), row.others());
    while let (Names::Name(name), Values::Value(value)) = rest {
        pairs.push((name.name().text(), value.number().text()));
        rest = (name.rest(), value.rest());
    }
    assert_eq!(pairs, [("a", "1"), ("b", "2"), ("c", "3")]);
    assert!(matches!(rest, (Names::Last(_), Values::End(_))));
    assert!(Rows::tree("a, b = 1", &mut ()).is_err());
}

#[test]
fn a_trap_has_a_type_and_no_node() {
    let _: fn(rows::ast::ValuesShort<'static>) -> rows::ast::Short<'static> = rows::ast::ValuesShort::short;
    assert!(rows::Rows::tree("a ! = 1", &mut ()).is_err());
}

#[test]
fn any_name_will_do() {
    use hostile::typed;
    let input = "option other list A list B walk C E ; F target text G 3 4 a l";
    let tree = hostile::ast::tree(input, &mut ()).unwrap();
    let root: typed::Self_ = tree.ast();
    let _: Option<typed::Option> = root.some();
    assert!(matches!(root.self_(), typed::Some::Target(_)));
    assert_eq!(Vec::from_iter(root.type_().map(|list| list.next().text())), ["A", "B"]);
    let walk: typed::Walk_ = root.text();
    assert_eq!((walk.parent().text(), walk.new().unwrap().text()), ("C", "E"));
    assert_eq!((root.span().text(), root.clone_().text()), ("F", "target"));
    assert_eq!(root.from_node_().line().text(), "G");
    assert_eq!(Vec::from_iter(root.rest().map(|rest| (*rest).text())), ["3 4", "a", "l"]);
    // A field hides the method of the same name, which the untyped node still has.
    assert_eq!(((*root).text(), (*root).span()), (input, 0..input.len()));
}

#[test]
fn threads_can_share_a_tree() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let input = "stop;\n".repeat(5000);
    let tree = tree(&input);
    is_shareable(&(&tree, tree.clone(), tree.ast(), tree.ast().statements(), Walk::new(tree.root())));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert!(tree.ast().statements().map(|statement| statement.line()).eq(1..=5000)));
        }
    });
}
