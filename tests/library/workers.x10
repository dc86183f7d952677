import x10.util.*;
import x10.xrx.Runtime;

val storage = new WorkerLocalStorage[String, Long]();
val sums = new WorkerLocalHandle[Cell[Long]](() => new Cell[Long](0));
val byWorker = new Rail[Long](Runtime.NTHREADS);
finish for (i in 1..2) async {
    storage.put("mine", i);
    sums().value += storage.getOrThrow("mine");
    byWorker(Runtime.workerId()) += i;
}
assert sums.reduceLocal((a:Cell[Long], b:Cell[Long]) => new Cell[Long](a() + b()))() == 3;
assert byWorker(0) + byWorker(1) == 3 && (at (Place(1)) storage.getOrElse("mine", 9)) == 9;
sums.applyLocal((sum:Cell[Long]) => { sum.value = 1; });
assert sums.reduceLocal(new Cell[Long](5), (a:Cell[Long], b:Cell[Long]) => new Cell[Long](a() + b()))() == 7;
sums.initLocal(() => new Cell[Long](4));
assert sums()() == 4;
finish for (1..5) async Console.OUT.println("worker " + Runtime.workerId());

assert Runtime.evalAt[Long](Place(1), () => Runtime.hereLong(), null) == 1;
Runtime.runFinish(() => { Runtime.runAsync(() => { byWorker(0) = 8; }); });
val clock = Clock.make();
Runtime.runAsync(Place(1), [clock], () => { assert clock.registered() && here.id == 1; });
clock.drop();
assert byWorker(0) == 8 && PlaceTopology.getTopology().numPrimaryPlaces() == 2;
assert CUDAUtilities.makeGlobalRail[Long](Place(1), 3, 7).home() == Place(1);
