// expect: verified
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

public class Classes {
    interface Shape {
        double area();

        default String describe() {
            return prefix() + area();
        }

        private String prefix() {
            return "area ";
        }
    }

    record Circle(double radius) implements Shape {
        Circle {
            if (radius < 0) {
                throw new IllegalArgumentException("radius " + radius);
            }
        }

        @Override
        public double area() {
            return 3 * radius * radius;
        }
    }

    record Box(String name, long side, char mark, Object extra) implements Shape {
        @Override
        public double area() {
            return side * side;
        }

        @Override
        public String describe() {
            return "box of " + Shape.super.describe();
        }
    }

    enum Operator {
        PLUS,
        TIMES {
            @Override
            int apply(int a, int b) {
                return a * b;
            }
        };

        int apply(int a, int b) {
            return a + b;
        }
    }

    static class Base {
        String name = "base";

        Base self() {
            return this;
        }

        String who() {
            return "Base";
        }

        private String secret() {
            return "Base's";
        }

        String callsPrivate() {
            return secret();
        }

        Object copy() throws CloneNotSupportedException {
            return clone();
        }
    }

    static class Derived extends Base implements Cloneable {
        String name = "derived";
        final int[] cells = new int[1];

        class Inner {
            String outer() {
                return name + secret();
            }
        }

        @Override
        Derived self() {
            return this;
        }

        @Override
        String who() {
            return "Derived of " + super.who();
        }

        String secret() {
            return "'s own";
        }

        @Override
        public Derived clone() throws CloneNotSupportedException {
            return (Derived) super.clone();
        }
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

    public static void main(String[] args) throws Exception {
        Shape[] shapes = {new Circle(1.5), new Box("b", 2, 'c', null), () -> 9};
        for (Shape shape : shapes) {
            show(shape.describe(), shape instanceof Circle circle && circle.radius() > 1, shape instanceof Record);
        }
        show(shapes[0], shapes[1], shapes[0].equals(new Circle(1.5)), shapes[0].equals(shapes[1]),
            shapes[1].hashCode());
        show(new Circle(Double.NaN).equals(new Circle(Double.NaN)), new Circle(0.0).equals(new Circle(-0.0)));
        fails(() -> new Circle(-1));
        for (Operator operator : Operator.values()) {
            int rank = switch (operator) {
                case PLUS -> 1;
                case TIMES -> 2;
            };
            show(operator, operator.ordinal(), rank, operator.apply(3, 4), operator.compareTo(Operator.TIMES));
        }
        show(Operator.valueOf("TIMES").getDeclaringClass(), EnumSet.complementOf(EnumSet.of(Operator.PLUS)));
        show(new EnumMap<>(Map.of(Operator.TIMES, 1, Operator.PLUS, 2)));
        fails(() -> Operator.valueOf("MINUS"));
        for (String word : new String[] {"Aa", "BB", "other"}) {
            switch (word) {
                case "Aa" -> show(1);
                case "BB" -> show(2);
                default -> show(3);
            }
        }
        Derived derived = new Derived();
        Base base = derived;
        show(base.name, derived.name, base.self().who(), derived.new Inner().outer(), base.callsPrivate());
        Derived copy = derived.clone();
        show(copy != derived, copy.cells == derived.cells, copy.getClass(),
            Base.class.isAssignableFrom(copy.getClass()));
        fails(() -> new Base().copy());

        long wide = 1L << 40;
        Function<Integer, Function<Integer, Long>> curried = a -> b -> a * b + wide;
        Supplier<List<String>> maker = ArrayList::new;
        IntFunction<int[][]> grids = int[][]::new;
        BiFunction<String, Integer, Character> at = String::charAt;
        ToLongFunction<Integer> widened = Integer::intValue;
        Supplier<String> bound = base::who;
        show(curried.apply(2).andThen(String::valueOf).apply(3), maker.get(), grids.apply(2).length, at.apply("xy", 1));
        show(widened.applyAsLong(4), bound.get(), Predicate.not(String::isEmpty).test(""));
        IntSupplier counter = new IntSupplier() {
            int count = args.length;

            @Override
            public int getAsInt() {
                return ++count;
            }
        };
        show(counter.getAsInt(), counter.getAsInt(), counter.getClass().getName(), String[][].class.getName());
    }
}
