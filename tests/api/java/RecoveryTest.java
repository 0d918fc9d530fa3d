import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Recovers from errors as a program would. */
final class RecoveryTest {
    private static final String WRONG = "print 1; # one\nlet = 2;\nlet b = = 3;\nprint 4 $$;";

    public static void main(String[] arguments) throws Exception {
        errorsHavePlacesAndRepairs();
        anErrorIsSerialisable();
        repairedTreesAreWhole();
        anUnfinishedConstructHasItsNode();
        theOptionsAreObeyed();
        funcsStopAtTheFirstError();
    }

    /** Counts its print statements. */
    private static class Parser extends Ast {
        int prints;

        @Override protected void losslessTree() {}
        @Override protected void parseExpr() { prints++; }
        @Override protected void checkExpr() {}
        @Override protected void treeExpr() {}
    }

    private static void errorsHavePlacesAndRepairs() throws Exception {
        List<Ast.ParseException> errors = new Parser().recover(WRONG).errors();
        same(List.of("2:5", "3:9", "4:9"), errors.stream().map(error -> error.line() + ":" + error.column()).toList());
        Ast.ParseException missing = errors.get(0);
        same("=", WRONG.substring(missing.offset(), missing.end()));
        same(List.of(Ast.Terminal.NAME), missing.expected());
        same("Name is missing", missing.help().orElseThrow());
        same(missing.repairStart(), missing.repairEnd());
        same(true, missing.report("input").contains("= help: Name is missing\n"));
        Ast.ParseException junk = errors.get(2);
        same(Ast.ParseException.Kind.LEXICAL, junk.kind());
        same("$$", WRONG.substring(junk.repairStart(), junk.repairEnd()));
        same("", junk.replacement());
        same(List.of(), new Parser().recover("print 1;").errors());
        same(List.of(), new Parser().tree("print 1;").errors());
    }

    private static void anErrorIsSerialisable() throws Exception {
        Ast.ParseException error = new Parser().recover("print 1").errors().get(0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(error);
        }
        Object copy = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        same(";", ((Ast.ParseException) copy).replacement());
    }

    private static void repairedTreesAreWhole() throws Exception {
        same(2, readTree(WRONG));
        String right = "let a = [1 + 2] * 3; # four\nlet b; print 5 ! c 6 - 7; ?";
        for (int at = 0; at + 4 <= right.length(); at++) {
            for (int lost = 1; lost <= 4; lost++) {
                readTree(right.substring(0, at) + right.substring(at + lost));
            }
        }
    }

    /** Reads every field and leaf, and applies the repairs. Returns how many leaves are skipped. */
    private static int readTree(String input) throws Exception {
        Ast.Tree<Ast.Tree.Program> tree = new Parser().recover(input, true, 0);
        StringBuilder spelled = new StringBuilder();
        List<String> skipped = new ArrayList<>();
        tree.ast().walk(typed -> {
            Ast.Node node = typed.node();
            fieldsOf(typed).forEach(child -> same(false, child.node().isSkipped()));
            same(typed instanceof Ast.Tree.IgnoredText, node.isIgnored() != node.isSkipped());
            same(typed instanceof Ast.Tree.AnyToken && node.text().isEmpty(), node.isMissing());
            spelled.append(node.rule() < 0 ? node.text() : "");
            if (node.isSkipped()) {
                same(-1, node.terminal());
                skipped.add(node.name());
            }
            return true;
        });
        same(input, spelled.toString());

        StringBuilder mended = new StringBuilder();
        int done = 0;
        for (Ast.ParseException error : tree.errors()) {
            same(true, error.isRepaired());
            mended.append(input, done, error.repairStart()).append(error.replacement());
            done = error.repairEnd();
        }
        Ast.check(mended + input.substring(done));
        return skipped.size();
    }

    private static List<? extends Ast.Tree.AnyNode> fieldsOf(Ast.Tree.AnyNode node) {
        if (node instanceof Ast.Tree.Program program) {
            return program.body();
        } else if (node instanceof Ast.Tree.StatementLet let) {
            return let.value().isPresent() ? List.of(let.variable(), let.value().get()) : List.of(let.variable());
        } else if (node instanceof Ast.Tree.StatementPrint print) {
            return print.items();
        } else if (node instanceof Ast.Tree.ExprBinary binary) {
            return List.of(binary.left(), binary.op(), binary.right());
        }
        return node instanceof Ast.Tree.ExprGroup group ? List.of(group.inner()) : List.of();
    }

    private static void anUnfinishedConstructHasItsNode() throws Exception {
        Ast.Tree<Ast.Tree.Program> tree = new Parser().recover("let a = [1 +");
        Ast.Tree.StatementLet let = (Ast.Tree.StatementLet) tree.ast().body().get(0);
        Ast.Tree.ExprBinary sum = (Ast.Tree.ExprBinary) ((Ast.Tree.ExprGroup) let.value().orElseThrow()).inner();
        same("1", sum.left().text());
        same(true, sum.right().node().children().get(0).isMissing());
        same(1, tree.errors().size());
    }

    private static void theOptionsAreObeyed() throws Exception {
        Ast.Tree<Ast.Tree.Program> tree = new Parser().recover(WRONG, false, 2);
        same(2, tree.errors().size());
        same(4, tree.ast().body().size());
        tree.walk().forEach(node -> same(false, node.isIgnored()));
        same(100, new Parser().recover("let; let a; let b;".repeat(150)).errors().size());

        Ast.Tree<Ast.Tree.Expr> expr = new Parser().recoverExpr("[1 + 2");
        same(true, expr.ast() instanceof Ast.Tree.ExprGroup);
        same("]", expr.errors().get(0).replacement());
        try {
            new Parser().recover(WRONG, false, -1);
            throw new AssertionError("a negative number of errors");
        } catch (IllegalArgumentException expected) {
            same("maxErrors is negative: -1", expected.getMessage());
        }
    }

    private static void funcsStopAtTheFirstError() throws Exception {
        Parser parser = new Parser();
        parser.recover(WRONG);
        same(1, parser.prints);
        try {
            new Parser() {
                @Override protected void parseExpr() { throw new IllegalStateException("no printing"); }
            }.recover(WRONG);
            throw new AssertionError("a func has not stopped the parse");
        } catch (Ast.ParseException error) {
            same(Ast.ParseException.Kind.STOPPED, error.kind());
            same("no printing", error.getCause().getMessage());
            same(false, error.isRepaired());
        }
    }

    private static void same(Object expected, Object found) {
        if (!Objects.equals(expected, found)) {
            throw new AssertionError("expected " + expected + ", found " + found);
        }
    }
}
