package java.util.logging;

import java.util.Objects;
import java.util.function.Supplier;
import x10mc.Anonymous;
import x10mc.Callbacks;
import x10mc.Machine;
import x10mc.Texts;

/** Writes the level and the message to System.err. */
@Anonymous
public class Logger {
    public static final String GLOBAL_LOGGER_NAME = "global";

    private static final String LEVELS = "levels of loggers";
    private static final int INFO = 800;

    /** Loggers are remembered only if the program sets levels. */
    private static final class Registry {
        static final Logger ROOT = new Logger("");
    }

    private final String name;
    private Level level;
    private Logger next;

    private Logger(String name) {
        this.name = name;
    }

    public static Logger getLogger(String name) {
        Objects.requireNonNull(name);
        Machine.assume("logging has its default configuration, and a logger is not used as a lock");
        if (!Machine.isUsed(LEVELS)) {
            return new Logger(name);
        }
        Logger logger = Registry.ROOT;
        Machine.enter();
        while (!Texts.areEqual(logger.name, name)) {
            if (logger.next == null) {
                logger.next = new Logger(name);
            }
            logger = logger.next;
        }
        Machine.exit();
        return logger;
    }

    public static Logger getGlobal() {
        return getLogger(GLOBAL_LOGGER_NAME);
    }

    public String getName() {
        return name;
    }

    public void setLevel(Level newLevel) {
        Machine.use(LEVELS);
        Machine.enter();
        level = newLevel;
        Machine.exit();
    }

    /** The level of the nearest logger that has one, on the way from this to the root. */
    private int threshold() {
        if (!Machine.isUsed(LEVELS)) {
            return INFO;
        }
        Logger nearest = null;
        Logger root = Registry.ROOT;
        Machine.enter();
        for (Logger other = root; other != null; other = other.next) {
            if (other.level != null && (other == root || Texts.hasAt(name + ".", other.name + ".", 0))
                && (nearest == null || Texts.length(other.name) > Texts.length(nearest.name))) {
                nearest = other;
            }
        }
        int least = nearest == null ? INFO : nearest.level.intValue();
        Machine.exit();
        return least;
    }

    private boolean admits(int value) {
        int least = threshold();
        return value >= least && least != Integer.MAX_VALUE;
    }

    public boolean isLoggable(Level wanted) {
        return admits(wanted.intValue());
    }

    /** The handler of the console has a level of its own. */
    private static void publish(String levelName, int value, String message) {
        if (value >= INFO) {
            System.err.println(levelName + ": " + message);
        }
    }

    private void log(String levelName, int value, String message) {
        if (value >= INFO && admits(value)) {
            publish(levelName, value, message);
        }
    }

    private void log(String levelName, int value, Supplier<String> message) {
        if (admits(value)) {
            publish(levelName, value, message.get());
        }
    }

    public void log(Level rank, String message) {
        log(rank.getName(), rank.intValue(), message);
    }

    public void log(Level rank, Supplier<String> message) {
        log(rank.getName(), rank.intValue(), message);
    }

    public void log(Level rank, String message, Object parameter) {
        log(rank, message, new Object[] {parameter});
    }

    public void log(Level rank, String message, Object[] parameters) {
        if (rank.intValue() >= INFO && isLoggable(rank)) {
            Callbacks.admitInPrinting(parameters);
            String text = message;
            for (int i = 0; text != null && parameters != null && i < parameters.length; i++) {
                if (text.contains("{" + i + "}")) {
                    text = text.replace("{" + i + "}", "" + parameters[i]);
                }
            }
            publish(rank.getName(), rank.intValue(), text);
        }
    }

    public void log(Level rank, String message, Throwable failure) {
        if (rank.intValue() >= INFO && isLoggable(rank)) {
            publish(rank.getName(), rank.intValue(), failure == null ? message : message + "\n" + failure);
        }
    }

    public void log(Level rank, Throwable failure, Supplier<String> message) {
        if (isLoggable(rank)) {
            log(rank, message.get(), failure);
        }
    }

    public void severe(String message) {
        log("SEVERE", 1000, message);
    }

    public void severe(Supplier<String> message) {
        log("SEVERE", 1000, message);
    }

    public void warning(String message) {
        log("WARNING", 900, message);
    }

    public void warning(Supplier<String> message) {
        log("WARNING", 900, message);
    }

    public void info(String message) {
        log("INFO", INFO, message);
    }

    public void info(Supplier<String> message) {
        log("INFO", INFO, message);
    }

    public void config(String message) {
        log("CONFIG", 700, message);
    }

    public void config(Supplier<String> message) {
        log("CONFIG", 700, message);
    }

    public void fine(String message) {
        log("FINE", 500, message);
    }

    public void fine(Supplier<String> message) {
        log("FINE", 500, message);
    }

    public void finer(String message) {
        log("FINER", 400, message);
    }

    public void finer(Supplier<String> message) {
        log("FINER", 400, message);
    }

    public void finest(String message) {
        log("FINEST", 300, message);
    }

    public void finest(Supplier<String> message) {
        log("FINEST", 300, message);
    }
}
