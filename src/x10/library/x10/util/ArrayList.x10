package x10.util;

import x10.compiler.Machine;
import x10.regionarray.Array;

public class ArrayList[T] extends AbstractCollection[T] implements List[T] {
    private val items:GrowableRail[T];

    public def this() { this(0); }
    public def this(capacity:Long) { items = new GrowableRail[T](capacity); }

    public static def make[T](values:Container[T]):ArrayList[T] {
        val list = new ArrayList[T]();
        for (value in values) list.add(value);
        return list;
    }

    public def size():Long = items.size();
    public def clone():ArrayList[T] = ArrayList.make[T](this);
    public def toRail():Rail[T] = items.toRail();
    public def toString():String = String.listing(size(), 10, (i:Long) => this(i) as Any);

    public operator this(index:Long):T = items(index);
    public def get(index:Long):T = items(index);
    public def getFirst():T = get(0);
    public def getLast():T = get(items.size() - 1);
    public operator this(index:Long)=(value:T):T = set(value, index);

    public def set(value:T, index:Long):T {
        items(index) = value;
        return value;
    }

    public def contains(value:T):Boolean = items.contains(value);
    public def indexOf(value:T):Long = indexOf(0, value);
    public def indexOf(from:Long, value:T):Long = items.find(value, from, 1);
    public def lastIndexOf(value:T):Long = lastIndexOf(items.size() - 1, value);
    public def lastIndexOf(from:Long, value:T):Long = items.find(value, from, -1);

    public def add(value:T):Boolean {
        items.add(value);
        return true;
    }

    public def addAll(values:Rail[T]):Boolean {
        items.addAll(values);
        return true;
    }

    public def addBefore(index:Long, value:T):void { items.insert(index, Machine.newRail[T](1, value)); }

    public def remove(value:T):Boolean {
        val index = items.find(value, 0, 1);
        if (index >= 0) removeAt(index);
        return index >= 0;
    }

    public def removeAt(index:Long):T {
        val removed = items(index);
        items.moveSectionToRail(index, index);
        return removed;
    }

    public def removeFirst():T = removeAt(0);
    public def removeLast():T = removeAt(items.size() - 1);
    public def moveSectionToRail(first:Long, last:Long):Rail[T] = items.moveSectionToRail(first, last);
    public def clear():void { items.clear(); }
    @Before("2.4.0") public def toArray():Array[T] = new Array[T](toRail());
    @Before("2.4.0") public def toIndexedMemoryChunk():IndexedMemoryChunk[T] = IndexedMemoryChunk[T](toRail());

    @Before("2.4.0")
    public def moveSectionToArray(first:Long, last:Long):Array[T] = new Array[T](moveSectionToRail(first, last));

    public def resize(size:Long):void { resize(size, Zero.get[T]()); }

    public def resize(size:Long, padding:T):void {
        while (items.size() < size) items.add(padding);
        items.truncate(size);
    }

    @Before("2.4.0") public def indices():List[Int] {
        val all = new ArrayList[Int]();
        for (var i:Int = 0n; i < size(); i++) all.add(i);
        return all;
    }

    @Since("2.4.0") public def indices():List[Long] {
        val list = new ArrayList[Long]();
        for (i in 0..(items.size() - 1)) list.add(i);
        return list;
    }

    public def subList(start:Long, end:Long):List[T] {
        val list = new ArrayList[T]();
        for (i in start..(Math.min(end, items.size()) - 1)) list.add(items(i));
        return list;
    }

    public def reverse():void {
        val last = items.size() - 1;
        for (var i:Long = 0; i < last - i; i++) RailUtils.swap[T](items.rail(), i, last - i);
    }

    public def sort(){T <: Comparable[T]}:void { sort(RailUtils.naturalOrder[T]()); }
    public def sort(order:(T, T)=>Int):void { RailUtils.qsort[T](items.rail(), 0, items.size() - 1, order); }
    public def binarySearch(key:T){T <: Comparable[T]}:Long = binarySearch(key, RailUtils.naturalOrder[T]());
    public def binarySearch(key:T, order:(T, T)=>Int):Long =
        RailUtils.binarySearch[T](items.rail(), key, 0, items.size(), order);

    public def iterator():ListIterator[T] = new Cursor[T](this, -1);
    public def iteratorFrom(index:Long):ListIterator[T] = new Cursor[T](this, index);

    /** Stands on the element given last. As in X10, asking for a neighbour's index moves to it. */
    private static final class Cursor[T] implements ListIterator[T] {
        private val list:ArrayList[T];
        private var current:Long;

        def this(list:ArrayList[T], current:Long) {
            this.list = list;
            this.current = current;
        }

        public def hasNext():Boolean = current < list.size() - 1;
        public def hasPrevious():Boolean = current > 0;
        public def nextIndex():Long = ++current;
        public def previousIndex():Long = --current;
        public def next():T = list.items(nextIndex());
        public def previous():T = list.items(previousIndex());
        public def add(value:T):void { list.addBefore(current, value); }
        public def set(value:T):void { list.set(value, current); }
        public def remove():void { list.removeAt(current); }
    }
}
