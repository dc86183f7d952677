// expect: verified well-typed
// expect: verified --places 3
//
// The additions at the first place are atomic.
public class remote_sum_fixed {
    public static def main(args:Rail[String]) {
        val total = GlobalRef[Cell[Long]](new Cell[Long](0));
        finish for (p in Place.places()) at (p) async {
            val share = here.id + 1;
            at (total.home) atomic total().value += share;
        }
        val n = Place.numPlaces();
        assert total().value == n * (n + 1) / 2;
    }
}
