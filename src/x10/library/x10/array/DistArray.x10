package x10.array;

import x10.regionarray.Portion;
import x10.regionarray.Portions;
import x10.regionarray.RectRegion;
import x10.util.RailUtils;

/** Zero-based and dense. Each place keeps its box with the last index running fastest. */
public abstract class DistArray[T](size:Long) implements Iterable[Point] {
    protected val placeGroup:PlaceGroup;
    @Uncopied val dist:Dist;
    private val portions:Portions[T];

    def this(dist:Dist, initializer:(Point)=>T) {
        property(dist.is.size());
        val portions = new Portions[T](dist.rank());
        dist.pg.broadcastFlat(() => {
            val local = RectRegion.of(dist.local()), elements = new Rail[T](local.size());
            var index:Long = 0;
            for (point in local) elements(index++) = initializer(point);
            portions.set(new Portion[T](elements, local, true, null));
        });
        placeGroup = dist.pg;
        this.dist = dist;
        this.portions = portions;
    }

    static def extent(size:Long):LongRange {
        if (size < 0) throw new NegativeArraySizeException();
        return 0..(size - 1);
    }

    public abstract def globalIndices():IterationSpace;
    public abstract def localIndices():IterationSpace;

    public property rank():Long = dist.rank();
    public def raw():Rail[T] = portions().elements;
    public def placeGroup():PlaceGroup = placeGroup;
    public def iterator():Iterator[Point] = dist.is.iterator();
    public def place(point:Point):Place = isIndex(point) ? placeGroup(dist.partAt(point)) : Place.INVALID_PLACE;
    private def isIndex(point:Point):Boolean = RectRegion.of(dist.is).contains(point);

    public def getPatch(space:IterationSpace):Rail[T] {
        val part = RectRegion.of(space);
        if (!RectRegion.of(localIndices()).contains(part)) {
            throw new ArrayIndexOutOfBoundsException(space + " not contained in " + localIndices());
        }
        return new x10.regionarray.Array[T](part, (point:Point):T => this(point)).elements;
    }

    public operator this(point:Point):T {
        val portion = portions(), index = portion.direct.find(point);
        return portion.elements(index >= 0 ? index : refuse(point));
    }

    public operator this(point:Point)=(value:T):T {
        val portion = portions(), index = portion.direct.find(point);
        return portion.elements(index >= 0 ? index : refuse(point)) = value;
    }

    final def element(i:Long):T {
        val portion = portions(), index = portion.direct.indexOf(i);
        return portion.elements(index >= 0 ? index : refuse(Point.make(i)));
    }

    final def setElement(i:Long, value:T):T {
        val portion = portions(), index = portion.direct.indexOf(i);
        return portion.elements(index >= 0 ? index : refuse(Point.make(i))) = value;
    }

    final def element(i:Long, j:Long):T {
        val portion = portions(), index = portion.direct.indexOf(i, j);
        return portion.elements(index >= 0 ? index : refuse(Point.make(i, j)));
    }

    final def setElement(i:Long, j:Long, value:T):T {
        val portion = portions(), index = portion.direct.indexOf(i, j);
        return portion.elements(index >= 0 ? index : refuse(Point.make(i, j))) = value;
    }

    private def refuse(point:Point):Long {
        point.requireRank(rank());
        if (!isIndex(point)) throw new ArrayIndexOutOfBoundsException(point + " not contained in array");
        throw new BadPlaceException("point " + point + " not defined at " + here);
    }

    public def reduce(f:(T, T)=>T, unit:T):T = reduce[T](f, f, unit);
    public def reduce[U](local:(U, T)=>U, global:(U, U)=>U, unit:U):U =
        Portions.reduce[U](placeGroup, () => RailUtils.reduce[T, U](raw(), local, unit), global, unit);

    public def map[U](target:DistArray[U], f:(T)=>U):DistArray[U] {
        placeGroup().broadcastFlat(() => { RailUtils.map[T, U](raw(), target.raw(), f); });
        return target;
    }

    public def map[S, U](other:DistArray[S], target:DistArray[U], f:(T, S)=>U):DistArray[U] {
        placeGroup().broadcastFlat(() => {
            if (raw().size != other.raw().size) throw new IllegalArgumentException("the sources differ in size");
            RailUtils.map[T, S, U](raw(), other.raw(), target.raw(), f);
        });
        return target;
    }
}
