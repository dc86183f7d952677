package x10.lang;

/** Parsing for the numeric types. A result has the type of `model`. */
final class Numerals {
    static def integer(s:String, radix:Int, model:Any):Any =
        checked(s, s == null ? null : parseInteger(s, radix, model));
    static def real(s:String, model:Any):Any = checked(s, parseReal(String.nonNull(s), model));

    private static def checked(s:String, number:Any):Any {
        if (number == null) throw new NumberFormatException("For input string: \"" + s + "\"");
        return number;
    }

    @Native("parse_integer") private static native def parseInteger(s:String, radix:Int, model:Any):Any;
    @Native("parse_real") private static native def parseReal(s:String, model:Any):Any;
}
