package x10.regionarray;

public final class PeriodicBoundaryConditions {
    /** Moves `index` by whole periods: up until it reaches `min`, and then down until it is within `max`. */
    public static def getPeriodicIndex(index:Long, min:Long, max:Long, period:Long):Long {
        val raised = index + periodsToCover(min - index, period);
        return raised - periodsToCover(raised - max, period);
    }

    private static def periodsToCover(gap:Long, period:Long):Long = gap <= 0 ? 0 : (gap + period - 1) / period * period;

    public static def wrapPeriodic(point:Point, region:Region):Point = wrapPeriodic(point, region, region);
    public static def wrapPeriodic(point:Point, local:Region, whole:Region):Point =
        Point.make(point.rank, (i:Long) =>
            getPeriodicIndex(point(i), local.min(i), local.max(i), whole.max(i) - whole.min(i) + 1));
}
