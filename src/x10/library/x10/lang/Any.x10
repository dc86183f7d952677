package x10.lang;

public interface Any {
    def toString():String;
    def typeName():String;
    def equals(that:Any):Boolean;
    def hashCode():Int;
}

public type Any(value:Any) = Any{self == value};
