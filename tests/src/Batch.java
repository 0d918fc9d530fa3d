import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Runs an emitted main on each file that standard input names, in one JVM: {@code Batch CLASS MARK [FLAG]}.
 * After each, both streams get MARK, and standard error the exit code on a line before it.
 */
final class Batch {
    public static void main(String[] arguments) throws Exception {
        // This is all of main but System.exit.
        Method run = Class.forName(arguments[0] + "$CommandLine").getDeclaredMethod("run", String[].class);
        run.setAccessible(true);
        for (String file : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
            String[] line = Arrays.copyOfRange(arguments, 2, arguments.length + 1);
            line[line.length - 1] = file;
            Object exit = run.invoke(null, (Object) line);
            System.out.print(arguments[1]);
            System.out.flush();
            System.err.print("\n" + exit + arguments[1]);
            System.err.flush();
        }
    }
}
