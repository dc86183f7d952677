import x10.glb.GLB;
import x10.util.*;

native def outside():Long;
def unused(date:Date) { val topology = PlaceTopology.getTopology(); topology.anything(date).atAll += outside(); }
def grow[T](x:T, n:Long):Long = n == 0 ? 0 : 1 + grow(new Cell[T](x), n - 1);

val absent:Date = null;
assert args.size == 0 || outside() > 0;
if (args.size > 0) System.killHere();
assert grow(1, 3) == 3 && absent == null;
