// The root leaves `bcast` only when the others have their copies, so its next write races with nothing.
import x10.util.Team;

class Item { var value:Long; }

finish for (p in Place.places()) at (p) async {
    val item = new Item();
    val received = new Rail[Item](1);
    Team.WORLD.bcast[Item](Place(0), new Rail[Item](1, item), 0, received, 0, 1);
    assert received(0).value == 0 && (received(0) == item) == (here.id == 0);
    item.value = 1;
}
