package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicInteger implements CustomSerialization {
    private var value:Int;

    public def this() { value = 0n; }
    public def this(initial:Int) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as Int; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as Int; }

    public def get():Int { @Primitive atomic { return value; } }
    public def set(update:Int):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:Int, update:Int):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:Int, update:Int):Boolean {
        @Primitive atomic {
            val matches = value == expected;
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndAdd(delta:Int):Int {
        @Primitive atomic {
            val old = value;
            value = old + delta;
            return old;
        }
    }

    public def addAndGet(delta:Int):Int = getAndAdd(delta) + delta;
    public def getAndIncrement():Int = getAndAdd(1n);
    public def getAndDecrement():Int = getAndAdd(-1n);
    public def incrementAndGet():Int = addAndGet(1n);
    public def decrementAndGet():Int = addAndGet(-1n);
    public def intValue():Int = get() as Int;
    public def longValue():Long = get() as Long;
    public def floatValue():Float = get() as Float;
    public def doubleValue():Double = get() as Double;
}
