package x10.util;

public class MapIterator[S, T] implements Iterator[T] {
    private val source:Iterator[S];
    private val convert:(S)=>T;

    public def this(source:Iterator[S], convert:(S)=>T) {
        this.source = source;
        this.convert = convert;
    }

    public def hasNext():Boolean = source.hasNext();
    public def next():T = convert(source.next());
}
