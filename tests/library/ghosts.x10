import x10.regionarray.*;

val line = DistArray.make[Long](Dist.makeBlock(Region.make(1, 4)), (p:Point) => p(0), 1, false);
Expect.text(line.localRegion() + " " + line.raw(), "[1..3] [1,2,0]");
line.updateGhosts();
assert line(3) == 3 && (at (Place(1)) line(2)) == 2;
Expect.failure[BadPlaceException](() => { line(3) = 0; });

// A place that is ahead must not overwrite the ghosts that its neighbour is still reading.
val ring = DistArray.make[Long](Dist.makeBlock(Region.make(0, 1)), 0, 1, true);
finish for (place in Place.places()) at (place) async for (round in 1..2) {
    ring(here.id) = round;
    ring.sendGhostsLocal();
    ring.waitForGhostsLocal();
    assert ring(here.id - 1) == round && ring.getPeriodic(Point.make(here.id + 5)) == round;
}
assert ring.setPeriodic(Point.make(0), 9) == ring(0);

val tiles = Dist.makeBlockBlock(Region.make(0..3, 0..1));
val grid = DistArray.make[Long](tiles, ([i, j]:Point) => 10 * i + j, 1, false);
grid.updateGhosts();
Expect.text(grid.raw(), "[0,1,10,11,20,21]");
val torus = tiles.getLocalGhostManager(1, true);
Expect.text(torus.getGhostRegion(Place(1)) + " " + torus.getNeighbors().size, "[1..4,-1..2] 8");
Expect.text(PeriodicBoundaryConditions.wrapPeriodic(Point.make(-5, 2), tiles.region), "[3,0]");

val far = at (Place(1)) GlobalRail([0, 0]), done = GlobalRef(new Cell[Long](0)), back = [0];
Rail.uncountedCopy([5, 6], 0, far, 0, 2, () => { at (done.home) atomic done().value = 1; });
when (done().value == 1) { }
Rail.uncountedCopy(far, 1, back, 0, 1, () => { atomic done().value = 2; });
when (done().value == 2) assert back(0) == 6;
