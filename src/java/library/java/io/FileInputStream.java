package java.io;

import x10mc.Machine;

public class FileInputStream extends InputStream {
    public FileInputStream(String path) throws FileNotFoundException {
        this(new File(path));
    }

    public FileInputStream(File file) throws FileNotFoundException {
        Machine.standIn(File.ABSENCE);
        throw new FileNotFoundException(file.getPath() + " (No such file or directory)");
    }

    @Override
    public int read() throws IOException {
        return -1;
    }
}
