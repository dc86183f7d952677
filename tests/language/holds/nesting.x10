interface Source { def get():Long; }

public class nesting {
    val base = 100;
    class Inner { val base = 10; def both() = base + nesting.this.base; }
    class Child extends Inner { def more() = both() + 1; }
    static class Adder(amount:Long) implements (Long)=>Long { public operator this(x:Long) = x + amount; }

    def counter(start:Long):Source = new Source() {
        var next:Long = start;
        public def get() = (() => base + next++)();
    };

    def locals(step:Long) {
        class Ladder(height:Long) { def top():Long = height == 0 ? 0 : step + new Ladder(height - 1).top(); }
        class Tall extends Ladder { def this() { super(5); } }
        val climber = new Source() { public def get() = new Tall().top(); };
        return climber.get();
    }

    public static def main(Rail[String]) {
        val outer = new nesting();
        assert outer.new Child().more() == 111 && outer.locals(3) == 15;
        val counter = outer.counter(1);
        assert counter.get() == 101 && counter.get() == 102;

        val closures = new Rail[()=>Long](3);
        for (i in 0..2) closures(i) = () => i * i;
        assert closures(1)() == 1 && closures(2)() == 4;
        val curry = (a:Long) => (b:Long) => (c:Long) => a * 100 + b * 10 + c;
        assert curry(1)(2)(3) == 123;

        val functions:Rail[(Long)=>Any] = [new Adder(1), (x:Any) => "any", [7, 8]];
        assert functions(0)(1) == 2 && functions(1)(1).equals("any") && functions(2)(1) == 8;
        assert (new Adder(2) { def twice() = this(this(0)); }).twice() == 4;
    }
}
