// READ AS: 2.3.1
public class Groups {
    static class Squares implements Sequence[Int] {
        public property size():Int = 3;
        public operator this(i:Int):Int = i * i;
        public def iterator():Iterator[Int] = [0, 1, 4].values().iterator();
    }
    static class First extends PlaceGroup {
        public operator this(i:Int):Place = Place.place(i);
        public def numPlaces() = 1;
        public def contains(id:Int) = id == 0;
        public def indexOf(id:Int) = contains(id) ? 0 : -1;
        public def iterator() = [here].values().iterator();
    }
    public static def main(Array[String]) {
        val squares:Sequence[Int] = new Squares();
        val group:PlaceGroup = new First();
        assert squares(2) == 4 && squares.size() == 3 && group(0) == here && group.next(here) == here;
    }
}
