def pick(Long, Any) = 1;
def pick(Any, Long) = 2;
def sorted[T](x:T){T <: Comparable[T]} { }
def nothing() { }
def partial(x:Long):Long { if (x > 0) return 1; } // ERROR: without returning
def loop() = loop(); // ERROR: depends on itself
def drift(n:Long) { if (n == 0) return 1; val x = drift(0) + 1; return "x"; } // ERROR: depends on itself
class Plain { }

val a:Int = 1; // ERROR: expected Int, found Long
val b:Long = null; // ERROR: expected Long, found null
val c:Rail[Any] = new Rail[Long](1); // ERROR: expected Rail[Any], found Rail[Long]
val six:Long(6) = 5; // ERROR: expected Long(6), found 5
if (1) { } // ERROR: expected Boolean
val d = true + 1; // ERROR: no `+` for Boolean and Long
val e = "one" == 1; // ERROR: cannot compare
val f = "one" as Long; // ERROR: cannot cast
val g = "one" instanceof Plain; // ERROR: never an instance
val h = nothing(); // ERROR: has no value
pick(1, 1); // ERROR: ambiguous
pick(1); // ERROR: no method `pick` takes (Long)
sorted(new Plain()); // ERROR: guard
args("0"); // ERROR: takes (String)
for (x in 3) { } // ERROR: cannot loop
throw new Plain(); // ERROR: expected CheckedThrowable
