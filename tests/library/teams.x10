import x10.util.Team;

finish for (place in Place.places()) at (place) async {
    val team = Team.WORLD;
    val mine = [here.id, here.id + 10];
    val got = new Rail[Long](4);
    assert team.allreduce(here.id + 1, Team.ADD) == 3 && team.allreduce(here.id as Double, Team.MAX) == 1.0;
    team.barrier();
    team.bcast(Place(1), mine, 0, got, 0, 2);
    Expect.text(got, "[1,11,0,0]");
    team.alltoall(mine, 0, got, 2, 1);
    assert got(2) == 10 * here.id && got(3) == 10 * here.id + 1;
    team.scatter(Place(0), mine, 0, got, 0, 1);
    assert got(0) == 10 * here.id;
    team.gather(Place(0), mine, 0, got, 0, 2);
    if (here.id == 0) Expect.text(got, "[0,10,1,11]");
    assert team.indexOfMin(1.0 - here.id, here.id as Int) == 1n;
}
