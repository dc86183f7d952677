// expect: verified
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

public class Streams {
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
        List<String> words = List.of("pear", "fig", "apple", "plum", "fig", "kiwi");
        show(words.stream().filter(word -> word.length() > 3).map(String::toUpperCase).sorted().toList());
        show(words.stream().distinct().skip(1).limit(3).collect(Collectors.joining(", ", "<", ">")));
        show(words.stream().collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.counting())));
        show(words.stream().collect(Collectors.partitioningBy(word -> word.startsWith("p"), Collectors.toSet())));
        show(words.stream().mapToInt(String::length).summaryStatistics(), words.stream().anyMatch(String::isEmpty));
        show(words.stream().max(Comparator.comparing(String::length)), words.stream().filter(String::isEmpty).toList());
        show(IntStream.rangeClosed(1, 5).flatMap(n -> IntStream.range(0, n)).boxed().collect(Collectors.toList()));
        show(LongStream.iterate(1, n -> n * 3).takeWhile(n -> n < 1000).sum(),
            DoubleStream.of(0.1, 0.2, 0.3).average());
        show(Arrays.toString(Stream.concat(Stream.of("a"), words.stream()).toArray(String[]::new)));
        show(Arrays.toString(Arrays.stream(new int[] {3, 1, 2}).sorted().toArray()));
        show(Stream.of(1, 2).reduce(0, Integer::sum));
        failsSomehow(() -> words.stream().collect(Collectors.toMap(word -> word, String::length)));
        Stream<String> once = words.stream();
        once.forEach(System.out::println);
        fails(once::count);
    }
}
