package x10.io;

import x10.util.NoSuchElementException;

public class ReaderIterator[T] implements Iterator[T], Iterable[T] {
    private val read:()=>T;
    private var ahead:Cell[T] = null;

    public def this(marshal:Marshal[T], reader:Reader) { this(() => marshal.read(reader)); }
    def this(read:()=>T) { this.read = read; }

    public def iterator():Iterator[T] = this;

    public def hasNext():Boolean {
        // X10 takes a zero for no item at all.
        @Since("2.4.1") if (ahead != null && ahead.value == Zero.get[T]()) ahead = null;
        try {
            if (ahead == null) ahead = new Cell[T](read());
            return true;
        } catch (end:IOException) {
            return false;
        }
    }

    public def next():T {
        if (!hasNext()) throw new NoSuchElementException();
        val item = ahead.value;
        ahead = null;
        return item;
    }
}
