import java.nio.charset.StandardCharsets;

/** Times an emitted Java parser that has nothing to count. */
public final class Check {
    public static void main(String[] args) throws Exception {
        Bench.run(args, text -> {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            return () -> {
                GGEN.check(bytes);
                return 0L;
            };
        });
    }
}
