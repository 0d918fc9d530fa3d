import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Evaluates each line of standard input. Its base class comes from {@code gen calculator.cfg5 -o Calculator.java}. */
public final class Main extends Calculator {
    private final Deque<Long> values = new ArrayDeque<>();

    @Override
    protected void number() {
        values.push(Long.parseLong(numbers.removeLast().text()));
    }

    @Override
    protected void negate() {
        values.push(Math.negateExact(values.pop()));
    }

    @Override
    protected void operate() {
        long right = values.pop();
        long left = values.pop();
        values.push(switch (operators.removeLast().terminal()) {
            case Terminal.PLUS -> Math.addExact(left, right);
            case Terminal.MINUS -> Math.subtractExact(left, right);
            case Terminal.TIMES -> Math.multiplyExact(left, right);
            default -> divide(left, right);
        });
    }

    @Override
    protected void print() {
        System.out.println(values.pop());
    }

    private static long divide(long left, long right) {
        if (right == 0) {
            throw new ArithmeticException("division by zero");
        }
        // Dividing the least long by -1 would overflow silently.
        return right == -1 ? Math.negateExact(left) : left / right;
    }

    public static void main(String[] arguments) throws IOException {
        try {
            new Main().parse(decode(System.in.readAllBytes()));
        } catch (ParseException error) {
            System.err.print(error.report("<stdin>"));
            System.exit(1);
        }
    }
}
