class Counter {
    var count:Long;
    val seed:Long;
    def this() { finish async seed = 7; }
    atomic def add() { return ++count; }
}
struct Sum implements Reducible[Long] { public def zero() = 0; public operator this(a:Long, b:Long) = a + b; }
def give(n:Long) offers Long { async offer n; }
def early(counter:Counter) { finish { async counter.add(); return; } }
def bump(var n:Long) { finish async n++; return n; }

val counter = new Counter();
var total:Long = 0;
val answer:Long;
finish {
    for (i in 1..3) async { counter.add(); atomic total += i; }
    async answer = counter.seed * 6;
}
assert total == 6 && counter.count == 3 && (() => answer)() == 42 && bump(1) == 2;

early(counter);
for (1..2) { finish { async counter.add(); break; } }
for (1..2) { when (counter.count > 0) { continue; } }
assert counter.count == 5;

val sum = finish (Sum()) { for (i in 1..3) give(i); };
assert sum == 6;

try {
    clocked finish {
        clocked async { Clock.advanceAll(); throw new Error(); }
        throw new Exception();
    }
} catch (both:MultipleExceptions) {
    total = both.exceptions.size;
}
assert total == 2;

try { atomic { throw new Exception(); } } catch (Exception) { finish async total++; }
assert total == 3;
