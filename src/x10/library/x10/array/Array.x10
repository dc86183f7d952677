package x10.array;

import x10.util.RailUtils;

/** Zero-based and dense, with the last index running fastest. */
public abstract class Array[T](size:Long) implements Iterable[T], (Point)=>T {
    protected var raw:Rail[T];

    protected def this(raw:Rail[T]) {
        property(raw.size);
        this.raw = raw;
    }

    protected def this(size:Long, isZeroed:Boolean) {
        this(isZeroed ? new Rail[T](size) : Unsafe.allocRailUninitialized[T](size));
    }

    static def allocate[T](sizes:Rail[Long]):Rail[T] {
        var count:Long = 1;
        for (size in sizes) {
            if (size < 0) throw new NegativeArraySizeException();
            count *= size;
        }
        return new Rail[T](count);
    }

    /** Rows of `columns` elements, each followed by what `ending` gives for its number. X10 shows one too many. */
    final def listing(limit:Long, columns:Long, ending:(Long)=>String):String {
        var text:String = "[";
        for (var index:Long = 0; index < size && index <= limit; index++) {
            text += (index % columns == 0 ? "" : ", ") + raw(index);
            if (index < limit && (index + 1) % columns == 0) text += ending(index / columns);
        }
        return text + (size > limit ? "...(omitted " + (size - limit) + " elements)]" : "]");
    }

    static def separator(row:Long, rows:Long):String = (row + 1) % rows == 0 ? ";; " : "; ";

    public abstract property rank():Long;
    public abstract def indices():IterationSpace;
    public abstract operator this(point:Point):T;
    public abstract operator this(point:Point)=(value:T):T;

    public def raw():Rail[T] = raw;
    public def iterator():Iterator[T] = raw.iterator();
    public def fill(value:T):void { raw.fill(value); }
    public def clear():void { raw.clear(); }
    public def reduce[U](f:(U, T)=>U, unit:U):U = RailUtils.reduce[T, U](raw, f, unit);

    public def map[U](target:Array[U], f:(T)=>U):Array[U] {
        checkSameSize(target.size);
        RailUtils.map[T, U](raw, target.raw, f);
        return target;
    }

    public def map[S, U](other:Array[S], target:Array[U], f:(T, S)=>U):Array[U] {
        RailUtils.map[T, S, U](raw, other.raw, target.raw, f);
        return target;
    }

    private def checkSameSize(other:Long):void {
        if (other != size) throw new FailedDynamicCheckException("the arrays differ in size");
    }

    public def modifyRaw(replacement:Rail[T]):void {
        if (replacement.size != size) throw new ClassCastException("size mismatch");
        raw = replacement;
    }

    public static def swap[T](a:Array[T], b:Array[T]):void {
        val kept = a.raw;
        a.modifyRaw(b.raw);
        b.modifyRaw(kept);
    }

    public static def copy[T](source:Array[T], target:Array[T]):void { Rail.copy[T](source.raw, target.raw); }

    public static def copy[T](source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        Rail.copy[T](source.raw, from, target.raw, to, count);
    }
}
