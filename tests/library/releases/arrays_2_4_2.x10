import x10.regionarray.*;

// Two faults that X10 has since mended.
assert new Array[Long]([1, 2, 3]).size == 2;
Expect.text(DistArray.make[Long](Region.make(0, 1) -> here, 5).raw(), "[5,5,0]");

val blocks = DistArray.make[Long](Dist.makeBlock(Region.make(0, 3)));
Expect.failure[ArrayIndexOutOfBoundsException](() => { blocks(4); });
Expect.failure[ArrayIndexOutOfBoundsException](() => { (blocks | Region.make(1, 2))(0); });
Expect.items[Region]((Dist.makeUnique(new SparsePlaceGroup(here)) | Region.make(0, 5)).regions(), "[0..0] empty(1)");
