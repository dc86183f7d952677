package x10.regionarray;

import x10.compiler.Machine;

/** Shared by all places, each of which touches only its own portion. */
@Uncopied
final class Portions[T] {
    private val slots:Rail[Portion[T]];
    private val none:Portion[T];

    def this(rank:Long) {
        none = new Portion[T](new Rail[T](), Region.makeEmpty(rank), false, null);
        slots = new Rail[Portion[T]](Machine.placeCount(), none);
    }

    /** Empty at a place outside the distribution. */
    operator this():Portion[T] = slots(Machine.hereId());
    def set(portion:Portion[T]):void { slots(Machine.hereId()) = portion; }

    def existing():Portion[T] {
        if (this() == none) throw new NullPointerException("the array has no portion at " + here);
        return this();
    }

    /** Adds up what `total` gives at each place. */
    static def reduce[U](group:PlaceGroup, total:()=>U, combine:(U, U)=>U, unit:U):U {
        return finish (new Combiner[U](combine, unit)) {
            for (place in group) at (place) async offer total();
        };
    }

    private static final class Combiner[U] implements Reducible[U] {
        private val combine:(U, U)=>U;
        private val unit:U;

        def this(combine:(U, U)=>U, unit:U) {
            this.combine = combine;
            this.unit = unit;
        }

        public def zero():U = unit;
        public operator this(a:U, b:U):U = combine(a, b);
    }
}
