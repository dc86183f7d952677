package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicLong implements CustomSerialization {
    private var value:Long;

    public def this() { value = 0; }
    public def this(initial:Long) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as Long; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as Long; }

    public def get():Long { @Primitive atomic { return value; } }
    public def set(update:Long):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:Long, update:Long):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:Long, update:Long):Boolean {
        @Primitive atomic {
            val matches = value == expected;
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndAdd(delta:Long):Long {
        @Primitive atomic {
            val old = value;
            value = old + delta;
            return old;
        }
    }

    public def addAndGet(delta:Long):Long = getAndAdd(delta) + delta;
    public def getAndIncrement():Long = getAndAdd(1);
    public def getAndDecrement():Long = getAndAdd(-1);
    public def incrementAndGet():Long = addAndGet(1);
    public def decrementAndGet():Long = addAndGet(-1);
    public def intValue():Int = get() as Int;
    public def longValue():Long = get() as Long;
    public def floatValue():Float = get() as Float;
    public def doubleValue():Double = get() as Double;
}
