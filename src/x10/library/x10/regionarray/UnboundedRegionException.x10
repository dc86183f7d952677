package x10.regionarray;

public class UnboundedRegionException extends x10.legacy.Unchecked {
    public def this() { super(); }
    public def this(message:String) { super(message); }

    /** It shows in the text of the exception, and the package had another name. */
    @Before("2.4.0")
    public def typeName():String {
        val name = x10.compiler.Machine.typeName(this);
        return name.equals("x10.regionarray.UnboundedRegionException") ? "x10.array.UnboundedRegionException" : name;
    }
}
