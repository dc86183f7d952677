import x10.regionarray.*;

val square = Region.make(1..3, 1..3);
assert square.size() == 9 && square.contains(3, 1) && !square.contains(0, 1) && square.indexOf(2, 3) == 5;
Expect.text((square + Point.make(1, 0)) && square, "[2..3,1..3]");
assert (Region.make(1, 3) * Region.make(1n..3n)).equals(square) && square.disjoint(square - Point.make(3, 0));
Expect.items[Point](Region.makeUpperTriangular(3) && square, "[1,1] [1,2] [2,2]");
assert Region.makeBanded(4, 2, 2).size() == 10 && Region.make(0, 4).rail && square.eliminate(0).rank == 1;
Expect.failure[UnboundedRegionException](() => { Region.makeFull(1).size(); });

val add = (a:Long, b:Long) => a + b;
val array = new Array[Long](square, ([i, j]:Point) => i * j);
array(1, 1) += 10;
assert array.reduce(add, 0) == 46 && array.map((x:Long) => -x)(3, 2) == -6;
Expect.failure[ArrayIndexOutOfBoundsException](() => { array(0, 1); });
Expect.text(new Array[Long](3, 2).scan(add, 0), "[2,4,6]");
Expect.items[Long](new Array[Long](Region.makeLowerTriangular(2), (p:Point) => p(0) + p(1)).values(), "0 1 2");

val dist = Dist.makeBlock(square);
Expect.text(dist, "Dist([1..2,1..3]->0,[3..3,1..3]->1)");
assert dist(3, 1) == Place(1) && (dist | here).region.size() == 6
    && (square -> here).isSubdistribution(Dist.make(square));
val spread = DistArray.make[Long](dist, (p:Point) => here.id);
finish ateach (p in Dist.makeUnique()) for (q in dist | here) spread(q)++;
assert spread.reduce(add, 0) == 12 && spread.map(spread, add).reduce(add, 0) == 24
    && (spread | Place(1)).reduce(add, 0) == 6;
Expect.failure[BadPlaceException](() => { spread(3, 3); });
Expect.failure[UnsupportedOperationException](() => {
    DistArray.make[Long](Region.makeBanded(2) -> here).getLocalPortion();
});

val remote = at (Place(1)) new RemoteArray[Long](new Array[Long](3));
finish Array.asyncCopy(new Array[Long](3, 4), remote);
finish Array.asyncCopy(remote, Point.make(1), array, Point.make(3, 2), 2);
assert array(3, 2) == 4 && array(3, 3) == 4 && (at (remote.home) remote(0)) == 4;

val shifted = new Array[Long]([1, 2]).map(new Array[Long](Region.make(1, 2)), (x:Long) => x);
assert shifted(1) == 1 && shifted(2) == 2;
assert Dist.makeBlockBlock(Region.make(0..1, 0..1), 0, 1, new SparsePlaceGroup(here)).numPlaces() == 2;
val far = DistArray.make[Long](Dist.makeUnique()) | Place(1);
Expect.failure[BadPlaceException](() => { far(0); });
Expect.failure[IllegalOperationException](() => { atomic far.restriction(Place(1)); });
