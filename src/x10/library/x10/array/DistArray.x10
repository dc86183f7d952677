package x10.array;

import x10.util.RailUtils;

/** A zero-based view of a distributed array of x10.regionarray. */
public abstract class DistArray[T](size:Long) implements Iterable[Point] {
    val parts:x10.regionarray.DistArray[T];

    def this(dist:x10.regionarray.Dist, initializer:(Point)=>T) {
        property(dist.region.size());
        parts = x10.regionarray.DistArray.generateFlat[T](dist, initializer);
    }

    /** The zero-based region with these sizes. */
    static def extent(sizes:Rail[Long]):x10.regionarray.Region {
        for (size in sizes) {
            if (size < 0) throw new NegativeArraySizeException();
        }
        return x10.regionarray.RectRegion.of(sizes.size, (axis:Long) => 0..(sizes(axis) - 1));
    }

    public abstract def globalIndices():IterationSpace;
    public abstract def localIndices():IterationSpace;

    public property rank():Long = parts.rank();
    public def raw():Rail[T] = parts.raw();
    public def placeGroup():PlaceGroup = parts.dist.places();
    public def iterator():Iterator[Point] = parts.iterator();
    public def place(point:Point):Place = parts.dist.contains(point) ? parts.dist(point) : Place.INVALID_PLACE;
    public def getPatch(space:IterationSpace):Rail[T] = parts.getPatch(space.region()).raw();

    public operator this(point:Point):T {
        if (!parts.dist.contains(point)) throw new ArrayIndexOutOfBoundsException(point + " not contained in array");
        return parts(point);
    }

    public operator this(point:Point)=(value:T):T = parts(point) = value;

    public def reduce(f:(T, T)=>T, unit:T):T = parts.reduce[T](f, f, unit);
    public def reduce[U](local:(U, T)=>U, global:(U, U)=>U, unit:U):U = parts.reduce[U](local, global, unit);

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
