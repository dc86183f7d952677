package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicBoolean implements CustomSerialization {
    private var value:Boolean;

    public def this() { value = false; }
    public def this(initial:Boolean) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as Boolean; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as Boolean; }

    public def get():Boolean { @Primitive atomic { return value; } }
    public def set(update:Boolean):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:Boolean, update:Boolean):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:Boolean, update:Boolean):Boolean {
        @Primitive atomic {
            val matches = value == expected;
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndSet(update:Boolean):Boolean {
        Machine.assume("AtomicBoolean.getAndSet is one step, as on the Java back end");
        @Primitive atomic {
            val old = value;
            value = update;
            return old;
        }
    }
}
