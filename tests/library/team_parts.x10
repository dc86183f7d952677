import x10.util.Team;

finish for (place in Place.places()) at (place) async {
    val counts = [1n, 3n, 2n];
    val part = new Rail[Long](counts(here.id) as Long);
    Team.WORLD.scatterv(Place(1), [0, 1, 2, 3, 4, 5, 6], 1, part, 0, counts);
    assert part(0) == [1, 2, 5](here.id) && part(part.size - 1) == [1, 4, 6](here.id);
    val whole = new Rail[Long](6);
    Team.WORLD.gatherv(Place(0), part, 0, whole, 0, counts);
    if (here.id == 0) Expect.text(whole, "[1,2,3,4,5,6]");

    val half = Team.WORLD.split(here.id as Int % 2n, here.id == 0 ? 1 : 0);
    assert half.size() == 2 - here.id % 2 && half.allreduce(here.id, Team.ADD) == 2 - here.id % 2;
    assert half.id() != Team.WORLD.id() && !half.equals(Team.WORLD);
}
