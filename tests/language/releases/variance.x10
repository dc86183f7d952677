// READ AS: 2.1.2
public class Sources {
    interface Source[+T] { }
    static class Texts implements Source[String] { }
    public static def main(Array[String]) {
        val source:Any = new Texts();
        assert source instanceof Source[Any];
    }
}
