import x10.util.IndexedMemoryChunk;

val rail = Rail.make[Int](3, (i:Int) => i * i);
val frozen:ValRail[Int](3) = ValRail.make[Int](rail);
rail.reset(7);
Expect.items[Int](Rail.make[Int](2, 1, rail), "7 7");
Expect.text(frozen, "[0, 1, 4]");
assert rail.length == 3 && frozen.equals(ValRail.make[Int](3, (i:Int) => i * i));

val near = IndexedMemoryChunk.allocate[Int](2, true);
val far = at (Place(1)) IndexedMemoryChunk.allocate[Int](2, true);
near(0) = 5;
finish near.asyncCopyTo(0, Place(1), far, 1, 1);
finish near.asyncCopyFrom(1, Place(1), far, 1, 1);
assert near(1) == 5;

// Distributed arrays were laid out over a bounding box, so any region would do.
val add = (a:Int, b:Int) => a + b;
val triangle = DistArray.make[Int](Dist.makeBlock(Region.makeLowerTriangular(3)), (p:Point) => p(0));
assert triangle.reduce(add, 1) == 11 && triangle.map((0..1) * (0..1), (x:Int) => -x).reduce(add, 0) == -2;
Expect.failure[ArrayIndexOutOfBoundsException](() => { triangle(0, 1); });
Expect.failure[BadPlaceException](() => { triangle.get(Point.make(2, 0)); });
assert Dist.makeUnique().unique && ((0..3) -> Place(1)).onePlace == Place(1) && !triangle.constant;

val scanner = Region.makeLowerTriangular(3).scanners().next();
scanner.set(0, 1);
assert scanner.min(1) == 0 && scanner.max(1) == 1 && (2..5).scanners().next().max(0) == 5;

val builder = new PolyMatBuilder(2), x = PolyMatBuilder.X(0), y = PolyMatBuilder.X(1);
builder.add(x, PolyMatBuilder.GE, 0);
builder.add(x, PolyMatBuilder.GE, -1);
builder.add(y - x, PolyMatBuilder.GE, 0);
builder.add(y, PolyMatBuilder.LE, 1);
val faces = builder.toSortedPolyMat(false);
Expect.text(faces.rows + " " + faces.simplifyAll(), "4 (x0>=0 && x1<=1 && x0-x1<=0)");
Expect.items[Point](PolyRegion.make(faces), "[0,0] [0,1] [1,1]");
val matrix = new MatBuilder(3);
matrix.setDiagonal(0, 1, 2, (k:Int) => k + 1);
assert matrix(1, 2) == 2 && matrix(1, 1) == 0;

val swapped = new BaseDist(0..3, [Place(1), Place(0)], [0..0, 1..3]);
assert swapped(0) == Place(1) && DistArray.make[Int](swapped, (Point) => here.id).reduce(add, 0) == 1;
