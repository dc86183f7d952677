// expect: violation data-race well-typed
//
// A script. A cell is written in the same phase in which its neighbour reads it.
val N = 2;
val a = new Rail[Long](N + 2, (i:Long) => i * i);
clocked finish for (i in 1..N) clocked async {
    val mean = (a(i - 1) + a(i + 1)) / 2;
    a(i) = mean;
    Clock.advanceAll();
}
