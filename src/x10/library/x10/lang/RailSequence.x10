package x10.lang;

/** Shows a rail as a sequence. */
final class RailSequence[T] implements Sequence[T] {
    private val rail:Rail[T];

    def this(rail:Rail[T]) { this.rail = rail; }

    public property size():Long = rail.size;
    public operator this(index:Long):T = rail(index);
    public def iterator():Iterator[T] = rail.iterator();
}
