package x10.compiler;

/** As in a build with every check. */
public class CompilerFlags {
    public static def checkBounds():Boolean = true;
    public static def checkPlace():Boolean = true;
    public static def useUnsigned():Boolean = false;
    public static def FALSE():Boolean = false;
    public static def TRUE():Boolean = true;
}
