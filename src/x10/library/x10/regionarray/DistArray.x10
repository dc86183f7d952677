package x10.regionarray;

public final class DistArray[T](dist:Dist) implements (Point)=>T, Iterable[Point] {
    /** Null at a place outside the distribution. A restriction shares these with its source. */
    private val portions:PlaceLocalHandle[Array[T]];

    private def this(dist:Dist, portions:PlaceLocalHandle[Array[T]]) {
        property(dist);
        this.portions = portions;
    }

    def this(dist:Dist) {
        this(dist, PlaceLocalHandle.make[Array[T]](dist.places(), () => new Array[T](dist.get(here))));
    }

    public static def make[T](dist:Dist):DistArray[T] = new DistArray[T](dist);
    public static def make[T](dist:Dist, value:T):DistArray[T] = generate[T](dist, (Point) => value);
    public static def make[T](dist:Dist, initializer:(Point)=>T):DistArray[T] = generate[T](dist, initializer);

    static def generate[T](dist:Dist, initializer:(Point)=>T):DistArray[T] =
        new DistArray[T](dist, PlaceLocalHandle.make[Array[T]](dist.places(), () => build[T](dist, initializer)));

    static def generateFlat[T](dist:Dist, initializer:(Point)=>T):DistArray[T] =
        new DistArray[T](dist, PlaceLocalHandle.makeFlat[Array[T]](dist.places(), () => build[T](dist, initializer)));

    private static def build[T](dist:Dist, initializer:(Point)=>T):Array[T] {
        val array = new Array[T](dist.get(here));
        for (point in array.region) array(point) = initializer(point);
        return array;
    }

    public property region():Region = dist.region;
    public property rank():Long = dist.rank();
    public def getDist():Dist = dist;
    public def iterator():Iterator[Point] = dist.iterator();
    public def toString():String = "DistArray(" + dist + ")";
    private def portion():Array[T] = portions() == null ? new Array[T](Region.makeEmpty(rank())) : portions();
    public def localRegion():Region = portion().region;
    public def raw():Rail[T] = portion().raw();

    public def getLocalPortion():Array[T] {
        if (!localRegion().rect) throw new UnsupportedOperationException("the local portion is not rectangular");
        return portion();
    }

    public operator this(point:Point):T {
        if (!localRegion().contains(point)) throw elsewhere(point);
        return portions()(point);
    }

    public operator this(point:Point)=(value:T):T {
        if (dist(point) != here) throw elsewhere(point);
        return portions()(point) = value;
    }

    private static def elsewhere(point:Point):Exception =
        new BadPlaceException("point " + point + " not defined at " + here);

    public operator this(i:Long):T = this(Point.make(i));
    public operator this(i:Long, j:Long):T = this(Point.make(i, j));
    public operator this(i:Long, j:Long, k:Long):T = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long, l:Long):T = this(Point.make(i, j, k, l));
    public operator this(i:Long)=(value:T):T = this(Point.make(i)) = value;
    public operator this(i:Long, j:Long)=(value:T):T = this(Point.make(i, j)) = value;
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = this(Point.make(i, j, k)) = value;
    public operator this(i:Long, j:Long, k:Long, l:Long)=(value:T):T = this(Point.make(i, j, k, l)) = value;

    public def restriction(part:Dist):DistArray[T] {
        val share = () => {
            if (portions() == null) throw new NullPointerException("the array has no portion at " + here);
            return portions();
        };
        return new DistArray[T](part, PlaceLocalHandle.make[Array[T]](part.places(), share));
    }
    public def restriction(filter:Region):DistArray[T] = restriction(dist.restriction(filter));
    public def restriction(place:Place):DistArray[T] = restriction(dist.restriction(place));
    public operator this | (filter:Region):DistArray[T] = restriction(filter);
    public operator this | (place:Place):DistArray[T] = restriction(place);

    public def getPatch(part:Region):Array[T] {
        val patch = new Array[T](part);
        patch.copy(portion(), part);
        return patch;
    }

    /** Runs `body` at each place on its points within `filter`. */
    private def visit(filter:Region, body:(Point)=>void):void {
        finish for (place in dist.places()) at (place) async {
            for (point in dist.get(here).intersection(filter)) body(point);
        }
    }

    public def fill(value:T):void { visit(region(), (point:Point) => { this(point) = value; }); }

    public def map[U](f:(T)=>U):DistArray[U] = DistArray.generate[U](dist, (point:Point) => f(this(point)));
    public def map[U](target:DistArray[U], f:(T)=>U):DistArray[U] = map[U](target, region(), f);

    public def map[U](target:DistArray[U], filter:Region, f:(T)=>U):DistArray[U] {
        visit(filter, (point:Point) => { target(point) = f(this(point)); });
        return target;
    }

    public def map[S, U](other:DistArray[U], f:(T, U)=>S):DistArray[S] =
        DistArray.generate[S](dist, (point:Point) => f(this(point), other(point)));
    public def map[S, U](target:DistArray[S], other:DistArray[U], f:(T, U)=>S):DistArray[S] =
        map[S, U](target, other, region(), f);

    public def map[S, U](target:DistArray[S], other:DistArray[U], filter:Region, f:(T, U)=>S):DistArray[S] {
        visit(filter, (point:Point) => { target(point) = f(this(point), other(point)); });
        return target;
    }

    public def reduce(f:(T, T)=>T, unit:T):T = reduce[T](f, f, unit);

    public def reduce[U](local:(U, T)=>U, global:(U, U)=>U, unit:U):U {
        return finish (new Combiner[U](global, unit)) {
            for (place in dist.places()) at (place) async {
                var total:U = unit;
                for (point in dist.get(here)) total = local(total, this(point));
                offer total;
            }
        };
    }

    private static final class Combiner[U] implements Reducible[U] {
        private val combine:(U, U)=>U;
        private val unit:U;

        def this(combine:(U, U)=>U, unit:U) {
            this.combine = combine;
            this.unit = unit;
        }

        public def zero():U = unit;
        public operator this(a:U, b:U):U = combine(a, b);
    }
}

public type DistArray[T](rank:Long) = DistArray[T]{self.rank == rank};
public type DistArray[T](dist:Dist) = DistArray[T]{self.dist == dist};
public type DistArray[T](region:Region) = DistArray[T]{self.region == region};
