// expect: verified
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;

public class ArrayTools {
    static String copy(Object source, int from, Object target, int to, int count) {
        System.arraycopy(source, from, target, to, count);
        return "a copy";
    }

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
        show(Array.get(new int[] {1, 2}, 1), Array.get(new char[] {'c'}, 0), Array.get(new boolean[1], 0),
            Array.get(new double[1], 0), Array.get(new String[] {"s"}, 0));
        fails(() -> Array.get(new long[1], 1));
        failsSomehow(() -> Array.get("no array", 0));
        Random random = new Random(1);
        int[] ints = new int[60];
        Arrays.setAll(ints, i -> random.nextInt(100) - 50);
        int[] copy = ints.clone();
        Arrays.sort(ints);
        show(Arrays.toString(ints), Arrays.binarySearch(ints, 51), Arrays.equals(ints, copy), Arrays.hashCode(ints));
        show(Arrays.mismatch(ints, Arrays.copyOf(ints, 70)), Arrays.compare(ints, copy));
        show(Arrays.hashCode(new byte[] {-1, 2}));
        double[] reals = {Double.NaN, 0.0, -1.5, -0.0, 1 / 0.0, -7, 2};
        Arrays.sort(reals);
        char[] letters = "sorting".toCharArray();
        Arrays.sort(letters, 1, 6);
        show(Arrays.toString(reals), Arrays.equals(reals, reals.clone()), new String(letters),
            Arrays.hashCode(letters));
        Integer[] boxes = new Integer[copy.length];
        Arrays.setAll(boxes, i -> copy[i]);
        Arrays.sort(boxes, Comparator.comparing(box -> box % 5));
        show(Arrays.asList(boxes));
        Arrays.sort(boxes);
        show(Arrays.toString(Arrays.copyOfRange(boxes, 57, 62)), Arrays.copyOf(boxes, 1).getClass().getSimpleName());
        long[][] grid = new long[2][3];
        Arrays.fill(grid[1], 4);
        show(Arrays.deepToString(grid), Arrays.deepEquals(grid, grid.clone()), Arrays.deepHashCode(grid));
        show(Arrays.toString(new boolean[1]), Arrays.toString(List.of("a").toArray(new String[0])),
            new int[2][][].length);
        int[] few = {1, 2, 3, 4, 5};
        System.arraycopy(few, 0, few, 1, 4);
        System.arraycopy(few, 3, few, 2, 2);
        show(Arrays.toString(few), java.lang.reflect.Array.newInstance(String.class, 2) instanceof String[]);
        for (int[] call : new int[][] {{-1, 0, 1}, {0, -1, 1}, {0, 0, -1}, {3, 0, 3}, {0, 4, 2}, {5, 5, 0}}) {
            fails(() -> copy(few, call[0], few, call[1], call[2]));
        }
        fails(() -> Arrays.copyOfRange(boxes, 2, 1));
        failsSomehow(() -> copy(few, 0, reals, 0, 0));
        failsSomehow(() -> copy(null, 0, few, 0, 0));
        String[] strings = new String[2];
        failsSomehow(() -> copy(new Object[] {"fits", 1}, 0, strings, 0, 2));
        show(strings[0], strings[1]);
    }
}
