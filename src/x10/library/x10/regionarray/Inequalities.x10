package x10.regionarray;

/**
 * An immutable list of inequalities `normal . x + constant <= 0`, sorted by normal and then by constant.
 * X10 takes the first bound that it meets for an axis, so the order shows in bounding boxes as well as in text.
 */
@Uncopied
final class Inequalities {
    @Inline static val NONE:Inequalities = new Inequalities(null, 0, null);

    val normal:Point;
    val constant:Long;
    /** Null at the end, which is no inequality. */
    val rest:Inequalities;

    private def this(normal:Point, constant:Long, rest:Inequalities) {
        this.normal = normal;
        this.constant = constant;
        this.rest = rest;
    }

    static def bounding(box:Region):Inequalities {
        var all:Inequalities = NONE;
        for (axis in 0..(box.rank - 1)) {
            val unit = Point.make(box.rank, (i:Long) => i == axis ? 1 : 0);
            if (box.min(axis) > FullRegion.LOWEST) all = all.and(-unit, box.min(axis));
            if (box.max(axis) < FullRegion.HIGHEST) all = all.and(unit, -box.max(axis));
        }
        return all;
    }

    def and(added:Point, k:Long):Inequalities {
        val order = rest == null ? -1n : added.compareTo(normal);
        if (order < 0n || order == 0n && k <= constant) return new Inequalities(added, k, this);
        return new Inequalities(normal, constant, rest.and(added, k));
    }

    def and(that:Inequalities):Inequalities = rest == null ? that : rest.and(that).and(normal, constant);

    /** With `before` new axes in front, and `rank` in all. */
    def widened(before:Long, rank:Long):Inequalities {
        if (rest == null) return this;
        val wide = Point.make(rank, (i:Long) => before <= i && i < before + normal.rank ? normal(i - before) : 0);
        return new Inequalities(wide, constant, rest.widened(before, rank));
    }

    def translated(by:Point):Inequalities =
        rest == null ? this : new Inequalities(normal, 2 * constant - valueAt(by, normal.rank), rest.translated(by));

    /** The left side of the first inequality, with only so many axes counted. */
    def valueAt(coordinate:(Long)=>Long, axes:Long):Long {
        var sum:Long = constant;
        for (axis in 0..(axes - 1)) sum += normal(axis) * coordinate(axis);
        return sum;
    }

    def count():Long = rest == null ? 0 : 1 + rest.count();
    def entry(row:Long, column:Long):Long =
        row > 0 ? rest.entry(row - 1, column) : column < normal.rank ? normal(column) : constant;

    def holdAt(point:Point):Boolean = rest == null || valueAt(point, normal.rank) <= 0 && rest.holdAt(point);
    def areAxisParallel():Boolean = rest == null || axesUsed(normal) <= 1 && rest.areAxisParallel();

    private static def axesUsed(normal:Point):Long {
        var used:Long = 0;
        for (axis in 0..(normal.rank - 1)) {
            if (normal(axis) != 0) used++;
        }
        return used;
    }

    /** The first inequality that bounds `axis` from below, for a `side` of -1, or from above, for 1; or null. */
    def firstBound(axis:Long, side:Long):Inequalities =
        rest == null ? null : side * normal(axis) > 0 ? this : rest.firstBound(axis, side);

    /** Fourier-Motzkin elimination, after which `axis` is free. */
    def without(axis:Long):Inequalities {
        var all:Inequalities = NONE;
        for (var one:Inequalities = this; one.rest != null; one = one.rest) {
            val weight = one.normal(axis);
            if (weight == 0) all = all.and(one.normal, one.constant);
            if (weight <= 0) continue;
            for (var low:Inequalities = firstBound(axis, -1); low != null; low = low.rest.firstBound(axis, -1)) {
                val other = -low.normal(axis), above = one.normal, below = low.normal;
                val sum = Point.make(above.rank, (i:Long) => other * above(i) + weight * below(i));
                all = all.and(sum, other * one.constant + weight * low.constant);
            }
        }
        return all.tightest();
    }

    /** Only the last of those with the same normal. */
    private def tightest():Inequalities {
        if (rest == null) return this;
        return normal.equals(rest.normal) ? rest.tightest() : new Inequalities(normal, constant, rest.tightest());
    }

    /** Without those that mention no axis. */
    def proper():Inequalities = rest != null && axesUsed(normal) == 0 ? rest.proper()
        : rest == null ? this : new Inequalities(normal, constant, rest.proper());

    /** Over the reals, as in X10. */
    def areContradictory():Boolean {
        var left:Inequalities = this;
        for (var axis:Long = 0; left.rest != null && axis < left.normal.rank; axis++) left = left.without(axis);
        return left.rest != null && left.constant > 0;
    }

    /** Drops, in order, each that follows from those that are left. */
    def irredundant():Inequalities {
        var kept:Inequalities = NONE;
        for (var one:Inequalities = this; one.rest != null; one = one.rest) {
            val broken = kept.and(one.rest).and(-one.normal, 1 - one.constant);
            if (!broken.areContradictory()) kept = kept.and(one.normal, one.constant);
        }
        return kept;
    }

    public def toString():String = rest == null ? "" : textOfFirst() + (rest.rest == null ? "" : " && " + rest);

    /** Turned round if need be, so that the first term is positive. */
    private def textOfFirst():String {
        val sign = normal > normal * 0 ? 1 : -1;
        var text:String = "";
        for (axis in 0..(normal.rank - 1)) {
            val weight = sign * normal(axis), plus = weight > 0 && text.length() > 0n ? "+" : "";
            if (weight == 1 || weight == -1) text += (weight == 1 ? plus : "-") + "x" + axis;
            else if (weight != 0) text += plus + weight + "*x" + axis + " ";
        }
        return (text.length() == 0n ? "0" : text) + (sign > 0 ? "<=" : ">=") + (-sign * constant);
    }
}
