// expect: verified
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class Patterns {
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
        Pattern setting = Pattern.compile("(?<key>\\w+)\\s*=\\s*(\\d+|none)", Pattern.CASE_INSENSITIVE);
        Matcher matcher = setting.matcher("a = 1, b=NONE");
        while (matcher.find()) {
            show(matcher.group("key"), matcher.group(2), matcher.start());
        }
        show("a1b22".replaceAll("[0-9]+", "<$0>"), "2024-01".matches("\\d{4}-\\d\\d"));
        show("aXb".replaceFirst("\\p{Upper}", ""));
        show(Arrays.toString(" one  two\tthree".split("\\s+")), Arrays.toString("a.b".split("\\.")));
        fails(() -> Pattern.compile("(a"));
    }
}
