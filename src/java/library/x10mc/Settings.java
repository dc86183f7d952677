package x10mc;

/** The system properties. */
@Anonymous
public final class Settings {
    private static final String CHANGES = "changed system properties";
    private static final Settings CHANGED = new Settings(null, null, null);

    private final String key;
    private String value;
    private Settings next;

    private Settings(String key, String value, Settings next) {
        this.key = key;
        this.value = value;
        this.next = next;
    }

    public static String get(String key) {
        String initial = initial(key);
        if (!Machine.isUsed(CHANGES)) {
            return initial;
        }
        Settings head = CHANGED;
        Machine.enter();
        Settings entry = head.find(key);
        String value = entry == null ? initial : entry.value;
        Machine.exit();
        return value;
    }

    public static String set(String key, String value) {
        Machine.use(CHANGES);
        Machine.assume("setting a system property has no effect on the library");
        String old = initial(key);
        Settings head = CHANGED;
        Machine.enter();
        Settings entry = head.find(key);
        if (entry == null) {
            head.next = new Settings(key, value, head.next);
        } else {
            old = entry.value;
            entry.value = value;
        }
        Machine.exit();
        return old;
    }

    private Settings find(String wanted) {
        Settings entry = next;
        while (entry != null && !Texts.areEqual(entry.key, wanted)) {
            entry = entry.next;
        }
        return entry;
    }

    private static String initial(String key) {
        if (key == null) {
            throw new NullPointerException("key can't be null");
        }
        if (key.isEmpty()) {
            throw new IllegalArgumentException("key can't be empty");
        }
        Machine.assume("the system properties are a few of Java 17 on Linux, and no others are set");
        return switch (key) {
            case "line.separator" -> "\n";
            case "file.separator" -> "/";
            case "path.separator" -> ":";
            case "file.encoding" -> "UTF-8";
            case "java.version", "java.specification.version", "java.vm.version" -> "17";
            case "java.class.version" -> "61.0";
            case "java.vendor", "java.vm.vendor", "java.vm.name" -> "x10mc";
            case "java.io.tmpdir" -> "/tmp";
            case "os.name" -> "Linux";
            case "os.arch" -> "amd64";
            case "os.version" -> "0";
            case "user.name" -> "user";
            case "user.dir", "user.home", "java.home" -> "/";
            case "user.language" -> "en";
            default -> null;
        };
    }
}
