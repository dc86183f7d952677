class Line(length:Long) { property isShort() = length < 3; def cut(n:Long){n <= length} = length - n; }
class Holder { var line:Line{length == 1}; }
type Line(n:Long) = Line{self.length == n};
type Line(other:Line) = Line{self.length == other.length};

def refused(body:()=>void) { try { body(); return false; } catch (ClassCastException) { return true; } }
def same(a:Line, b:Line(a)) { }
def unit(line:Line):Line(1) = line;

val one = new Line(1);
val any:Any = new Line(5);
assert any instanceof Line(5) && !(any instanceof Line{isShort()}) && !(any instanceof Line(one));
assert (any as Line{length > 1, length < 9}).length == 5 && (3 as Any) instanceof Long(3);
assert (null as Line(2)) == null && refused(() => { val line = (null as Any) as Line{self != null}; });
assert refused(() => { val line = any as Line(4); });

same(one, new Line(1));
assert refused(() => { same(one, any as Line); }) && refused(() => { one.cut(2); }) && one.cut(1) == 0;
assert refused(() => { unit(new Line(2)); }) && refused(() => { new Holder().line = new Line(2); });
assert refused(() => { var line:Line(1) = one; line = new Line(2); });
