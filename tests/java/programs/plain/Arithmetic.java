// expect: verified
import java.util.concurrent.Callable;

public class Arithmetic {
    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    static void fails(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure);
        }
    }

    public static void main(String[] args) throws Exception {
        int[] ints = {0, 1, -1, 7, -7, 33, Integer.MIN_VALUE, Integer.MAX_VALUE};
        for (int a : ints) {
            for (int b : ints) {
                System.out.println(a + b + " " + a * b + " " + (a << b) + " " + (a >> b) + " " + (a >>> b) + " " + ~b);
                long x = a * 0x1_0000_0001L;
                System.out.println(x - b + " " + x * x + " " + (x << b) + " " + (x >> b) + " " + (x >>> b));
                if (b != 0) {
                    show(a / b, a % b, x / b, x % b, Math.floorDiv(a, b), Math.floorMod(x, b), Math.max(a, b));
                }
            }
            show((byte) a, (short) a, (int) (char) a, (long) (float) a, -a, Math.abs(a), Math.min(a, 3L));
        }
        double[] reals = {0.0, -0.0, 0.5, -2.5, 1e10, 0x1p65, 1e-300, 1 / 0.0, -1 / 0.0, Double.NaN};
        for (double a : reals) {
            show((int) a, (long) a, (byte) a, (int) (char) a, (double) ((float) a / 3), -a, Math.round(a),
                Math.round((float) a));
            show(Math.floor(a), Math.ceil(a), Math.rint(a), Math.sqrt(a), Math.abs(a), Math.signum(a));
            for (double b : reals) {
                show(a / b, a % b, a < b, a >= b, !(a > b), a != b, Double.compare(a, b), Math.max(a, b),
                    Math.min(a, b));
            }
        }
        byte small = 127;
        small++;
        small >>>= 1;
        char letter = 'a';
        letter += (char) 200;
        int i = 5;
        i = i++ + ++i;
        ints[i = 1] = i + 1;
        show(small, (int) letter, i, ints[1], 0.1f + 0.2f, 0.1 + 0.2, Long.MIN_VALUE / -ints[1 + 1], 16_777_217 * 1f);
        show(Math.pow(2, 10), Math.pow(1, Double.NaN), Math.cbrt(27), Math.hypot(3, 4), Math.exp(0), Math.log10(1000));
        show((float) Math.sin(1), (float) Math.atan2(1, 2), (float) StrictMath.log(3), Math.toDegrees(Math.PI));
        show(Math.fma(2.0, 3, 4), Math.scalb(1f, 4), Math.nextUp(1.0), Math.copySign(2, -0.0),
            Math.IEEEremainder(5, 3));
        fails(() -> 1 / ints[0]);
        fails(() -> 1L % ints[0]);
        fails(() -> Math.addExact(Integer.MAX_VALUE, 1));
        fails(() -> Math.toIntExact(1L << 40));
    }
}
