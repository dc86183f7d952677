// expect: verified
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.concurrent.Callable;

public class Strings {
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

    /** For messages that differ between releases of the JDK. */
    static void failsSomehow(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure.getClass().getName());
        }
    }

    public static void main(String[] args) throws Exception {
        String s = "Hello, World";
        show(s.length(), s.charAt(4), s.indexOf('o'), s.lastIndexOf("o"), s.indexOf("o", 5), s.hashCode());
        show(s.substring(7), s.toUpperCase(), s.toLowerCase(Locale.ROOT), s.replace('l', 'L'), s.replace("", "-"));
        show(s.compareTo("Help"), s.compareToIgnoreCase("hello"), s.equalsIgnoreCase("HELLO, world"),
            s.contains("lo,"));
        show(s.startsWith("World", 7), s.endsWith(s + s), s.regionMatches(true, 7, "WORLD", 0, 5), "ab".repeat(3));
        show(" \t x ".trim(), " x ".strip(), " ".isBlank());
        show(String.join("/", "a", null), String.join("", List.of("x")));
        show(s == "Hello, " + "World", s == new String(s), s == s.substring(0), s == s.trim(), s.equals(new String(s)));
        show(new String(new char[] {'a', 'b', 'c'}, 1, 2), String.valueOf(s.repeat(4).toCharArray()), s.chars().sum());
        for (String text : new String[] {"a,b,,c,,", ",a", "", ",,", "abc"}) {
            show(Arrays.toString(text.split(",")), text.split(",").length, text.split(",", -1).length);
        }
        String wide = "na\u00efve \u20ac\ud83d\ude00";
        byte[] bytes = wide.getBytes(StandardCharsets.UTF_8);
        show(Arrays.toString(bytes), new String(bytes, StandardCharsets.UTF_8).equals(wide), wide.codePointAt(7));
        show(wide.codePoints().count(), Arrays.toString(wide.getBytes("ISO-8859-1")), "a\r\nb\n\nc\n".lines().toList());
        String nothing = null;
        show(nothing + null, "" + 'a' + 1 + 2L + 3f + 4d + true + (byte) 5, 'a' + 1 + "", (char) ('a' + 1) + "");
        failsSomehow(() -> s.charAt(12));
        failsSomehow(() -> s.substring(5, 2));
        failsSomehow(() -> s.indexOf(nothing));
        fails(() -> s.repeat(-1));

        StringBuilder builder = new StringBuilder("abc");
        builder.append(1).append('x').append(2.5).append(nothing).append(new char[] {'y'}).append(s, 0, 2).insert(0,
            -7L);
        show(builder.toString(), builder.length(), builder.indexOf("x"), builder.isEmpty());
        builder.reverse().deleteCharAt(0).delete(3, 6).replace(1, 2, "__").setCharAt(0, '!');
        builder.setLength(6);
        show(builder, new StringBuffer("q").append(builder).insert(1, true).reverse(), s.contentEquals(builder));
        failsSomehow(() -> builder.insert(9, "x"));
        for (int i = 0; i < 1000; i++) {
            builder.append(i);
        }
        show(builder.length(), builder.charAt(9), builder.charAt(2890), builder.reverse().toString().hashCode());
        show(new StringJoiner(", ", "[", "]").add("a").add(null), new StringJoiner("").setEmptyValue("none"));
        StringTokenizer tokens = new StringTokenizer("one  two;three", " ;");
        show(tokens.countTokens(), tokens.nextToken(), tokens.nextToken());
        for (char c = 0; c < 128; c += 3) {
            show((int) c, Character.isLetter(c), Character.isDigit(c), Character.isWhitespace(c),
                Character.digit(c, 16),
                Character.isUpperCase(c), (int) Character.toUpperCase(c), (int) Character.toLowerCase(c));
        }
        show(Character.isLetter('\u00e9'), (int) Character.toUpperCase('\u03b1'), Character.forDigit(11, 16));
    }
}
