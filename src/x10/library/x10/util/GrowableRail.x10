package x10.util;

import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class GrowableRail[T] implements CustomSerialization {
    private var storage:Rail[T];
    private var count:Long = 0;

    public def this() { this(0); }
    public def this(capacity:Long) { storage = new Rail[T](capacity); }

    private def this(source:Deserializer) {
        storage = source.readAny() as Rail[T];
        count = storage.size;
    }

    public def serialize(target:Serializer):void { target.writeAny(toRail()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(toRail());

    @Before("2.4.0") private def this(source:Serialized) {
        storage = Serial.value(source) as Rail[T];
        count = storage.size;
    }

    def rail():Rail[T] = storage;
    public def size():Long = count;
    public def capacity():Long = storage.size;
    public def isEmpty():Boolean = count == 0;
    public def toRail():Rail[T] = storage.section(0, count);
    public def toString():String = String.listing(count, 10, (i:Long) => storage(i).toString() as Any);
    public def contains(value:T):Boolean = find(value, 0, 1) >= 0;

    /** The first index of `value` on the way from `start` in steps of `step`, or -1. */
    def find(value:T, start:Long, step:Long):Long {
        val sought = value as Any;
        for (var i:Long = start; step > 0 ? i < count : i >= 0; i += step) {
            if (sought == null ? this(i) as Any == null : sought.equals(this(i))) return i;
        }
        return -1;
    }

    public operator this(index:Long):T {
        if (index >= count) throw new ArrayIndexOutOfBoundsException("Index is " + index + "; size is " + count);
        return storage(index);
    }

    public operator this(index:Long)=(value:T):void {
        checkNoGap(index);
        if (index == count) add(value);
        else storage(index) = value;
    }

    public def add(value:T):void {
        reserve(1);
        storage(count++) = value;
    }

    public def addAll(values:Rail[T]):void {
        reserve(values.size);
        for (value in values) storage(count++) = value;
    }

    /** As in X10, the unused room of `values` comes along, as zeros. */
    @Since("2.5.2") public def addAll(values:GrowableRail[T]):void { addAll(values.storage); }
    @Before("2.5.2") public def addAll(values:GrowableRail[T]):void { addAll(values.toRail()); }

    public def insert(index:Long, values:Rail[T]):void {
        checkNoGap(index);
        reserve(values.size);
        Rail.copy[T](storage, index, storage, index + values.size, count - index);
        Rail.copy[T](values, 0, storage, index, values.size);
        count += values.size;
    }

    public def removeLast():T {
        val last = this(count - 1);
        truncate(count - 1);
        return last;
    }

    /** Removes the elements from `first` to `last`. */
    public def moveSectionToRail(first:Long, last:Long):Rail[T] {
        if (last < first) return new Rail[T]();
        val section = storage.section(first, last - first + 1);
        Rail.copy[T](storage, last + 1, storage, first, count - last - 1);
        truncate(count - section.size);
        return section;
    }

    public def clear():void {
        storage.clear(0, count);
        count = 0;
    }

    public def grow(wanted:Long):void {
        @Since("2.5.1") assert wanted >= capacity();
        val larger = new Rail[T](Math.max(Math.max(wanted, 2 * capacity()), 8));
        Rail.copy[T](storage, 0, larger, 0, count);
        storage = larger;
    }

    @Since("2.5.1") public def shrink(wanted:Long):void { truncate(wanted); }

    /** Keeps every element. */
    @Before("2.5.1") public def shrink(wanted:Long):void {
        if (8 <= wanted && wanted <= capacity() / 4) storage = storage.section(0, Math.max(wanted, count));
    }

    @Before("2.2.0") public def length():Int = count as Int;
    @Before("2.2.0") public def toArray():x10.regionarray.Array[T] = new x10.regionarray.Array[T](toRail());

    @Before("2.2.0") public def setLength(length:Long):void {
        reserve(length - count);
        if (length < count) truncate(length);
        count = length;
    }

    def truncate(wanted:Long):void {
        assert wanted <= capacity();
        val kept = Math.min(count, wanted);
        val room = Math.max(wanted, 8);
        if (4 * room <= capacity()) storage = storage.section(0, room);
        storage.clear(kept, Math.min(count, capacity()) - kept);
        count = kept;
    }

    private def reserve(more:Long):void {
        if (count + more > storage.size) grow(count + more);
    }

    private def checkNoGap(index:Long):void {
        if (index > count) throw new UnsupportedOperationException("index " + index + " is beyond the size " + count);
    }
}
