import x10.util.ArrayList;

static val log = new ArrayList[Long]();
def note[T](step:Long, value:T):T { log.add(step); return value; }
def noted(steps:Rail[Long]) {
    for (i in steps.range()) assert log(i) == steps(i);
    assert log.size() == steps.size;
    log.clear();
}
class Box { var x:Long; static val ONE = 1; static def two() = 2; }
struct Right { operator (left:Long) + this = left; }

var x:Long = 1;
assert x + (x = 10) == 11;
assert x++ + x++ == 21 && x == 12;
x = x++;
assert x == 12;
x += x = 3;
assert x == 15;

val rail = [0, 0, 0];
var i:Long = 0;
rail(i) = i = 2;
assert rail(0) == 2 && rail(2) == 0;
note(1, rail)(note(2, 1)) += note(3, 5);
noted([1, 2, 3]);
assert rail(1)-- == 5 && --rail(1) == 3;

val box = new Box();
note(1, box).x++;
noted([1]);
assert note(1, box).ONE + note(2, box).two() == 3;
noted([1, 2]);
assert note(1, 7) + note(2, Right()) == 7;
noted([1, 2]);
assert note(1, true) || note(2, true);
assert !(note(3, false) && note(4, true));
assert note(5, true) | note(6, true);
noted([1, 3, 5, 6]);

var last:Long = 2;
for (k in 0..last) { last = 100; note(k, 0); }
noted([0, 1, 2]);
