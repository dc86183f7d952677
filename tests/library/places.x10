val world = Place.places();
Expect.items[Place](world, "Place(0) Place(1)");
assert world.next(Place(1)) == Place.FIRST_PLACE && world.prev(here) == Place(1) && world.size == 2;
assert world.equals(new SparsePlaceGroup([Place(0), Place(1)])) && new SparsePlaceGroup(Place(1)).indexOf(here) == -1;
Expect.failure[IllegalArgumentException](() => { Place(2); });

val cell = GlobalRef(new Cell[Long](0));
at (Place(1)) at (cell) cell().value = 5;
assert cell()() == 5 && (at (Place(1)) cell).equals(cell)
    && (at (Place(1)) cell.evalAtHome((c:Cell[Long]) => c())) == 5;

val shared = new GlobalCell[Long](1);
at (Place(1)) shared() = shared() + 1;
assert shared() == 2;

val handle = PlaceLocalHandle.make[Rail[Long]](world, () => [here.id, 7]);
world.broadcastFlat(() => { handle()(1) += here.id; });
val remote = at (Place(1)) GlobalRail(handle());
val fetched = new Rail[Long](2);
finish Rail.asyncCopy(remote, 0, fetched, 0, 2);
Expect.text(fetched, "[1,8]");
finish Rail.asyncCopy(handle(), 0, remote, 1, 1);
Expect.text(at (Place(1)) handle(), "[1,0]");

val sum = new Accumulator[Long](Reducible.SumReducer[Long]());
finish for (place in world) at (place) async sum <- (here.id + 1);
assert sum() == 3;

val clock = Clock.make("tick");
clock.advance();
assert clock.phase() == 2n && (at (Place(1)) clock).equals(clock) && clock.toString().equals("tick");
clock.drop();
Expect.failure[ClockUseException](() => { clock.resume(); });

// Within a place, asyncCopy is an ordinary copy.
val originals = [new Empty()];
val near = new Rail[Empty](1);
atomic Rail.asyncCopy(originals, 0, GlobalRail(near), 0, 1);
assert near(0) == originals(0);
Expect.failure[ArrayIndexOutOfBoundsException](() => { Rail.asyncCopy(remote, 1, fetched, 0, 2); });

// makeFlat copies its closure once, before any place runs it.
val captured = new Cell[Long](0);
val original = GlobalRef(captured);
PlaceLocalHandle.makeFlat[Empty](world, () => {
    assert captured.value == 0;
    if (here.id == 0) original().value = 1;
    return null as Empty;
});

Expect.failure[FailedDynamicCheckException](() => { at (Place(1)) cell.forget(); });
val out = Console.OUT;
Expect.failure[x10.io.NotSerializableException](() => { at (Place(1)) out.println(); });
