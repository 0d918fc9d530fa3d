import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;

/**
 * {@code Batch CLASS MARK} runs an emitted main once for each line of standard input: any flags, a tab, a file.
 * After each run, both streams get MARK, and standard error the exit code on a line before it.
 */
final class Batch {
    public static void main(String[] arguments) throws Exception {
        // This is all of main but System.exit.
        Method run = Class.forName(arguments[0] + "$CommandLine").getDeclaredMethod("run", String[].class);
        run.setAccessible(true);
        for (String line : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
            String[] words = line.stripLeading().split("\t| (?=.*\t)");
            Object exit = run.invoke(null, (Object) words);
            System.out.print(arguments[1]);
            System.out.flush();
            System.err.print("\n" + exit + arguments[1]);
            System.err.flush();
        }
    }
}
