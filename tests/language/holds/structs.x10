struct Vector(x:Long, y:Long) {
    operator this + (that:Vector) = Vector(x + that.x, y + that.y);
    operator (factor:Long) * this = Vector(factor * x, factor * y);
    operator - this = -1 * this;
    static operator (a:Vector) < (b:Vector) = a.x < b.x;
    static operator (both:Long):Vector = Vector(both, both);
    static operator (text:String) as Vector = Vector(text.length(), 0);
    operator this(axis:Long) = axis == 0 ? x : y;
}
struct Segment(from:Vector, to:Vector) { }
class Holder { var segment:Segment; }
class Table { var last:Long; operator this(i:Long, j:Long) = last; operator this(i:Long, j:Long) = (v:Long) { last = v + i; } }

var v:Vector = 1;
v += Vector(1, 2);
assert v == Vector(2, 3) && v.equals(Vector(2, 3)) && v.hashCode() == Vector(2, 3).hashCode() && v(1) == 3;
assert -v == Vector(-2, -3) && -v < v && v + 1 == Vector(3, 4) && 1 + v == v + 1 && "abc" as Vector == Vector(3, 0);
assert (v as Any) == (Vector(2, 3) as Any) && (v as Any) != (2 as Any);
assert v.toString().equals("struct script.Vector: x=2 y=3");

assert new Holder().segment.to.y == 0 && new Rail[Segment](1)(0).from == Vector(0, 0);

val table = new Table();
table(1, 1) += 5;
assert table.last == 6;
