import x10.glb.GLB;

native def outside():Long;
def unused(log:x10.util.logging.Log) { val other = x10.util.logging.LogFactory.getLog("a"); other.anything(log).atAll += outside(); }
def grow[T](x:T, n:Long):Long = n == 0 ? 0 : 1 + grow(new Cell[T](x), n - 1);

val absent:x10.util.logging.Log = null;
assert args.size == 0 || outside() > 0;
if (args.size > 0) System.killHere();
assert grow(1, 3) == 3 && absent == null;
