// expect: verified
import java.math.BigDecimal;
import java.math.BigInteger;
import java.text.DecimalFormat;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

public class Formatting {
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
        System.out.println(MessageFormat.format("{0}''s {1} '{2}' {2} {3} {4} }", "a", 12345, 0.12345, null));
        String[] integers = {"%d", "%6d", "%-6d|", "%06d", "%+d", "% d", "%,d", "%(d", "%,012d", "%x", "%#X",
            "%#010x", "%o"};
        for (String format : integers) {
            for (Object value : new Object[] {0, -42, 1234567, Long.MIN_VALUE, (byte) -1, null}) {
                System.out.print(String.format(format, value) + " ");
            }
            System.out.println();
        }
        String[] reals = {"%f", "%.0f", "%.2f", "%10.3f", "%-9.1f|", "%+09.2f", "%,.2f", "%(.1f", "%e", "%.2E", "%g"};
        for (String format : reals) {
            for (Object value : new Object[] {-0.0, 0.125, 0.005, -2.5, 999.9996, 1e-5, 2e12, 0.1f, -1 / 0.0}) {
                System.out.printf(Locale.US, format + " ", value);
            }
            System.out.printf("%n");
        }
        show("%s %S %5s %-5s| %.2s".formatted("a", "b", null, List.of(), "xyz"),
            String.format("%2$s %1$s %<s %s", 1, 2));
        show(String.format("%b %b %B %c %c %h %%", null, "x", false, 'c', 65, "hi"));
        show(String.format("%,d %x %.2f", BigInteger.TEN.pow(20), BigInteger.valueOf(-255), new BigDecimal("1.005")));
        for (String format : new String[] {"%d", "%s %s", "%q", "%", "%-s", "%.2d", "%05s", "%--5s", "%f", "%,x",
            "%D"}) {
            fails(() -> String.format(format, "text"));
        }
        for (String pattern : new String[] {"0.000", "#.##", "#,##0.0 ms", "00", "#", ".00", "0.0%", "0.##E0",
            "$#,###"}) {
            DecimalFormat format = new DecimalFormat(pattern);
            for (double value : new double[] {0, 0.5, 1.5, 0.125, -0.0001, 0.15, 1234567.891, -12}) {
                System.out.print(format.format(value) + " ");
            }
            show(format.format(0), format.format(-98765L), format.format(Integer.valueOf(7)));
        }
        NumberFormat usual = NumberFormat.getInstance(Locale.US);
        usual.setMinimumFractionDigits(1);
        show(usual.format(1234.56789), usual.format(3));
    }
}
