package x10.io;

public class FileWriter extends OutputStreamWriter implements Unserializable {
    public def this(file:File) { this(file, false); }

    public def this(file:File, append:Boolean) {
        super(Disk.get().openToWrite(file.key(), file.getPath(), append), append);
    }
}
