import x10.compiler.Foreach;
import x10.util.foreach.*;

val hits = new Rail[Long](4);
val add = (a:Long, b:Long) => a + b;
Sequential.for (i:Long in 0..3) { hits(i)++; }
Basic.for (i:Long in 0..3) { hits(i)++; }
Block.for (i:Long in 0..3) { hits(i)++; }
Cyclic.for (i:Long in 0..3) { hits(i)++; }
Bisect.for (i:Long in 0..3) { hits(i)++; }
Block.for (i:Long, j:Long in (0..1) * (0..1)) { hits(2 * i + j)++; }
Foreach.block(0, 3, (min:Long, max:Long) => { for (i in min..max) hits(i)++; });
Expect.text(hits, "[7,7,7,7]");

val sum = new Block.Reducer[Long](add, 0);
Expect.failure[ReduceNotReady](() => { sum.value(); });
sum.for (i:Long in 1..5) { i }
assert sum.value() == 15;
assert Foreach.blockReduce((1..2) * (1..3), (i:Long, j:Long) => i * j, add, 0) == 18;
assert Foreach.cyclicReduce(1, 5, (i:Long) => i, add, 0) == 15
    && Foreach.bisectReduce(1, 3, (i:Long) => i, add, 0) == 6;
