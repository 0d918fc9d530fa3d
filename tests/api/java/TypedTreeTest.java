import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Uses typed trees, lossless trees and start symbols as a program would. */
final class TypedTreeTest {
    private static final int DEEP = 200_000;

    public static void main(String[] arguments) throws Exception {
        aVisitorEvaluates();
        fieldsHaveTheirMultiplicity();
        aUnionIsVisited();
        nodesKnowTheirPlace();
        placesAgreeOnSeveralThreads();
        leavesSpellTheInput();
        aWalkerSkipsChildren();
        eachStartHasItsMethods();
        deepTreesNeedNoCallStack();
        regulatedTreesHaveFields();
        lrTreesHaveFields();
        clashingNamesWork();
        subclassesKeepTheirOwnTypes();
    }

    /** Notes its funcs. */
    private static final class Parser extends Ast {
        final List<String> calls = new ArrayList<>();

        @Override protected void losslessTree() { calls.add("losslessTree"); }
        @Override protected void parseExpr() { calls.add("parseExpr"); }
        @Override protected void checkExpr() { calls.add("checkExpr"); }
        @Override protected void treeExpr() { calls.add("treeExpr"); }
    }

    private static final class Evaluator implements Ast.Tree.Expr.Visitor<Integer> {
        @Override
        public Integer visitBinary(Ast.Tree.ExprBinary node) {
            int left = node.left().accept(this);
            int right = node.right().accept(this);
            return switch (node.op().terminal()) {
                case Ast.Terminal.PLUS -> left + right;
                case Ast.Terminal.MINUS -> left - right;
                default -> left * right;
            };
        }

        @Override
        public Integer visitGroup(Ast.Tree.ExprGroup node) {
            return node.inner().accept(this);
        }

        @Override
        public Integer visitNumber(Ast.Tree.ExprNumber node) {
            return Integer.parseInt(node.number().text());
        }
    }

    static void aVisitorEvaluates() throws Exception {
        String input = "9 - 2 # two\n - [1 + 2] * 4";
        same(9 - 2 - (1 + 2) * 4, new Parser().treeExpr(input).ast().accept(new Evaluator()));
        same(9 - 2 - (1 + 2) * 4, new Parser().losslessTreeExpr(input).ast().accept(new Evaluator()));
    }

    static void fieldsHaveTheirMultiplicity() throws Exception {
        List<Ast.Tree.Statement> body = new Parser().tree("let a; let b = 1 + 2;").ast().body();
        Ast.Tree.StatementLet first = (Ast.Tree.StatementLet) body.get(0);
        Ast.Tree.StatementLet second = (Ast.Tree.StatementLet) body.get(1);
        same(List.of(2, "a", Optional.empty()), List.of(body.size(), first.variable().text(), first.value()));
        same(Optional.of("1 + 2"), second.value().map(Ast.Tree.Expr::text));
        same(List.of(), new Parser().tree("").ast().body());
    }

    static void aUnionIsVisited() throws Exception {
        Ast.Tree.ExprOrToken.Visitor<String> shown = new Ast.Tree.ExprOrToken.Visitor<>() {
            @Override
            public String visitExpr(Ast.Tree.Expr node) {
                return "=" + node.accept(new Evaluator());
            }

            @Override
            public String visitAnyToken(Ast.Tree.AnyToken node) {
                return node.text();
            }
        };
        Ast.Tree.Statement print = new Parser().tree("print 2 * 3 !a 4;").ast().body().get(0);
        List<Ast.Tree.ExprOrToken> items = ((Ast.Tree.StatementPrint) print).items();
        same(List.of("=6", "a", "=4"), items.stream().map(item -> item.acceptMember(shown)).toList());
    }

    static void nodesKnowTheirPlace() throws Exception {
        Ast.Tree<Ast.Tree.Program> tree = new Parser().tree("let a;\nlet \u017e = 12;");
        Ast.Tree.StatementLet let = (Ast.Tree.StatementLet) tree.ast().body().get(1);
        Ast.Tree.Expr value = let.value().orElseThrow();
        same(List.of(16, 18, 2, 9), List.of(value.start(), value.end(), value.line(), value.column()));
        same(Optional.of(let), value.parent());
        same(let.hashCode(), value.parent().orElseThrow().hashCode());
        same(List.of(2, 1), List.of(value.node().depth(), value.node().parent().orElseThrow().depth()));
        same(Optional.empty(), tree.ast().parent());
        same(tree.ast(), tree.root().typed());
    }

    static void placesAgreeOnSeveralThreads() throws Exception {
        byte[] input = ("\ufeff" + "let \u017e\u017e\u4e16 = 1; ?\n".repeat(700)).getBytes(StandardCharsets.UTF_8);
        List<Ast.Node> nodes = new ArrayList<>();
        new Parser().tree(input).walk().forEach(nodes::add);
        IntStream.range(0, nodes.size()).parallel().forEach(index -> {
            Ast.Node node = nodes.get(nodes.size() - 1 - index);
            same(Ast.position(input, node.start()), new Ast.Position(node.line(), node.column()));
        });
    }

    static void leavesSpellTheInput() throws Exception {
        String input = "\ufeff # first\nlet a = [ 1 ] ; # last";
        StringBuilder spelled = new StringBuilder();
        List<String> comments = new ArrayList<>();
        for (Ast.Node node : new Parser().losslessTree(input).walk()) {
            spelled.append(node.rule() < 0 ? node.text() : "");
            same(node.isIgnored(), node.typed() instanceof Ast.Tree.IgnoredText);
            same(node.isIgnored(), node.rule() < 0 && node.terminal() < 0);
            if (node.name().equals("Comment")) {
                comments.add(node.text());
            }
        }
        same(input, spelled.toString());
        same(List.of("# first", "# last"), comments);
        new Parser().tree(input).walk().forEach(node -> same(false, node.isIgnored()));
    }

    static void aWalkerSkipsChildren() throws Exception {
        StringBuilder seen = new StringBuilder();
        new Parser().tree("let a = [1]; ?").ast().body().get(0).walk(new Ast.Tree.Walker() {
            @Override
            public boolean enter(Ast.Tree.AnyNode node) {
                seen.append("(").append(node.node().depth()).append(node.text().charAt(0));
                return !(node instanceof Ast.Tree.Expr);
            }

            @Override
            public void leave(Ast.Tree.AnyNode node) {
                seen.append(node.node().depth()).append(")");
            }
        });
        same("(1l(2l2)(2a2)(2=2)(2[2)(2;2)1)", seen.toString());
    }

    static void eachStartHasItsMethods() throws Exception {
        Parser parser = new Parser();
        StringBuilder out = new StringBuilder();
        Ast.checkExpr("1 + 2");
        parser.parseExpr("1 + 2");
        parser.translateExpr("1 + 2", out);
        parser.translateProgram("print; ?", out);
        same("p", out.toString());
        same(List.of("parseExpr", "checkExpr", "treeExpr", "losslessTree"), parser.calls);
        try {
            Ast.checkExpr("1;");
            throw new AssertionError("accepted");
        } catch (Ast.ParseException error) {
            same(2, error.column());
        }
    }

    /** One long line also shows that columns are not counted from its start for each node. */
    static void deepTreesNeedNoCallStack() throws Exception {
        Ast.Tree.Expr top = new Parser().losslessTreeExpr("[ ".repeat(DEEP) + "1" + "]".repeat(DEEP)).ast();
        List<Ast.Tree.AnyNode> numbers = new ArrayList<>();
        top.walk(node -> {
            same(node.start() + 1, node.column());
            return !(node instanceof Ast.Tree.ExprNumber && numbers.add(node));
        });
        Ast.Tree.AnyNode node = numbers.get(0);
        for (int level = 0; level < DEEP; level++) {
            node = node.parent().orElseThrow();
        }
        same(top, node);
    }

    static void regulatedTreesHaveFields() throws Exception {
        Paired.Tree.Word word = new Paired() {}.losslessTree("a ".repeat(DEEP) + "b".repeat(DEEP)).ast();
        int count = 1;
        for (Paired.Tree.Bs rest = word.back(); rest instanceof Paired.Tree.BsMore more; rest = more.rest()) {
            count++;
        }
        same(List.of(DEEP, 2), List.of(count, word.front().start()));
    }

    static void lrTreesHaveFields() throws Exception {
        Shifted parser = new Shifted() {};
        Shifted.Tree.ListMore list = (Shifted.Tree.ListMore) parser.losslessTree("a : b c d z .").ast();
        Shifted.Tree.ItemPair pair = (Shifted.Tree.ItemPair) ((Shifted.Tree.ListOne) list.rest()).last();
        same("ab", pair.first().text() + pair.second().text());
        for (Shifted.Tree.Item item : List.of(list.last(), parser.treeItem("c d z.").ast())) {
            Shifted.Tree.ItemSentence sentence = (Shifted.Tree.ItemSentence) item;
            same(List.of("c", "d"), sentence.before().stream().map(Shifted.Tree.AnyToken::text).toList());
            same("z", sentence.last().text());
        }
    }

    static void clashingNamesWork() throws Exception {
        Walker.Tree.Walker_ root = new Walker() {}.tree("ssssssss ll n t & r w j x y 45").ast();
        Walker.Tree.String string = root.string();
        same(List.of(0, 1, 3), List.of(string.text_().start(), string.class_().start(), string.node_().start()));
        same(List.of(2, Optional.empty()), List.of(root.list().size(), root.optional()));
        Walker.Tree.Node_ node = root.node_();
        Walker.Tree.AB upper = root.aB();
        Walker.Tree.AnyNode lower = root.ab();
        same("nxy", node.text() + upper.text() + lower.text());
        same(false, upper.getClass().getName().equalsIgnoreCase(lower.getClass().getName()));
        same(true, root.record().mixed().orElseThrow() instanceof Walker.Tree.VisitorW);
        Walker.Tree.Walker__ walker = any -> any.parent().isEmpty();
        root.walk(walker);
    }

    private record Word(String text) {}

    private record AnyNode(String text) {}

    /** A type that the parser's class declared would hide these from its subclasses. */
    static void subclassesKeepTheirOwnTypes() {
        Object parser = new Paired() {
            @Override
            public String toString() {
                return new Word("a").text() + new AnyNode("b").text();
            }
        };
        same("ab", parser.toString());
    }

    private static void same(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("expected " + expected + ", got " + actual);
        }
    }
}
