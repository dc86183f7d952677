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

Expect.failure[IllegalArgumentException](() => { Team.WORLD.delete(); });
Expect.failure[UnsupportedOperationException](() => { Team.WORLD.agree(1n); });
Expect.failure[ArrayIndexOutOfBoundsException](() => { Team.WORLD.allreduce([1], 0, [1], 0, 2, Team.ADD); });
val alone = Team(new SparsePlaceGroup(here));
assert alone.allreduce(5, Team.MUL) == 5;
Expect.failure[NullPointerException](() => { at (Place(1)) alone.barrier(); });

finish for (place in Place.places()) at (place) async {
    assert Team.WORLD.allreduce(here.id == 0 ? Double.NaN : 1.0, Team.MIN).isNaN();
    assert Team.WORLD.allreduce(Complex.I, Team.MUL).re == -1.0 && Team.WORLD.allreduce(here.id == 0, Team.XOR);
    assert Team.WORLD.allreduce(here.id + 5, Team.AND) == 4 && Team.WORLD.allreduce(here.id, Team.MAX) == 1;
    val partial = [0];
    Team.WORLD.reduce(Place(0), [here.id + 5], 0, partial, 0, 1, Team.ADD);
    assert partial(0) == (here.id == 0 ? 11 : 6);
    Expect.failure[IllegalOperationException](() => {
        if (here.id == 0) Team.WORLD.barrier();
        else Team.WORLD.allreduce(1, Team.ADD);
    });
}
