// READ AS: 2.2.3
public class Kinds {
    static struct Pair(a:Int) { }
    static def isObject(value:Any) = value instanceof Object;
    static def second(text:(Int)=>Char) = text(1);
    public static def main(Array[String]) {
        assert isObject("a") && isObject(new Kinds()) && isObject(new Object()) && isObject([1]);
        assert !isObject(1) && !isObject(Pair(1)) && !isObject(null);
        assert (null as Any as Object) == null && second("ab") == 'b';
        try { val object = 1 as Any as Object; assert false; } catch (ClassCastException) { }
    }
}
