import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToLongFunction;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.tree.ParseTree;

/** Trees of JSON by emitted Java and by ANTLR. It takes and prints the same as rust/src/trees.rs. */
public final class Trees {
    private static final long TURN_NANOS = 100_000_000;
    private static final int LEAST_TREES_PER_TURN = 2;
    private static final int WARM_UP_TURNS = 20;

    /** Keeps the compiler from leaving a tree out, and the collector from taking one that is being measured. */
    private static volatile Object held;

    private record Contestant<T>(String name, Callable<T> build, ToLongFunction<T> countValues) {
        long bestOfTurn() throws Exception {
            long end = System.nanoTime() + TURN_NANOS;
            long best = Long.MAX_VALUE;
            for (int trees = 0; trees < LEAST_TREES_PER_TURN || System.nanoTime() < end; trees++) {
                long start = System.nanoTime();
                held = build.call();
                held = null;
                best = Math.min(best, System.nanoTime() - start);
            }
            return best;
        }

        long count() throws Exception {
            return countValues.applyAsLong(build.call());
        }

        /** What a tree keeps alive, and all that is allocated for it. The peak is between the two. */
        String memory(double length) throws Exception {
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long aliveBefore = bytesAlive();
            long allocatedBefore = thread.getCurrentThreadAllocatedBytes();
            held = build.call();
            long allocated = thread.getCurrentThreadAllocatedBytes() - allocatedBefore;
            long alive = bytesAlive() - aliveBefore;
            held = null;
            return String.format(Locale.ROOT, "%.1f to %.1f", alive / length, allocated / length);
        }
    }

    /** As the collector counted them: the heap's own figure includes each thread's next buffer. */
    private static long bytesAlive() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getCollectionUsage() != null)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum();
    }

    private static long countOurs(GGEN.Tree tree) {
        long count = 0;
        for (GGEN.Node node : tree.walk()) {
            if (node.name().equals("value")) count++;
        }
        return count;
    }

    private static ParseTree antlrTree(CharStream input) {
        input.seek(0);
        JsonParser parser = new JsonParser(new CommonTokenStream(new JsonLexer(input)));
        parser.setErrorHandler(new BailErrorStrategy());
        parser.removeErrorListeners();
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        return parser.json();
    }

    private static long countAntlr(ParseTree root) {
        long count = 0;
        ArrayDeque<ParseTree> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            ParseTree node = waiting.pop();
            if (node instanceof JsonParser.ValueContext) count++;
            for (int i = 0; i < node.getChildCount(); i++) waiting.push(node.getChild(i));
        }
        return count;
    }

    public static void main(String[] args) throws Exception {
        byte[] bytes = Files.readAllBytes(Path.of(args[0]));
        CharStream characters = CharStreams.fromString(new String(bytes, StandardCharsets.UTF_8));
        List<Contestant<?>> contestants = List.of(
            new Contestant<>("cfg5 Java", () -> new GGEN() {}.tree(bytes), Trees::countOurs),
            new Contestant<>("ANTLR", () -> antlrTree(characters), Trees::countAntlr));
        long[] times = {Long.MAX_VALUE, Long.MAX_VALUE};
        for (int turn = 0; turn < WARM_UP_TURNS + Integer.parseInt(args[1]); turn++) {
            for (int i = 0; i < times.length; i++) times[i] = Math.min(times[i], contestants.get(i).bestOfTurn());
        }
        for (int i = 0; i < times.length; i++) {
            Contestant<?> contestant = contestants.get(i);
            double rate = bytes.length * 1e3 / times[i];
            String memory = contestant.memory(bytes.length);
            System.out.printf(Locale.ROOT, "%s\t%d\t%.6f\t%s%n", contestant.name(), contestant.count(), rate, memory);
        }
    }
}
