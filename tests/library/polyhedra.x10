import x10.regionarray.*;

// x + y <= 3, and 2y >= x.
val wedge = Region.make(0..9, 0..9) && Region.makeHalfspace(Point.make(1, 1), -3)
    && Region.makeHalfspace(Point.make(1, -2), 0);
Expect.text(wedge, "(x0>=0 && x0-2*x1 <=0 && x0+x1<=3)");
Expect.items[Point](wedge, "[0,0] [0,1] [0,2] [0,3] [1,1] [1,2] [2,1]");
assert wedge.size() == 7 && !wedge.rect && wedge.contains(2, 1) && !wedge.contains(2, 2);
Expect.text(wedge.boundingBox() + " " + wedge.projection(1), "[0..2,0..3] [0..3]");
Expect.items[Point](wedge + Point.make(1, -1) && Region.make(2..9, -9..9), "[2,0] [2,1] [3,0]");
assert (wedge && Region.makeHalfspace(Point.make(-1, -1), 4)).isEmpty();
assert (Region.make(0, 1) * Region.makeLowerTriangular(2)).size() == 6;
Expect.items[Point](Region.makeUpperTriangular(1, 5, 2), "[1,5] [1,6] [2,6]");

val square = Region.makeRectangularPoly([0, 0], [1, 2]);
Expect.text(square, "(x0>=0 && x1>=0 && x1<=2 && x0<=1)");
assert square.rect && square.zeroBased && square.equals(Region.make(0..1, 0..2));

val half = Region.makeHalfspace(Point.make(1, 0), 0);
Expect.failure[UnboundedRegionException](() => { half.iterator(); });
Expect.failure[UnboundedRegionException](() => { half.min(0); });

// What X10 does not implement, or only roughly.
Expect.failure[UnsupportedOperationException](() => { wedge.indexOf(0, 0); });
Expect.failure[UnsupportedOperationException](() => { wedge * Region.make(0, 1); });
Expect.failure[MultipleExceptions](() => { DistArray.make[Long](wedge -> here, (Point) => 1); });
assert Region.makeUpperTriangular(3).equals(Region.makeLowerTriangular(3));
Expect.text(Region.makeUpperTriangular(3).eliminate(0), "(x1>=0 && x1<=2)");

val array = new Array[Long](wedge, 1);
assert array.reduce((a:Long, b:Long) => a + b, 0) == 7 && array.raw().size == 12 && array.raw()(4) == 0;
Expect.failure[ArrayIndexOutOfBoundsException](() => { array(1, 0); });
Expect.items[Point](Dist.makeBlock(wedge)(Place(1)), "[2,1]");
