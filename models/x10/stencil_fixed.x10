// expect: verified well-typed
// expect: verified -D N=3 --reduce none
// expect: verified -D N=50
//
// An advance separates the reads from the writes.
val N = 2;
val a = new Rail[Long](N + 2, (i:Long) => i * i);
clocked finish for (i in 1..N) clocked async {
    val mean = (a(i - 1) + a(i + 1)) / 2;
    Clock.advanceAll();
    a(i) = mean;
    Clock.advanceAll();
}
