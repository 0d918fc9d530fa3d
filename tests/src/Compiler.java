import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.spi.ToolProvider;

/** Compiles each file named on standard input, and answers in one line: the exit code, and what javac said. */
class Compiler {
    public static void main(String[] none) throws Exception {
        ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        for (String file = in.readLine(); file != null; file = in.readLine()) {
            String folder = new File(file).getParent();
            StringWriter said = new StringWriter();
            PrintWriter out = new PrintWriter(said, true);
            int exit = javac.run(out, out, "-Xlint:all", "-Werror", "-proc:none", "-cp", folder, "-d", folder + "/classes", file);
            System.out.println(exit + " " + said.toString().replace('\n', '\0'));
        }
    }
}
