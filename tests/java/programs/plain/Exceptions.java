// expect: verified
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;

public class Exceptions {
    record Resource(String name) implements AutoCloseable {
        @Override
        public void close() {
            throw new IllegalStateException("closing " + name);
        }
    }

    static class Broken {
        static final int VALUE = Integer.parseInt("x");
    }

    @SuppressWarnings("finally")
    static int overridden() {
        try {
            throw new Error();
        } finally {
            return 2;
        }
    }

    static int kept() {
        int result = 1;
        try {
            return result;
        } finally {
            result = 5;
        }
    }

    static String nested() {
        String path = "";
        try {
            try {
                throw new IllegalArgumentException("inner");
            } catch (IllegalStateException failure) {
                path += "wrong";
            } finally {
                path += "first ";
            }
        } catch (RuntimeException failure) {
            path += failure.getMessage();
        }
        return path;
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
        show(overridden(), kept(), nested());
        for (int i = 0; i < 3; i++) {
            try {
                if (i == 0) {
                    continue;
                }
                break;
            } finally {
                show("finally", i);
            }
        }
        try (Resource a = new Resource("a"); Resource b = new Resource("b")) {
            throw new IOException(a.name() + b.name(), new Error("root"));
        } catch (IOException | IllegalStateException failure) {
            show(failure, failure.getCause(), Arrays.toString(failure.getSuppressed()));
        }
        Exception late = new Exception();
        show(late.getMessage(), late.getCause(), late.initCause(new Error()).getCause(), new RuntimeException(late));
        fails(() -> late.initCause(null));
        try {
            assert args.length > 0 : late;
            throw new AssertionError(late);
        } catch (AssertionError failure) {
            show(failure, failure.getCause() == late);
        }
        int[] numbers = new int[2];
        Object[] strings = new String[1];
        fails(() -> numbers[2]);
        fails(() -> numbers[-1] = 1);
        fails(() -> new long[numbers.length - 3]);
        fails(() -> new int[0][numbers.length - 3]);
        fails(() -> strings[0] = 1);
        fails(() -> Objects.requireNonNull(null, "why"));
        fails(() -> Optional.empty().get());
        failsSomehow(() -> (Runnable) (Object) "text");
        failsSomehow(() -> strings[0].toString());
        for (int attempt = 0; attempt < 2; attempt++) {
            try {
                show(Broken.VALUE);
            } catch (ExceptionInInitializerError failure) {
                show(failure, failure.getCause());
            } catch (NoClassDefFoundError failure) {
                show(failure);
            }
        }
    }
}
