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
Expect.failure[BadPlaceException](() => { spread(9, 9); });
Expect.failure[ArrayIndexOutOfBoundsException](() => { spread(9, 9) = 0; });
Expect.failure[FailedDynamicCheckException](() => { spread(1); });
(spread | Region.make(2..2, 1..2)).fill(7);
Expect.text(spread.raw() + " " + spread.getPatch(Region.make(2..2, 2..3)).raw(), "[1,1,1,7,7,1] [7,1]");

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

val wide = Region.make([0..1, 0..0, 2..3, 0..0, 5..6]);
Expect.items[Point](wide && Region.make([1..1, 0..9, 0..9, 0..9, 6..6]), "[1,0,2,0,6] [1,0,3,0,6]");
assert new Array[Long](wide, (p:Point) => p(0) + p(2) + p(4))(Point.make([1, 0, 3, 0, 5])) == 9;
assert wide.indexOf(Point.make([1, 0, 2, 0, 6])) == 5 && !wide.contains(Point.make([1, 0, 2, 0, 7]));
val cube = new Array[Long](Region.make(1..2, 1..2, 1..2), ([i, j, k]:Point) => 100 * i + 10 * j + k);
assert cube(2, 1, 2) == 212 && cube.raw()(5) == 212;
Expect.failure[ArrayIndexOutOfBoundsException](() => { cube(1, 3, 1); });
Expect.failure[FailedDynamicCheckException](() => { cube(1, 1); });
Expect.failure[IllegalOperationException](() => { square.contains(Region.makeEmpty(2)); });
Expect.text(Region.makeFull(1) * Region.makeFull(2), "full(3)");
Expect.text(Dist.makeBlockBlock(Region.make(0..0, 1..5)), "Dist([0..0,1..3]->0,[0..0,4..5]->1)");
Expect.text(Dist.makeUnique(new SparsePlaceGroup([Place(1), Place(0)])), "Dist([0..0]->1,[1..1]->0)");
