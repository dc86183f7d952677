package x10.util;

import x10.xrx.PerWorker;

@Since("2.4.0") public class WorkerLocalHandle[T] implements ()=>T, (T)=>void {
    private static final class Local[T] {
        val workers:PerWorker[T] = new PerWorker[T]();
        var initializer:()=>T;

        def this(initializer:()=>T) { this.initializer = initializer; }
    }

    private val local:PlaceLocalHandle[Local[T]];

    public def this() { this(null); }

    public def this(initializer:()=>T) {
        local = PlaceLocalHandle.make[Local[T]](Place.places(), () => new Local[T](initializer));
    }

    public operator this():T {
        val slot = local().workers.own(Zero.get[T]());
        if (slot.value == null) slot.value = local().initializer();
        return slot.value;
    }

    public operator this(value:T):void { local().workers.own(Zero.get[T]()).value = value; }

    public def initLocal(initializer:()=>T):void {
        for (var slot:PerWorker.Slot[T] = local().workers.all(); slot != null; slot = slot.next) {
            slot.value = Zero.get[T]();
        }
        local().initializer = initializer;
    }

    public def applyLocal(action:(T)=>void):void {
        finish for (value in values()) async action(value);
    }

    public def reduceLocal(combine:(T, T)=>T):T {
        @Before("2.5.1") return reduceLocal(local().initializer(), combine);
        @Since("2.5.1") return reduceLocal(Zero.get[T](), (a:T, b:T) => a == null ? b : combine(a, b));
    }

    public def reduceLocal(start:T, combine:(T, T)=>T):T = RailUtils.reduce[T, T](values(), combine, start);

    private def values():Rail[T] {
        val found = new GrowableRail[T]();
        for (var slot:PerWorker.Slot[T] = local().workers.all(); slot != null; slot = slot.next) {
            if (slot.value != null) found.add(slot.value);
        }
        return found.toRail();
    }
}

/** All the workers of a place start with one copy of the same value. */
@Before("2.4.0") public class WorkerLocalHandle[T] implements ()=>T, (T)=>void {
    private val initial:PlaceLocalHandle[Box[T]];
    private val workers:PlaceLocalHandle[PerWorker[T]];

    public def this(value:T) {
        initial = PlaceLocalHandle.make[Box[T]](Place.places(), () => new Box[T](value));
        workers = PlaceLocalHandle.make[PerWorker[T]](Place.places(), () => new PerWorker[T]());
    }

    public operator this():T = workers().own(initial().value).value;
    public operator this(value:T):void { workers().own(value).value = value; }
}
