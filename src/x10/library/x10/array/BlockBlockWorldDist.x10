package x10.array;

import x10.regionarray.BlockBlockDist;
import x10.regionarray.Region;

@Before("2.1.2") @Uncopied
public final class BlockBlockWorldDist extends BlockBlockDist {
    public def this(region:Region, axis0:Long, axis1:Long) { super(region, axis0, axis1); }
}
