import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.example.java.Counted;
import com.example.java.Settings;
import com.example.java.Settings.Node;
import com.example.java.Settings.ParseException;
import com.example.java.Settings.ParseException.Kind;
import com.example.java.Settings.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java_.int_.String_;

/** Uses the emitted parsers as a program would. */
final class ApiTest {
    public static void main(String[] arguments) throws Exception {
        stacksOpenAtBothEnds();
        eachParseStartsWithEmptyStacks();
        aFuncStopsTheParse();
        errorsHaveFields();
        badEncodingIsRejected();
        treesHaveNamesRulesAndSpans();
        regulatedParserSharesThePackage();
        instancesRunOnSeveralThreads();
        hostileNamesWork();
        wideGrammarsFit();
        deepTreesNeedNoCallStack();
        translationGoesToTheSink();
        nothingIsWrittenTwice();
        anEmptyStackIsAFault();
        theSinksExceptionIsPassedOn();
        aFiniteParserHoldsTokens();
        checkComparesTokens();
        bytesStayExact();
    }

    static void stacksOpenAtBothEnds() throws Exception {
        List<String> seen = new ArrayList<>();
        Settings parser = settings(self -> seen.add(self.values.removeFirst() + "-" + self.values.removeLast()));
        parser.parse("\u017e = a 'b' c;".getBytes(UTF_8));
        same(List.of("a-c"), seen);
        same("\u017e", parser.keys.getFirst().text());
        same("c5be", HexFormat.of().formatHex(parser.keys.getFirst().bytes()));
        Settings.Token left = parser.values.getFirst();
        same(List.of("'b'", Terminal.TEXT, 7), List.of(left.text(), left.terminal(), left.offset()));
        same(new Settings.Position(1, 7), Settings.position("\u017e = a 'b' c;", left.offset()));
        thrown(IndexOutOfBoundsException.class, () -> Settings.position("a", 2));
    }

    static void eachParseStartsWithEmptyStacks() throws Exception {
        Settings parser = settings(self -> {});
        thrown(ParseException.class, () -> parser.parse("a = b"));
        parser.parse("c = d;");
        same("[c] [d]", parser.keys + " " + parser.values);

        Settings reentrant = settings(self -> self.parse(""));
        same(IllegalStateException.class, thrown(ParseException.class, () -> reentrant.parse("a=b;")).getCause().getClass());
        same("[a]", reentrant.keys.toString());
    }

    static void aFuncStopsTheParse() throws Exception {
        IOException cause = new IOException("no room");
        Settings parser = settings(self -> { throw cause; });
        ParseException error = thrown(ParseException.class, () -> parser.tree("\na = b; c = d;"));
        same(List.of(Kind.STOPPED, cause, "2:6: no room"), List.of(error.kind(), error.getCause(), error.getMessage()));
        same("[a]", parser.keys.toString());

        Settings interrupted = settings(self -> { throw new InterruptedException(); });
        same("java.lang.InterruptedException", thrown(ParseException.class, () -> interrupted.parse("a=b;")).message());
        same(true, Thread.interrupted());

        Settings broken = settings(self -> { throw new LinkageError(); });
        thrown(LinkageError.class, () -> broken.parse("a=b;"));
        broken.parse("");
    }

    static void errorsHaveFields() {
        ParseException error = thrown(ParseException.class, () -> Settings.check("a = b;\n\u017e = ;"));
        same(List.of(Kind.SYNTAX, 12, 2, 5), List.of(error.kind(), error.offset(), error.line(), error.column()));
        same(List.of(Terminal.WORD, Terminal.TEXT), error.expected());
        same("unexpected \";\", expected Word or Text", error.message());
        same("""
                error: unexpected ";", expected Word or Text
                 --> input:2:5
                  |
                2 | \u017e = ;
                  |     ^
                """, error.report("input"));
        same("\";\"", Terminal.name(Terminal.SEMICOLON));

        error = thrown(ParseException.class, () -> Settings.check("a = 'b"));
        same(Kind.LEXICAL, error.kind());
        same(List.of("a token starts here, but the input ends before it does"), error.notes());
    }

    static void badEncodingIsRejected() throws Exception {
        Settings.check("a = '\ud83d\ude00?';");
        for (String lone : List.of("\ud83d", "\ude00", "\ude00\ud83d")) {
            ParseException error = thrown(ParseException.class, () -> settings(self -> {}).parse("a = '" + lone + "';"));
            same(List.of(Kind.ENCODING, 5), List.of(error.kind(), error.offset()));
        }
        same("\u017e = b;", new String(Settings.decode("\u017e = b;".getBytes(UTF_16)), UTF_8));
        byte[] cutInAPair = {(byte) 0xff, (byte) 0xfe, 0x3d, (byte) 0xd8, 0x41};
        same(Kind.ENCODING, thrown(ParseException.class, () -> Settings.check(Settings.decode(cutInAPair))).kind());
    }

    static void treesHaveNamesRulesAndSpans() throws Exception {
        Settings parser = settings(self -> {});
        Settings.Tree tree = parser.tree(" a = b ; ");
        List<String> nodes = new ArrayList<>();
        for (Node node : tree.walk()) {
            nodes.add(node.depth() + " " + node + " " + node.rule());
        }
        same(List.of("0 settings at 1..8 1", "1 entry at 1..8 2", "2 Word at 1..2 -1", "2 \"=\" at 3..4 -1",
                "2 Word at 5..6 -1", "2 unit at 7..7 4", "2 \";\" at 7..8 -1"), nodes);
        Node entry = tree.root().children().get(0);
        same(List.of("entry", "a = b ;", -1), List.of(entry.name(), entry.text(), entry.terminal()));
        Node word = entry.children().get(2);
        same(List.of(Terminal.WORD, 5, 6, 2), List.of(word.terminal(), word.start(), word.end(), word.depth()));
        same(List.of(), word.children());
        same(tree.root(), tree.walk().iterator().next());
        same("[b]", parser.values.toString());
    }

    static void regulatedParserSharesThePackage() throws Exception {
        List<Counted.Node> children = new Counted() {}.tree("ccc:vvv;").root().children();
        same("[c, cc, :, v, vv, ;]", children.stream().map(Counted.Node::text).toList().toString());
        Counted.ParseException error = thrown(Counted.ParseException.class, () -> Counted.check("cc:v;"));
        same(List.of(Counted.ParseException.Kind.REGULATION, 1), List.of(error.kind(), error.notes().size()));
    }

    static void instancesRunOnSeveralThreads() throws Exception {
        List<Callable<Integer>> jobs = new ArrayList<>();
        for (int job = 0; job < 16; job++) {
            int count = 5000 + job;
            jobs.add(() -> {
                Counted.check("c".repeat(count) + ":" + "v".repeat(count) + ";");
                Settings parser = settings(self -> self.values.clear());
                parser.parse("a = b;".repeat(count));
                return parser.keys.size();
            });
        }
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            int count = 5000;
            for (Future<Integer> result : pool.invokeAll(jobs)) {
                same(count++, result.get());
            }
        } finally {
            pool.shutdown();
        }
    }

    static void hostileNamesWork() throws Exception {
        StringBuilder calls = new StringBuilder();
        String_ parser = new String_() {
            @Override protected void wait_() { calls.append(1); }
            @Override protected void parse_() { calls.append(2); }
            @Override protected void toString_() { calls.append(3); }
            @Override protected void getClass_() { calls.append(4); }
            @Override protected void yield_() { calls.append(5); }
            @Override protected void run() { calls.append(6); }
            @Override protected void call() { calls.append(7); }
            @Override protected void newUserStack_() { calls.append(8); }
        };
        parser.parse("TERMINAL_NAMES INVALID */ \\u000a \\u @deprecated \u00e9\\u0022 \ud83d\ude00\\ \" \n");
        same("12345678", calls.toString());
        for (var stack : List.of(parser.class_, parser.class2, parser.java_)) {
            same(String_.Terminal.TERMINAL_NAMES, stack.getFirst().terminal());
        }
        for (var stack : List.of(parser.input, parser.userStacks_, parser.isParsing_, parser.token)) {
            same(String_.Terminal.INVALID, stack.getFirst().terminal());
        }
        same("\"*/\"", String_.Terminal.name(String_.Terminal.STAR_SLASH));
    }

    static void wideGrammarsFit() throws Exception {
        WideRecorder parser = new WideRecorder();
        parser.parse("a");
        same("0 499 500 1199 ", parser.calls.toString());
        String literal = "0123456789".repeat(7000);
        same('"' + literal + '"', parser.tree(literal).root().children().get(0).name());
    }

    static void deepTreesNeedNoCallStack() throws Exception {
        int count = 0;
        int deepest = 0;
        for (GGEN.Node node : new GGEN() {}.tree("[".repeat(1_000_000) + "]".repeat(1_000_000)).walk()) {
            count++;
            deepest = Math.max(deepest, node.depth());
        }
        same(List.of(3_000_000, 1_000_000), List.of(count, deepest));
    }

    static void translationGoesToTheSink() throws Exception {
        Translator parser = translator(() -> {});
        StringWriter out = new StringWriter();
        parser.translate("a b \u017e ! ^ : . :".getBytes(UTF_8), out);
        same("<\u017e>ab [b] [\u017e1, \u017e2]", out + " " + parser.words + " " + parser.labels);
        same(List.of(0, 0), List.of(parser.labels.getLast().terminal(), parser.labels.getLast().offset()));

        // Without a sink the outputs still run, and each parse counts from 1.
        parser.parse("a b ! :");
        same("[a] [\u017e1]", parser.words + " " + parser.labels);
        same("c d !", parser.tree("c d !").root().text());
        same("[c]", parser.words.toString());
    }

    static void nothingIsWrittenTwice() throws Exception {
        Translator parser = translator(() -> {});
        String deep = "(".repeat(5000) + ")".repeat(5000);
        StringBuilder out = new StringBuilder();
        parser.translate("a ! :" + deep + ": b !", out);
        same("<a>" + deep + "<b> [\u017e1, \u017e2]", out + " " + parser.labels);

        out.setLength(0);
        thrown(Translator.ParseException.class, () -> parser.translate("a ! b )", out));
        same("<a>", out.toString());
    }

    static void anEmptyStackIsAFault() throws Exception {
        StringBuilder out = new StringBuilder();
        Translator parser = translator(() -> {});
        Translator.ParseException error = thrown(Translator.ParseException.class, () -> parser.translate("a ! !", out));
        same(List.of(Translator.ParseException.Kind.EMPTY_STACK, 4), List.of(error.kind(), error.offset()));
        same(true, error.message().contains("the stack Words"));
        same(null, error.getCause());
        same("<a>", out.toString());
        Translator.check("a ! !");
    }

    static void theSinksExceptionIsPassedOn() throws Exception {
        IOException cause = new IOException("no room");
        Translator parser = translator(() -> { throw cause; });
        Writer closed = Writer.nullWriter();
        closed.close();
        same("Stream closed", thrown(IOException.class, () -> parser.translate("a b ! c", closed)).getMessage());
        same("[a]", parser.words.toString());

        // A func's is still a cause.
        same(cause, thrown(Translator.ParseException.class, () -> parser.translate(".", closed)).getCause());
    }

    static void aFiniteParserHoldsTokens() throws Exception {
        Finite parser = new Finite() {};
        StringBuilder out = new StringBuilder();
        parser.translate("a ... ! b . =", out);
        same("call set [a] [b]", out + "" + parser.callees + " " + parser.targets);
        Finite.Token held = parser.targets.getFirst();
        same(List.of(Finite.Terminal.NAME, 8), List.of(held.terminal(), held.offset()));
        thrown(Finite.ParseException.class, () -> parser.parse("a ..."));
        same("[] []", parser.callees + " " + parser.targets);
    }

    interface Func {
        void call(Settings self) throws Exception;
    }

    interface Attempt {
        void run() throws Exception;
    }

    static void checkComparesTokens() throws Exception {
        Tags.check("<a>b<! <! !> !><c></c></a>");
        Tags.ParseException error = thrown(Tags.ParseException.class, () -> Tags.check("<a><b></a></b>"));
        same(Tags.ParseException.Kind.SYNTAX, error.kind());
        same("1:9: unexpected Name \"a\", expected \"b\"", error.getMessage());
        same("1:4: this Comment is never closed", thrown(Tags.ParseException.class, () -> Tags.check("<a><!<!!>")).getMessage());
    }

    static void bytesStayExact() throws Exception {
        HexFormat hex = HexFormat.of();
        Binary parser = new Binary() {};
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        parser.translate(hex.parseHex("fffe3afffe"), out);
        same("3cfffe", hex.formatHex(out.toByteArray()));
        same("3cfffe", hex.formatHex(parser.joined.getLast().bytes()));
        same("\ufffd\ufffd", parser.marks.getLast().text());
        same("ff3aff", hex.formatHex(parser.tree(hex.parseHex("ff3aff")).root().bytes()));
        same(2, thrown(Binary.ParseException.class, () -> Binary.check(hex.parseHex("ff3afe"))).offset());
    }

    static Settings settings(Func func) {
        return new Settings() {
            @Override
            protected void entry() throws Exception {
                func.call(this);
            }
        };
    }

    static Translator translator(Attempt func) {
        return new Translator() {
            @Override
            protected void translate() throws Exception {
                func.run();
            }
        };
    }

    static void same(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("expected " + expected + ", got " + actual);
        }
    }

    static <T extends Throwable> T thrown(Class<T> type, Attempt attempt) {
        try {
            attempt.run();
        } catch (Throwable thrown) {
            if (type.isInstance(thrown)) {
                return type.cast(thrown);
            }
            throw new AssertionError("expected " + type, thrown);
        }
        throw new AssertionError("expected " + type + ", but nothing was thrown");
    }
}
