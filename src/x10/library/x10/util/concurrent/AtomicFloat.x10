package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicFloat implements CustomSerialization {
    private var value:Float;

    public def this() { value = 0.0f; }
    public def this(initial:Float) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as Float; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as Float; }

    public def get():Float { @Primitive atomic { return value; } }
    public def set(update:Float):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:Float, update:Float):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:Float, update:Float):Boolean {
        @Primitive atomic {
            val matches = value.toRawIntBits() == expected.toRawIntBits();
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndAdd(delta:Float):Float {
        @Primitive atomic {
            val old = value;
            value = old + delta;
            return old;
        }
    }

    public def addAndGet(delta:Float):Float = getAndAdd(delta) + delta;
    public def getAndIncrement():Float = getAndAdd(1.0f);
    public def getAndDecrement():Float = getAndAdd(-1.0f);
    public def incrementAndGet():Float = addAndGet(1.0f);
    public def decrementAndGet():Float = addAndGet(-1.0f);
    public def intValue():Int = get() as Int;
    public def longValue():Long = get() as Long;
    public def floatValue():Float = get() as Float;
    public def doubleValue():Double = get() as Double;
}
