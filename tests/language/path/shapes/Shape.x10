package shapes;

public interface Shape {
    val SIDES = 4;
    def area():Long;
}
