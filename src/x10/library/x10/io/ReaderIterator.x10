package x10.io;

import x10.util.NoSuchElementException;

public class ReaderIterator[T] implements Iterator[T], Iterable[T] {
    private val read:()=>T;
    private var ahead:Cell[T] = null;

    def this(read:()=>T) { this.read = read; }

    public def iterator():Iterator[T] = this;

    public def hasNext():Boolean {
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
