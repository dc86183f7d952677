import x10.util.IndexedMemoryChunk;
import x10.util.RemoteIndexedMemoryChunk;

/** Even points are at the first place and odd ones at the second. */
class Alternating extends Dist {
    def this() { super(0..1); }

    public def places() = PlaceGroup.WORLD;
    public def numPlaces():Int = 2;
    public def regions():Sequence[Region] = [get(Place(0)), get(Place(1))].sequence();
    public def get(place:Place):Region = place.id..place.id;
    public operator this(point:Point):Place = Place(point(0) % 2);
    public def offset(point:Point):Int = 2;
    public def maxOffset():Int = 2;
    public def restriction(filter:Region):Dist = this;
    public def restriction(place:Place):Dist = get(place) -> place;
}

val add = (a:Int, b:Int) => a + b;
val own = DistArray.make[Int](new Alternating(), (p:Point) => p(0) + 1);
assert own(0) == 1 && own.raw()(2) == 1 && own.reduce(add, 0) == 3;

val square:Region = [1..2, 1..2];
assert square.equals((1..2) * (0..1).translate(1)) && (0..4).zeroBased && Region.makeFull(1).max(0) == Int.MAX_VALUE;
Expect.text(Region.makeRectangular([1, 2], [3, 4]), "[1..3,2..4]");
Expect.failure[UnboundedRegionException](() => { ((0..65536) * (0..65536)).size(); });
Expect.failure[UnsupportedOperationException](() => { Dist.makeCyclic(square, 0); });
Expect.failure[IllegalArgumentException](() => { new SparsePlaceGroup([Place(1), Place(0)].sequence()); });

val blocks = Dist.makeBlock(square);
val spread = DistArray.make[Int](new PeriodicDist(blocks), (p:Point) => p(1));
assert spread(3, 0) == 2 && spread.dist(0, 0) == Place(1);
assert blocks.offset(1, 2) == 1 && blocks.regions()(1).min(0) == 2;
Expect.failure[BadPlaceException](() => { spread(4, 1); });
Expect.failure[ArrayIndexOutOfBoundsException](() => { DistArray.make[Int](blocks)(3, 0); });

val array = new Array[Int](3, (i:Int) => i);
val chunk:IndexedMemoryChunk[Int] = array.raw();
chunk(0) = 9;
Expect.text(chunk + " " + chunk.length() + " " + array.sequence()(0), "IndexedMemoryChunk(9,1,2) 3 9");
assert new Array[Int](1..2, chunk)(2) == 1 && (at (Place(1)) { chunk(0) = 0; chunk(0) }) == 0 && array(0) == 9;
Expect.failure[IllegalArgumentException](() => { Array.copy(array, new Array[Int](4)); });
Expect.failure[IllegalArgumentException](() => { Array.copy(array, 2, array, 0, 2); });

val far = at (Place(1)) RemoteIndexedMemoryChunk.wrap(IndexedMemoryChunk.allocateZeroed[Int](3));
finish IndexedMemoryChunk.asyncCopy(chunk, 0, far, 1, 2);
finish Array.asyncCopy(new RemoteArray[Int](0..2, far), array);
Expect.text(array, "[0,9,1]");
