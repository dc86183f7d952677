package shapes;

public class Square(side:Long) implements Shape {
    public static struct Corner(x:Long, y:Long) { }

    public def area() = side * side;
}
