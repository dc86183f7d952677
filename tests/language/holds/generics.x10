import x10.util.*;

interface Visitor { def visit[T](x:T):String; }
class Namer implements Visitor { public def visit[U](x:U) = new Cell[U](x).typeName(); }
class Base[T] { def take(x:T) = "base"; }
class Derived extends Base[Long] { def take(x:Long) = "long"; def take(x:Int) = "int"; }
class Outer[T](value:T) {
    class Inner[U](other:U) { def pair() = Pair(value, other); }
    def asLong(){T == Long} = value + 1;
}
type Table[V] = HashMap[String, V];

def largest[T](items:Iterable[T]){T <: Comparable[T]}:T {
    val each = items.iterator();
    var best:T = each.next();
    while (each.hasNext()) { val item = each.next(); if (item.compareTo(best) > 0n) best = item; }
    return best;
}
def map[A, B](items:Rail[A], f:(A)=>B) = new Rail[B](items.size, (i:Long) => f(items(i)));
def either[T](a:T, b:T) = a;
def describe[T]() = T <: Comparable[T] ? "ordered" : T isref ? "reference" : "other";
def fib(n:Long) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }

assert largest([1, 3, 2]) == 3 && largest(["a", "c", "b"]).equals("c");
assert map([1, 2], (x:Long) => "#" + x)(1).equals("#2");
assert (new Namer() as Visitor).visit(1n).equals("x10.lang.Cell[x10.lang.Int]");
assert (new Derived() as Base[Long]).take(1n).equals("long") && new Derived().take(1n).equals("int");
assert either(new Derived(), new Base[Long]()).take(1).equals("long");
assert (new Cell(1) as Any) instanceof Cell[Long] && !((new Cell(1) as Any) instanceof Cell[Int]);
assert describe[Long]().equals("ordered") && describe[Namer]().equals("reference") && fib(10) == 55;

val inner:Outer[Long].Inner[String] = new Outer(1).new Inner[String]("one");
assert inner.pair().first == 1 && inner.pair().second.equals("one") && new Outer(1).asLong() == 2;
val table = new Table[Double]();
table.put("half", 0.5);
assert table("half") == 0.5;
