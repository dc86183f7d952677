package x10.io;

public class File {
    public static val SEPARATOR:Char = '/';
    public static val PATH_SEPARATOR:Char = ':';

    private val path:String;

    public def this(path:String) { this.path = String.nonNull(path); }
    public def this(folder:File, name:String) { path = folder.path + SEPARATOR + name; }

    public def getPath():String = path;
    public def toString():String = path;
    public def getName():String = path.substring(path.lastIndexOf(SEPARATOR) + 1n);
    public def isAbsolute():Boolean = path.startsWith("/");
    public def isHidden():Boolean = getName().startsWith(".");
    public def getAbsoluteFile():File = new File(Disk.absolute(path));
    public def getCanonicalFile():File = new File(canonical());
    public def compareTo(that:File):Int { throw new UnsupportedOperationException(); }

    public def getParentFile():File {
        val end = path.lastIndexOf(SEPARATOR);
        return end > 0n ? new File(path.substring(0n, end)) : null;
    }

    public def exists():Boolean = Disk.get().exists(key());
    public def isFile():Boolean = Disk.get().size(key()) >= 0;
    public def isDirectory():Boolean = Disk.get().isFolder(key());
    public def canRead():Boolean = exists();
    public def canWrite():Boolean = exists();
    public def size():Long = Math.max(Disk.get().size(key()), 0);

    public def list():Rail[String] {
        val names = Disk.get().names(key());
        return names == null ? null : names.split("/");
    }

    public def delete():Boolean = Disk.get().delete(key());
    public def renameTo(target:File):Boolean = Disk.get().rename(key(), target.key());
    public def mkdir():Boolean = Disk.get().makeFolder(key());

    public def mkdirs():Boolean {
        val parent = getParentFile();
        if (parent != null && !parent.exists()) parent.mkdirs();
        return mkdir();
    }

    public def openRead():FileReader = new FileReader(this);
    public def lines():ReaderIterator[String] = openRead().lines();
    public def chars():ReaderIterator[Char] = openRead().chars();
    public def bytes():ReaderIterator[Byte] = openRead().bytes();

    public def openWrite():FileWriter = openWrite(false);
    public def openWrite(append:Boolean):FileWriter = new FileWriter(this, append);
    public def printer():Printer = printer(false);
    public def printer(append:Boolean):Printer = new Printer(openWrite(append));

    private def canonical():String = Disk.canonical(path);
    /** The empty path names nothing, and nothing can be made there. */
    def key():String = path.length() == 0n ? "/\0/" : canonical();
}
