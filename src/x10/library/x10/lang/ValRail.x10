package x10.lang;

/** An immutable rail, which only X10 2.1.0 has. */
@Before("2.1.1")
public final class ValRail[T](length:Int) implements (Int)=>T, Iterable[T] {
    val elements:Rail[T];

    def this(elements:Rail[T]) {
        property(elements.size as Int);
        this.elements = elements;
    }

    public static def make[T](source:Rail[T]):ValRail[T] = new ValRail[T](new Rail[T](source));
    public static def make[T](length:Int, initializer:(Int)=>T):ValRail[T] =
        new ValRail[T](Rail.makePinned[T](length, initializer));
    public static def makeAligned[T](length:Int, initializer:(Int)=>T, alignment:Int):ValRail[T] =
        make[T](length, initializer);

    public operator this(index:Int):T = elements(index);
    public def iterator():Iterator[T] = elements.iterator();

    public def toString():String {
        var text:String = "[";
        for (i in elements.range()) text += (i == 0 ? "" : ", ") + elements(i);
        return text + "]";
    }

    public def equals(that:Any):Boolean {
        if (!(that instanceof ValRail[T]) || (that as ValRail[T]).length != length) return false;
        for (i in elements.range()) {
            if (!elements(i).equals((that as ValRail[T]).elements(i))) return false;
        }
        return true;
    }
}

@Before("2.1.1") public type ValRail[T](length:Int) = ValRail[T]{self.length == length};
