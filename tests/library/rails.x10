import x10.util.RailUtils;

val squares = new Rail[Long](12, (i:Long) => i * i);
Expect.text(squares, "[0,1,4,9,16,25,36,49,64,81...(omitted 2 elements)]");
val r = [1, 2, 3, 4];
Rail.copy(r, 0, r, 1, 3);
Expect.text(r, "[1,1,2,3]");
Rail.copy(r, 1, r, 0, 3);
r.clear(3, 1);
Expect.text(new Rail[Long](r), "[1,2,3,0]");
Expect.failure[ArrayIndexOutOfBoundsException](() => { Rail.copy(r, 2, r, 0, 3); });
Expect.failure[NegativeArraySizeException](() => { new Rail[Long](-1); });

val mixed = [5, 3, 9, 3, 1, 7, 5];
RailUtils.sort(mixed);
Expect.text(mixed, "[1,3,3,5,5,7,9]");
assert RailUtils.binarySearch(mixed, 7) == 5 && RailUtils.binarySearch(mixed, 8) == -7;
Expect.text(RailUtils.scan(r, (a:Long, b:Long) => a + b, 0), "[1,3,6,6]");
Expect.text(RailUtils.scanExclusive(r, (a:Long, b:Long) => a + b, 0), "[0,1,3,6]");

Expect.text((1..10).split(3), "[1..4,5..7,8..10]");
Expect.text((1n..2n).split(2n), "[1..1,2..2]");
Expect.items[Long](r.range(), "0 1 2 3");
Expect.text(2 * Point.make(1, 2) - Point.make([1n, 1n]), "[1,3]");
assert Point.make(1, 2) < Point.make(1, 3) && Point.make(1, 2).equals(Point.make([1, 2]));
assert Point.make(1, 2).hashCode() == 19n;
Expect.text(Point.make(5, (i:Long) => i) * Point.make([1, 1, 1, 2, 3]), "[0,1,2,6,12]");
Expect.failure[FailedDynamicCheckException](() => { Point.make(1) + Point.make(1, 2); });
assert (1..2).equals(1..2) && !(1n..2n).equals(1..2) && CUDAConstantRail[Long](r)(1) == 2;

val far = at (Place(1)) GlobalRail([12]);
GlobalRail.remoteAdd(far, 0, 2);
GlobalRail.remoteAnd(far, 0, 7);
GlobalRail.remoteOr(far, 0, 3);
GlobalRail.remoteXor(far, 0, 9);
GlobalRail.flushRemoteOps();
assert (at (far.home) far(0)) == 14;
