package java.io;

import x10mc.Machine;

/** A path at which there is nothing. */
public class File implements Serializable, Comparable<File> {
    public static final String separator = "/";
    public static final char separatorChar = '/';
    public static final String pathSeparator = ":";
    static final String ABSENCE = "no file exists";

    private final String path;

    public File(String path) {
        String plain = path;
        while (plain.contains("//")) {
            plain = plain.replace("//", "/");
        }
        this.path = plain.length() > 1 && plain.endsWith("/") ? plain.substring(0, plain.length() - 1) : plain;
    }

    public File(String parent, String child) {
        this(parent == null ? child : parent + "/" + child.toString());
    }

    public File(File parent, String child) {
        this(parent == null ? null : parent.path, child);
    }

    public String getPath() {
        return path;
    }

    public String getName() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    public boolean exists() {
        Machine.standIn(ABSENCE);
        return false;
    }

    public boolean isFile() {
        return exists();
    }

    public boolean isDirectory() {
        return exists();
    }

    public boolean canRead() {
        return exists();
    }

    public boolean delete() {
        return exists();
    }

    @Override
    public int compareTo(File other) {
        return path.compareTo(other.path);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof File file && path.equals(file.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode() ^ 1_234_321;
    }

    @Override
    public String toString() {
        return path;
    }
}
