package x10.io;

public class FileReader extends InputStreamReader implements Unserializable {
    public def this(file:File) { super(file.key(), Disk.get().openToRead(file.key(), file.getPath())); }

    public def offset():Long = position;
}
