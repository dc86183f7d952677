import x10.regionarray.*;

/** The first half goes to the last place. Each copy remembers the part of its own place. */
class Reversed extends Dist {
    transient var mine:Region;

    def this() { super(Region.make(0, 3)); }

    public def places() = Place.places();
    public def numPlaces() = 2;
    public def regions():Iterable[Region] = [get(Place(0)), get(Place(1))];
    public operator this(point:Point):Place = Place(1 - point(0) / 2);
    public def restriction(filter:Region):Dist { throw new IllegalOperationException(); }
    public def restriction(place:Place):Dist = get(place) -> place;

    public def get(place:Place):Region {
        if (place != here) return Region.make(2 - 2 * place.id, 3 - 2 * place.id);
        if (mine == null) mine = Region.make(2 - 2 * here.id, 3 - 2 * here.id);
        return mine;
    }
}

/** 0, 2 and 4. */
class Evens extends Region {
    def this() { super(1, false, false); }

    public def size() = 3;
    public def isEmpty() = false;
    public def isConvex() = false;
    public def contains(point:Point) = point(0) % 2 == 0 && boundingBox().contains(point);
    public def contains(that:Region) = that.isEmpty();
    public def indexOf(point:Point) = contains(point) ? point(0) / 2 : -1;
    public def iterator() = [Point.make(0), Point.make(2), Point.make(4)].iterator();
    public def min() = (Long) => 0;
    public def max() = (Long) => 4;
    protected def computeBoundingBox():Region = Region.make(0, 4);
    public def intersection(that:Region):Region = this;
    public def product(that:Region):Region = this;
    public def translate(by:Point):Region = this;
    public def projection(axis:Long):Region = this;
    public def eliminate(axis:Long):Region = Region.makeUnit();
}

val add = (a:Long, b:Long) => a + b;
val reversed = new Reversed();
Expect.text(reversed, "Dist([2..3]->0,[0..1]->1)");
val owners = DistArray.make[Long](reversed, (Point) => here.id);
finish ateach (p in owners) owners(p) += 10 * p(0);
assert owners(3) == 30 && (at (Place(1)) owners(1)) == 11 && owners.reduce(add, 0) == 62;
Expect.failure[BadPlaceException](() => { owners(0) = 1; });

val evens = new Array[Long](new Evens(), (p:Point) => p(0));
Expect.items[Long](evens.values(), "0 2 4");
Expect.failure[ArrayIndexOutOfBoundsException](() => { evens(1); });
Expect.text(DistArray.make[Long](new Evens() -> here, (p:Point) => p(0)).raw(), "[0,2,4]");
