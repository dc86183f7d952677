package x10.compiler;

/** The methods of Any, for a class that does not declare them. */
final class Defaults {
    static def toStringOf(value:Any):String = System.identityToString(value);
    static def hashCodeOf(value:Any):Int = Machine.identityHash(value);
    static def typeNameOf(value:Any):String = Machine.typeName(value);
    static def equalsOf(value:Any, other:Any):Boolean = value == other;
}
