// READ AS: 2.3.1
// A constant takes the type of the other operand, and a method with Ints overrides one of the library.
public class Ints {
    static class Squares extends x10.util.ArrayList[Int] {
        public def size():Int = 3;
        public operator this(i:Int):Int = i * i;
    }

    public static def main(Array[String]) {
        val most = 127 as Byte;
        assert most + 1 < 0 && 1 + most == 128 && 1u + 1 == 2u;
        val squares:x10.util.List[Int] = new Squares();
        assert squares.size() == 3 && squares(2) == 4;
        assert Point.make([1, 2])(1) == 2;
    }
}
