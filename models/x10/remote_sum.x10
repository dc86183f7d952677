// expect: violation data-race well-typed
// expect: verified --places 1
//
// Each place adds to a total at the first place, without an atomic block.
public class remote_sum {
    public static def main(args:Rail[String]) {
        val total = GlobalRef[Cell[Long]](new Cell[Long](0));
        finish for (p in Place.places()) at (p) async {
            val share = here.id + 1;
            at (total.home) total().value += share;
        }
        val n = Place.numPlaces();
        assert total().value == n * (n + 1) / 2;
    }
}
