package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicDouble implements CustomSerialization {
    private var value:Double;

    public def this() { value = 0.0; }
    public def this(initial:Double) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as Double; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as Double; }

    public def get():Double { @Primitive atomic { return value; } }
    public def set(update:Double):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:Double, update:Double):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:Double, update:Double):Boolean {
        @Primitive atomic {
            val matches = value.toRawLongBits() == expected.toRawLongBits();
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndAdd(delta:Double):Double {
        @Primitive atomic {
            val old = value;
            value = old + delta;
            return old;
        }
    }

    public def addAndGet(delta:Double):Double = getAndAdd(delta) + delta;
    public def getAndIncrement():Double = getAndAdd(1.0);
    public def getAndDecrement():Double = getAndAdd(-1.0);
    public def incrementAndGet():Double = addAndGet(1.0);
    public def decrementAndGet():Double = addAndGet(-1.0);
    public def intValue():Int = get() as Int;
    public def longValue():Long = get() as Long;
    public def floatValue():Float = get() as Float;
    public def doubleValue():Double = get() as Double;
}
