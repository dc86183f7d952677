package x10.util;

public final class Box[T] implements ()=>T {
    public val value:T;

    public def this(value:T) { this.value = value; }

    @Before("2.2.0") public static operator [T] (value:T):Box[T] = new Box[T](value);

    public operator this():T = value;
    public def hashCode():Int = value.hashCode();
    public def toString():String = value.toString();
    public def equals(that:Any):Boolean =
        that instanceof T ? value.equals(that) : that instanceof Box[T] && value.equals((that as Box[T]).value as Any);
}
