interface Named { def name():String; property size():Long; }

abstract class Animal(size:Long) implements Named {
    var order:String = "Animal" + size;
    def this(size:Long) { property(size); order += " built"; }
    abstract def sound():Any;
    public def name() = "animal";
    private def secret() = 1;
    def reveal() = secret();
}

class Dog extends Animal {
    val tail = order + " Dog";
    def this() { this(3); order += " twice"; }
    def this(size:Long) { super(size); }
    def sound():String = "woof";
    public def name() = super.name() + " dog";
    def secret() = 2;
    public def toString() = "Dog";
}

class Both {
    val f = () => "field";
    def f() = "method";
    static operator this(x:Long) = x + 1;
}

val dog = new Dog();
val named:Named = dog;
assert dog.order.equals("Animal3 built twice") && dog.tail.equals("Animal3 built Dog");
assert named.name().equals("animal dog") && named.size == 3 && named.size() == 3;
assert (dog as Animal).sound().equals("woof") && dog.sound().length() == 4n;
assert dog.reveal() == 1 && dog.secret() == 2;
assert ("a " + named).equals("a Dog") && dog.equals(dog) && !dog.equals(new Dog()) && dog.hashCode() == named.hashCode();
assert named instanceof Animal && !((null as Named) instanceof Animal);

val both = new Both();
assert both.f().equals("method") && (both.f)().equals("field") && Both(1) == 2;
