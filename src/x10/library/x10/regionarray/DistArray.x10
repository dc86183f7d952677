package x10.regionarray;


public final class DistArray[T](dist:Dist) implements (Point)=>T, Iterable[Point], Ghostable {
    private val portions:Portions[T];

    private def this(dist:Dist) {
        property(dist);
        portions = new Portions[T](dist.region.rank);
    }

    public static def make[T](dist:Dist):DistArray[T] = make[T](dist, 0, false);
    public static def make[T](dist:Dist, value:T):DistArray[T] = make[T](dist, value, 0, false);
    public static def make[T](dist:Dist, initializer:(Point)=>T):DistArray[T] =
        generate[T](dist, initializer, 0, false);

    public static def make[T](dist:Dist, ghostWidth:Long, periodic:Boolean):DistArray[T] =
        new DistArray[T](dist).atEachPlace((array:DistArray[T]) => { array.allocate(ghostWidth, periodic); });

    public static def make[T](dist:Dist, value:T, ghostWidth:Long, periodic:Boolean):DistArray[T] {
        @Before("2.5.2") return generate[T](dist, (Point) => value, 0, false);
        return new DistArray[T](dist).atEachPlace((array:DistArray[T]) => {
            array.allocate(ghostWidth, periodic).fill(value);
        });
    }

    public static def make[T](dist:Dist, initializer:(Point)=>T, ghostWidth:Long, periodic:Boolean):DistArray[T] =
        generate[T](dist, initializer, ghostWidth, periodic);

    private static def generate[T](dist:Dist, initializer:(Point)=>T, ghostWidth:Long, periodic:Boolean):DistArray[T] =
        new DistArray[T](dist).atEachPlace((array:DistArray[T]) => {
            val elements = array.allocate(ghostWidth, periodic);
            for (point in array.dist.get(here)) elements(array.position(point)) = initializer(point);
        });

    private def atEachPlace(body:(DistArray[T])=>void):DistArray[T] {
        finish for (place in dist.places()) at (place) async body(this);
        return this;
    }

    private def allocate(ghostWidth:Long, periodic:Boolean):Rail[T] {
        val hasGhosts = ghostWidth > 0 && (periodic || dist.numPlaces() != 1);
        val ghosts = hasGhosts ? dist.getLocalGhostManager(ghostWidth, periodic) : null;
        var local:Region = ghosts == null ? dist.get(here) : ghosts.getGhostRegion(here);
        @Before("2.1.2") if (!local.isEmpty()) local = local.boundingBox();
        return install(new Rail[T](capacity(local)), local, ghosts);
    }

    private def capacity(local:Region):Long {
        @Since("2.1.2") @Before("2.5.2") return dist.maxOffset() + 1;
        return local.size();
    }

    private def install(elements:Rail[T], local:Region, ghosts:GhostManager):Rail[T] {
        val isDirect = ghosts == null && dist instanceof GroupDist && (dist as GroupDist).isPacked()
            && dist.region instanceof RectRegion;
        portions.set(new Portion[T](elements, local, isDirect, ghosts));
        return elements;
    }

    public property region():Region = dist.region;
    public property rank():Long = dist.region.rank;
    @Before("2.1.2") public property rect():Boolean = dist.rect();
    @Before("2.1.2") public property zeroBased():Boolean = dist.zeroBased();
    @Before("2.1.2") public property rail():Boolean = dist.rail();
    @Before("2.1.2") public property unique():Boolean = dist.unique();
    @Before("2.1.2") public property constant():Boolean = dist.constant();
    @Before("2.1.2") public property onePlace():Place = dist.onePlace();

    public def getDist():Dist = dist;
    public def iterator():Iterator[Point] = dist.region.iterator();
    public def toString():String = "DistArray(" + dist + ")";
    public def localRegion():Region = portions().region;
    public def raw():Rail[T] = portions().elements;

    public def getLocalPortion():Array[T] {
        var local:Region = localRegion();
        @Before("2.5.2") local = dist.get(here);
        if (!local.rect) throw new UnsupportedOperationException("the local portion is not rectangular");
        return new Array[T](local, raw());
    }

    public operator this(i:Long):T {
        val portion = portions(), index = portion.direct.indexOf(i);
        return portion.elements(index >= 0 ? index : readable(Point.make(i)));
    }

    public operator this(i:Long)=(value:T):T {
        val portion = portions(), index = portion.direct.indexOf(i);
        return portion.elements(index >= 0 ? index : writable(Point.make(i))) = value;
    }

    public operator this(i:Long, j:Long):T {
        val portion = portions(), index = portion.direct.indexOf(i, j);
        return portion.elements(index >= 0 ? index : readable(Point.make(i, j)));
    }

    public operator this(i:Long, j:Long)=(value:T):T {
        val portion = portions(), index = portion.direct.indexOf(i, j);
        return portion.elements(index >= 0 ? index : writable(Point.make(i, j))) = value;
    }

    public operator this(point:Point):T {
        val portion = portions(), index = portion.direct.find(point);
        return portion.elements(index >= 0 ? index : readable(point));
    }

    public operator this(point:Point)=(value:T):T {
        val portion = portions(), index = portion.direct.find(point);
        return portion.elements(index >= 0 ? index : writable(point)) = value;
    }

    public operator this(i:Long, j:Long, k:Long):T = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long, l:Long):T = this(Point.make(i, j, k, l));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = this(Point.make(i, j, k)) = value;
    public operator this(i:Long, j:Long, k:Long, l:Long)=(value:T):T = this(Point.make(i, j, k, l)) = value;
    @Before("2.1.2") public def get(point:Point):T = this(point);

    /** Where this place keeps `point`. Between 2.1.2 and 2.5.1 the distribution decides, and checks. */
    private def position(point:Point):Long {
        val portion = portions(), index = portion.direct.find(point);
        if (index >= 0) return index;
        @Since("2.1.2") @Before("2.5.2") return dist.offset(point);
        return portion.region.indexOf(point);
    }

    private def readable(point:Point):Long {
        point.requireRank(rank());
        @Before("2.1.2") {
            if (!dist.contains(point)) Dist.raiseBoundsError(point);
            if (dist(point) != here) Dist.raisePlaceError(point);
        }
        val index = position(point);
        @Since("2.5.2") if (index < 0) Dist.raisePlaceError(point);
        return index;
    }

    private def writable(point:Point):Long {
        point.requireRank(rank());
        @Since("2.5.2") if (dist(point) != here) Dist.raisePlaceError(point);
        return readable(point);
    }

    private def wrapped(point:Point):Point =
        localRegion().contains(point) ? point : PeriodicBoundaryConditions.wrapPeriodic(point, localRegion(), region());
    public def getPeriodic(point:Point):T = this(wrapped(point));
    public def getPeriodic(i:Long, j:Long, k:Long):T = getPeriodic(Point.make(i, j, k));
    public def setPeriodic(point:Point, value:T):T = this(wrapped(point)) = value;

    /** It shares the elements of this array. */
    public def restriction(part:Dist):DistArray[T] = new DistArray[T](part).atEachPlace((view:DistArray[T]) => {
        @Since("2.4.0") portions.existing();
        view.portions.set(new Portion[T](raw(), localRegion(), false, null));
    });
    public def restriction(filter:Region):DistArray[T] = restriction(dist.restriction(filter));
    public def restriction(place:Place):DistArray[T] = restriction(dist.restriction(place));
    public operator this | (filter:Region):DistArray[T] = restriction(filter);
    public operator this | (place:Place):DistArray[T] = restriction(place);

    public def getPatch(part:Region):Array[T] {
        val own = dist.get(here);
        if (!own.rect) throw new UnsupportedOperationException("the local portion is not rectangular");
        if (!own.contains(part)) throw new ArrayIndexOutOfBoundsException(part + " not contained in " + own);
        return new Array[T](part, (point:Point) => this(point));
    }

    /** Runs `body` at each place on the positions of its points, only those in `filter` unless that is null. */
    private def visit(filter:Region, body:(Long)=>void):void {
        finish for (place in dist.places()) at (place) async {
            for (point in filter == null ? dist.get(here) : dist.get(here) && filter) body(position(point));
        }
    }

    public def fill(value:T):void { visit(null, (i:Long) => { raw()(i) = value; }); }

    /** A new array with the layout of this one. As in X10, the maps pair elements by position and not by point. */
    private def derive[U](element:(Long)=>U):DistArray[U] =
        new DistArray[U](dist).atEachPlace((result:DistArray[U]) => {
            val elements = new Rail[U](capacity(localRegion()));
            for (point in dist.get(here)) elements(position(point)) = element(position(point));
            result.install(elements, dist.get(here), null);
        });

    @Since("2.1.2") public def map[U](f:(T)=>U):DistArray[U] = derive[U]((i:Long) => f(raw()(i)));
    public def map[U](target:DistArray[U], f:(T)=>U):DistArray[U] = map[U](target, null as Region, f);

    public def map[U](target:DistArray[U], filter:Region, f:(T)=>U):DistArray[U] {
        visit(filter, (i:Long) => { target.raw()(i) = f(raw()(i)); });
        return target;
    }

    @Since("2.1.2")
    public def map[S, U](other:DistArray[U], f:(T, U)=>S):DistArray[S] =
        derive[S]((i:Long) => f(raw()(i), other.raw()(i)));
    public def map[S, U](target:DistArray[S], other:DistArray[U], f:(T, U)=>S):DistArray[S] =
        map[S, U](target, other, null as Region, f);

    public def map[S, U](target:DistArray[S], other:DistArray[U], filter:Region, f:(T, U)=>S):DistArray[S] {
        visit(filter, (i:Long) => { target.raw()(i) = f(raw()(i), other.raw()(i)); });
        return target;
    }

    @Before("2.1.2") public def map(f:(T)=>T):DistArray[T] = generate[T](dist, (p:Point) => f(this(p)), 0, false);
    @Before("2.1.2")
    public def map(filter:Region, f:(T)=>T):DistArray[T] =
        generate[T](dist | filter, (p:Point) => f(this(p)), 0, false);
    @Before("2.1.2")
    public def map(other:DistArray[T], f:(T, T)=>T):DistArray[T] =
        generate[T](dist, (p:Point) => f(this(p), other(p)), 0, false);
    @Before("2.1.2")
    public def map(other:DistArray[T], filter:Region, f:(T, T)=>T):DistArray[T] =
        generate[T](dist | filter, (p:Point) => f(this(p), other(p)), 0, false);
    @Before("2.1.2")
    public def scan(f:(T, T)=>T, unit:T):DistArray[T] {
        throw new UnsupportedOperationException("X10 has no such scan");
    }

    public def reduce(f:(T, T)=>T, unit:T):T = reduce[T](f, f, unit);

    @Since("2.2.0")
    public def reduce[U](local:(U, T)=>U, global:(U, U)=>U, unit:U):U =
        Portions.reduce[U](dist.places(), () => reduceHere[U](local, unit), global, unit);

    /** With no collecting finish, the places' results are combined in their order. */
    @Before("2.2.0")
    public def reduce[U](local:(U, T)=>U, global:(U, U)=>U, unit:U):U {
        var slots:Long = PlaceGroup.WORLD.numPlaces();
        @Before("2.1.2") slots = dist.numPlaces();
        val totals = new Rail[U](slots, unit);
        finish for (place in dist.places()) async totals(place.id) = at (place) reduceHere[U](local, unit);
        var total:U = totals(0);
        @Before("2.1.2") total = global(unit, total);
        for (id in 1..(slots - 1)) total = global(total, totals(id));
        return total;
    }

    private def reduceHere[U](f:(U, T)=>U, unit:U):U {
        val elements = raw();
        var total:U = unit;
        for (point in dist.get(here)) total = f(total, elements(position(point)));
        return total;
    }

    public def updateGhosts():void {
        if (portions.existing().ghosts == null) return;
        finish for (place in dist.places()) at (place) async {
            sendGhostsLocal();
            waitForGhostsLocal();
        }
    }

    public def sendGhostsLocal():void { if (portions.existing().ghosts != null) portions().ghosts.sendGhosts(this); }
    public def waitForGhostsLocal():void { if (portions.existing().ghosts != null) portions().ghosts.waitOnGhosts(); }

    /** The patch is read now, and written once `neighbour` has begun the same exchange. */
    public def putOverlap(overlap:Region, neighbour:Place, shift:Point, phase:Byte):void {
        if (overlap.isEmpty()) return;
        val sender = here, patch = new Array[T](overlap + shift, (point:Point) => raw()(position(point - shift)));
        at (neighbour) async {
            val ghosts = portions().ghosts;
            when (ghosts.currentPhase() == phase) { }
            getLocalPortion().copy(patch, patch.region);
            ghosts.setNeighborReceived(sender, -shift);
        }
    }
}

public type DistArray[T](rank:Long) = DistArray[T]{self.rank == rank};
public type DistArray[T](dist:Dist) = DistArray[T]{self.dist == dist};
public type DistArray[T](region:Region) = DistArray[T]{self.region == region};
public type DistArray[T](array:DistArray[T]) = DistArray[T]{self == array};
