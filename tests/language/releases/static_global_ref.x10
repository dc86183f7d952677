// READ AS: 2.2.2
public class Shared {
    static val total = GlobalRef(new Cell[Int](0));
    public static def main(Array[String]) {
        finish for (p in Place.places()) async at (p) {
            val ref = total;
            at (ref) atomic ref()() += 1;
        }
        assert total()() == Place.MAX_PLACES;
    }
}
