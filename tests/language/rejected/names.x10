import shapes.Circle; // ERROR: cannot find `shapes.Circle`
import x10.util.ArrayList;

class Vault { private val code = 1; private def open() { } val size = 1; def peek() = 1; }

class names {
    var field:Long;
    static def neverCalled(list:ArrayList[Long], vault:Vault) {
        val a = lenght; // ERROR: cannot find `lenght`
        val b:Lnog = 1; // ERROR: cannot find the type `Lnog`
        val c = a + b + 1;
        Consol.OUT.println(c); // ERROR: cannot find `Consol`
        Console.OUT.printline("x"); // ERROR: has no method `printline`
        list.ad(1); // ERROR: has no method `ad`
        val d = vault.code; // ERROR: private to `Vault`
        vault.open(); // ERROR: private to `Vault`
        val e = vault.sise; // ERROR: has no field `sise`
        field = 1; // ERROR: belongs to an instance
        Vault.peek(); // ERROR: belongs to an instance
        this.field = 1; // ERROR: no `this`
        val f:ArrayList = null; // ERROR: takes 1 type argument, not 0
        val a = 2; // ERROR: declared twice
        val g = Vault(); // ERROR: needs `new`
        break; // ERROR: no loop
    }
    public static def main(Rail[String]) { }
}
