import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Links classes on the real JVM without running any of their code, and prints why the first is refused.
 * It reads the files itself, since the JDK's loaders follow the URLs in a manifest.
 */
public final class Verifier extends ClassLoader {
    private final List<String> roots;

    private Verifier(List<String> roots) {
        super(ClassLoader.getPlatformClassLoader());
        this.roots = roots;
    }

    /** The arguments are two files: the class path and the names of the classes, a line each. */
    public static void main(String[] arguments) throws IOException {
        Verifier loader = new Verifier(Files.readAllLines(Path.of(arguments[0])));
        List<String> names = Files.readAllLines(Path.of(arguments[1]));
        for (int i = 0; i < names.size(); i++) {
            try {
                loader.loadClass(names.get(i)).getDeclaredConstructors();
            } catch (VerifyError | ClassFormatError | IncompatibleClassChangeError | ClassCircularityError refusal) {
                System.out.print(i);
                System.out.print(' ');
                System.out.println(refusal);
                return;
            } catch (ClassNotFoundException | NoClassDefFoundError | SecurityException missing) {
                // That matters only if an execution gets there.
            }
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        for (String root : roots) {
            try {
                byte[] bytes = read(Path.of(root), name.replace('.', '/').concat(".class"));
                if (bytes != null) {
                    return defineClass(name, bytes, 0, bytes.length);
                }
            } catch (IOException unreadable) {
                throw new ClassNotFoundException(name, unreadable);
            }
        }
        throw new ClassNotFoundException(name);
    }

    private static byte[] read(Path root, String entry) throws IOException {
        if (Files.isDirectory(root)) {
            return Files.isRegularFile(root.resolve(entry)) ? Files.readAllBytes(root.resolve(entry)) : null;
        }
        try (ZipFile jar = new ZipFile(root.toFile())) {
            ZipEntry found = jar.getEntry(entry);
            if (found == null) {
                return null;
            }
            try (InputStream stream = jar.getInputStream(found)) {
                return stream.readAllBytes();
            }
        }
    }
}
