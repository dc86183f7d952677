package x10.lang;

public struct Boolean implements Comparable[Boolean] {
    public static val TRUE:Boolean = true;
    public static val FALSE:Boolean = false;

    public static def parse(s:String):Boolean = "true".equalsIgnoreCase(s);
    public static def parseBoolean(s:String):Boolean = parse(s);

    public def toString():String = "" + this;
    public def hashCode():Int = this ? 1231n : 1237n;
    public def equals(that:Boolean):Boolean = this == that;
    public def compareTo(that:Boolean):Int = this == that ? 0n : this ? 1n : -1n;
}

public type Boolean(value:Boolean) = Boolean{self == value};
