package x10.util;

import x10.regionarray.Array;

@Before("2.4.0") public final class GrowableIndexedMemoryChunk[T] {
    private val items:GrowableRail[T];

    public def this() { this(0); }
    public def this(capacity:Long) { items = new GrowableRail[T](capacity); }

    public def length():Int = items.size() as Int;
    public def capacity():Int = items.capacity() as Int;
    public operator this(index:Long):T = items(index);
    public operator this(index:Long)=(value:T):void { items(index) = value; }

    public def add(value:T):void { items.add(value); }
    public def insert(index:Long, values:IndexedMemoryChunk[T]):void { items.insert(index, values.elements); }
    public def removeLast():void { items.removeLast(); }
    public def clear():void { items.clear(); }
    public def grow(wanted:Long):void { items.grow(wanted); }
    public def shrink(wanted:Long):void { items.shrink(wanted); }

    public def toArray():Array[T] = new Array[T](items.toRail());
    public def toIndexedMemoryChunk():IndexedMemoryChunk[T] = IndexedMemoryChunk[T](items.toRail());
    public def moveSectionToArray(first:Long, last:Long):Array[T] = new Array[T](items.moveSectionToRail(first, last));
    public def serialize():x10.io.SerialData = new x10.io.SerialData(toIndexedMemoryChunk(), null);

    public def moveSectionToIndexedMemoryChunk(first:Long, last:Long):IndexedMemoryChunk[T] =
        IndexedMemoryChunk[T](items.moveSectionToRail(first, last));
}
