import java.nio.charset.StandardCharsets;

/** Times the emitted Java parser. Like each peer, it gets the text in the form that it reads. */
public final class Main extends GGEN {
    private long count;

    @Override
    protected void count() {
        count++;
    }

    public static void main(String[] args) throws Exception {
        Bench.run(args, text -> {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            return () -> {
                Main parser = new Main();
                parser.parse(bytes);
                return parser.count;
            };
        });
    }
}
