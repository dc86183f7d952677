import shapes.*;
import shapes.Square.Corner;

val shape:Shape = new Square(3);
assert shape.area() == 9 && Shape.SIDES == 4 && Square.SIDES == 4;
assert Corner(1, 2) == shapes.Square.Corner(1, 2);
assert shape.typeName().equals("shapes.Square");
