package x10.legacy;

import x10.io.SerialData;

/** One value as the result of `serialize` before X10 2.4. */
@Before("2.4.0") public final class Serial {
    public static def of(value:Any):Serialized = new SerialData(value, null);
    public static def value(serialized:Serialized):Any = (serialized as SerialData).data;
}
