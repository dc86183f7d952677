package x10.io;

import x10.compiler.Machine;

/** Files can only be read. */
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

    public def exists():Boolean = isFile() || isDirectory();
    public def isFile():Boolean = sizeOf(consulted()) >= 0;
    public def isDirectory():Boolean = isDirectory(consulted());
    public def canRead():Boolean = exists();
    public def size():Long = Math.max(sizeOf(consulted()), 0);

    public def openRead():FileReader = new FileReader(this);
    public def lines():ReaderIterator[String] = openRead().lines();
    public def chars():ReaderIterator[Char] = openRead().chars();
    public def bytes():ReaderIterator[Byte] = openRead().bytes();

    private def consulted():String {
        Machine.assume("files keep the contents that they had when first read");
        return path;
    }

    @Native("file_size") private static native def sizeOf(path:String):Long;
    @Native("is_directory") private static native def isDirectory(path:String):Boolean;
}
