import x10.array.*;

val line = new Array_1[Long](3, (i:Long) => i + 1);
assert line.reduce((a:Long, b:Long) => a + b, 0) == 6 && line(Point.make(2)) == 3;
val grid = new Array_2[Long](2, 3, (i:Long, j:Long) => 10 * i + j);
val other = grid.map(new Array_2[Long](2, 3, 7), (x:Long) => -x);
Array.swap(grid, other);
Expect.text(other, "[0, 1, 2; 10, 11, 12; ]");
assert grid(1, 2) == -12 && grid.numElems_2 == 3 && grid.rank == 2;
Expect.failure[ArrayIndexOutOfBoundsException](() => { grid(0, 3); });
Expect.failure[NegativeArraySizeException](() => { new Array_2[Long](-1, -1); });
assert new Array_3[Long](2, 3, 4, (i:Long, j:Long, k:Long) => i + j + k).raw()(23) == 6;
assert new Array_4[Long](1, 2, 1, 2, 5)(0, 1, 0, 1) == 5;

Expect.items[Point]((0..1) * (5..6), "[0,5] [0,6] [1,5] [1,6]");
Expect.text(BlockingUtils.partitionBlockBlock((0..4) * (0..3), 3), "[[0..4,0..1],[0..2,2..3],[3..4,2..3]]");
assert BlockingUtils.mapIndexToBlockPartition(0, 9, 3, 4) == 1;

val blocks = new DistArray_Block_1[Long](5, (i:Long) => i * here.id);
assert blocks.place(3) == Place(1) && blocks.reduce((a:Long, b:Long) => a + b, 0) == 7;
Expect.failure[BadPlaceException](() => { blocks(3); });
Expect.failure[ArrayIndexOutOfBoundsException](() => { blocks(5); });
val tiles = new DistArray_BlockBlock_2[Long](4, 2);
at (Place(1)) tiles(3, 1) = 8;
Expect.text(at (Place(1)) tiles.localIndices() + " " + tiles.raw(), "[2..3,0..1] [0,0,0,8]");
assert new DistArray_Block_2[Long](2, 2).localIndices().size() == 2
    && new DistArray_Block_3[Long](2, 1, 1)(0, 0, 0) == 0;
val unique = new DistArray_Unique[Long](() => here.id + 1);
assert (at (Place(1)) unique(1)) == 2;

Expect.failure[UnsupportedOperationException](() => { unique.getPatch(0..0); });
Expect.failure[FailedDynamicCheckException](() => { line.map(new Array_1[Long](4), (x:Long) => x); });
val flat = tiles.map(new DistArray_Block_1[Long](8), (x:Long) => x + 1);
assert (at (Place(1)) flat(Point.make(7))) == 9;
Expect.failure[MultipleExceptions](() => { blocks.map(flat, flat, (x:Long, y:Long) => x + y); });

Expect.text(new Array_3[Long](2, 2, 1, 7), "[7; 7;; 7; 7;; ]");
Expect.text(new Array_4[Long](1, 2, 1, 2, 7).toString(2), "[7, 7;; ; 7...(omitted 2 elements)]");
assert BlockingUtils.mapIndexToBlockBlockPartition((0..4) * (0..3), 3, 3, 2) == 2 && tiles.place(4, 0) == Place(-1);
Expect.text(at (Place(1)) tiles.getPatch((3..3) * (0..1)), "[0,8]");
Expect.failure[ArrayIndexOutOfBoundsException](() => { tiles.getPatch((1..2) * (0..1)); });
val slabs = new DistArray_BlockBlock_3[Long](2, 1, 2, (i:Long, j:Long, k:Long) => 10 * i + k);
assert slabs.place(1, 0, 1) == Place(1) && (at (Place(1)) slabs(1, 0, 1)) == 11;
val far = new DistArray_Block_2[Long](2, 2, new SparsePlaceGroup(Place(1)));
assert far.localIndices().isEmpty() && far.raw().size == 0 && (at (Place(1)) far.raw().size) == 4;
