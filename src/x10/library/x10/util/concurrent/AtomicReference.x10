package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

public final class AtomicReference[T] implements CustomSerialization {
    private var value:T;

    public def this() { value = Zero.get[T](); }
    public def this(initial:T) { value = initial; }
    private def this(source:Deserializer) { value = source.readAny() as T; }
    public def serialize(target:Serializer):void { target.writeAny(get()); }
    @Before("2.4.0") public def serialize():Serialized = Serial.of(get());
    @Before("2.4.0") private def this(source:Serialized) { value = Serial.value(source) as T; }

    public def get():T { @Primitive atomic { return value; } }
    public def set(update:T):void { @Primitive atomic { value = update; } }

    public def weakCompareAndSet(expected:T, update:T):Boolean {
        Machine.assume("weakCompareAndSet never fails spuriously, and orders other accesses");
        return compareAndSet(expected, update);
    }

    public def toString():String = "" + get();

    public def compareAndSet(expected:T, update:T):Boolean {
        @Primitive atomic {
            val matches = value == expected;
            if (matches) value = update;
            return matches;
        }
    }

    public def getAndSet(update:T):T {
        @Primitive atomic {
            val old = value;
            value = update;
            return old;
        }
    }

    public static def newAtomicReference[T]():AtomicReference[T] = new AtomicReference[T]();
    public static def newAtomicReference[T](initial:T):AtomicReference[T] = new AtomicReference[T](initial);
}
