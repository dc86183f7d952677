interface Shape { def area():Long; }
final class Leaf { }
class Base { final def fixed() { } def count():Long = 1; }

class Incomplete implements Shape { } // ERROR: does not implement `area()`
class Twig extends Leaf { } // ERROR: is final
class Confused extends Shape { } // ERROR: is not a class
class Egg extends Hen { } // ERROR: inherits from this class itself
class Hen extends Egg { }
struct Doll(inner:Doll) { } // ERROR: cannot contain itself
type Knot = Rail[Knot]; // ERROR: defined by itself

class Derived(size:Long) extends Base {
    static var shared:Long = 0; // ERROR: cannot be a `var`
    val limit = 1;
    val knot:Knot = null;
    def this() { } // ERROR: must give `size` a value
    def fixed() { } // ERROR: is final in `Base`
    def count() = "one"; // ERROR: returns String
    def twice(Long) { }
    def twice(Long) { } // ERROR: declared twice
    def change() { limit = 2; } // ERROR: is a `val`
    def make() = new Shape(); // ERROR: cannot be instantiated
    class Inner { }
    static def orphan() = new Inner(); // ERROR: needs an instance of `Derived`
}

class Generic[T] { static def bad(x:T) { } } // ERROR: cannot be used in a static member
