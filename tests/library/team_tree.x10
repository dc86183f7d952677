// For four places. Place 0 has the children 1 and 2, and place 2 has the child 3.
import x10.util.Team;

finish for (place in Place.places()) at (place) async {
    // In the order of the places, the sum would be 0.5.
    assert Team.WORLD.allreduce([1.0e16, 1.0, -1.0e16, 0.5](here.id), Team.ADD) == 0.0;
    val all = new Rail[Long](5);
    for (root in [Place(0), Place(2)]) {
        Team.WORLD.gather(root, [here.id + 1], 0, all, 1, 1);
        if (here == root) Expect.text(all, "[0,1,2,3,4]");
        Team.WORLD.scatter(root, all, 1, all, 0, 1);
        assert all(0) == here.id + 1;
        all(0) = 0;
    }
}
