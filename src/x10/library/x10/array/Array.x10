package x10.array;

import x10.util.RailUtils;

/** Zero-based and dense, with the last index running fastest. */
public abstract class Array[T](size:Long) implements Iterable[T], (Point)=>T {
    var elements:Rail[T];

    def this(elements:Rail[T]) {
        property(elements.size);
        this.elements = elements;
    }

    static def allocate[T](sizes:Rail[Long]):Rail[T] = new Rail[T](DistArray.extent(sizes).size());

    public abstract property rank():Long;
    public abstract def indices():IterationSpace;
    public abstract operator this(point:Point):T;
    public abstract operator this(point:Point)=(value:T):T;

    public def raw():Rail[T] = elements;
    public def iterator():Iterator[T] = elements.iterator();
    public def fill(value:T):void { elements.fill(value); }
    public def clear():void { elements.clear(); }
    public def reduce[U](f:(U, T)=>U, unit:U):U = RailUtils.reduce[T, U](elements, f, unit);

    public def map[U](target:Array[U], f:(T)=>U):Array[U] {
        checkSameSize(target.size);
        RailUtils.map[T, U](elements, target.elements, f);
        return target;
    }

    public def map[S, U](other:Array[S], target:Array[U], f:(T, S)=>U):Array[U] {
        RailUtils.map[T, S, U](elements, other.elements, target.elements, f);
        return target;
    }

    private def checkSameSize(other:Long):void {
        if (other != size) throw new FailedDynamicCheckException("the arrays differ in size");
    }

    public def modifyRaw(replacement:Rail[T]):void {
        if (replacement.size != size) throw new ClassCastException("size mismatch");
        elements = replacement;
    }

    public static def swap[T](a:Array[T], b:Array[T]):void {
        val kept = a.elements;
        a.modifyRaw(b.elements);
        b.modifyRaw(kept);
    }

    public static def copy[T](source:Array[T], target:Array[T]):void { Rail.copy[T](source.elements, target.elements); }

    public static def copy[T](source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        Rail.copy[T](source.elements, from, target.elements, to, count);
    }
}
