package x10.lang;

import x10.util.Ordered;

public final class Point(rank:Long) implements (Long)=>Long, Ordered[Point], Comparable[Point] {
    // Fields that never change cost the race detector nothing, as the elements of a rail would.
    val x:Long;
    val y:Long;
    val z:Long;
    /** The coordinates after the third, or null. */
    private val rest:Point;

    private def this(rank:Long, x:Long, y:Long, z:Long, rest:Point) {
        property(rank);
        this.x = x;
        this.y = y;
        this.z = z;
        this.rest = rest;
    }

    public static def make(i:Long):Point = new Point(1, i, 0, 0, null);
    public static def make(i:Long, j:Long):Point = new Point(2, i, j, 0, null);
    public static def make(i:Long, j:Long, k:Long):Point = new Point(3, i, j, k, null);
    public static def make(i:Long, j:Long, k:Long, l:Long):Point = new Point(4, i, j, k, make(l));
    @Since("2.4.0") public static def make(coordinates:Rail[Long]):Point = make(coordinates.size, coordinates);
    public static def make(coordinates:Rail[Int]):Point = make(coordinates.size, (i:Long) => coordinates(i) as Long);
    @Since("2.4.0") public static operator (coordinates:Rail[Long]):Point = make(coordinates);
    public static operator (coordinates:Rail[Int]):Point = make(coordinates);

    public static def make(rank:Long, coordinate:(Long)=>Long):Point {
        if (rank < 1) throw new ArrayIndexOutOfBoundsException("a point needs a coordinate");
        return from(0, rank, coordinate);
    }

    private static def from(axis:Long, rank:Long, coordinate:(Long)=>Long):Point =
        new Point(rank, coordinate(axis), rank > 1 ? coordinate(axis + 1) : 0, rank > 2 ? coordinate(axis + 2) : 0,
            rank > 3 ? from(axis + 3, rank - 3, coordinate) : null);

    public operator this(axis:Long):Long {
        if (axis < 0 || axis >= rank) throw new ArrayIndexOutOfBoundsException("no axis " + axis + " in rank " + rank);
        return axis == 0 ? x : axis == 1 ? y : axis == 2 ? z : rest(axis - 3);
    }

    public def coords():(Long)=>Long = this;

    public operator + this:Point = this;
    public operator - this:Point = make(rank, (i:Long) => -this(i));
    public operator this + (that:Point):Point = make(sharedRank(that), (i:Long) => this(i) + that(i));
    public operator this - (that:Point):Point = make(sharedRank(that), (i:Long) => this(i) - that(i));
    public operator this * (that:Point):Point = make(sharedRank(that), (i:Long) => this(i) * that(i));
    public operator this / (that:Point):Point = make(sharedRank(that), (i:Long) => this(i) / that(i));
    public operator this + (scalar:Long):Point = this + uniform(scalar);
    public operator this - (scalar:Long):Point = this - uniform(scalar);
    public operator this * (scalar:Long):Point = this * uniform(scalar);
    public operator this / (scalar:Long):Point = this / uniform(scalar);
    public operator (scalar:Long) + this:Point = uniform(scalar) + this;
    public operator (scalar:Long) - this:Point = uniform(scalar) - this;
    public operator (scalar:Long) * this:Point = uniform(scalar) * this;
    public operator (scalar:Long) / this:Point = uniform(scalar) / this;

    private def uniform(scalar:Long):Point = make(rank, (Long) => scalar);

    private def sharedRank(that:Point):Long {
        that.requireRank(rank);
        return rank;
    }

    def requireRank(wanted:Long):void {
        if (rank != wanted) throw new FailedDynamicCheckException("point " + this + " is not of rank " + wanted);
    }

    public def compareTo(that:Point):Int {
        for (i in 0..(sharedRank(that) - 1)) {
            if (this(i) != that(i)) return this(i) < that(i) ? -1n : 1n;
        }
        return 0n;
    }

    public operator this < (that:Point):Boolean = compareTo(that) < 0n;
    public operator this > (that:Point):Boolean = compareTo(that) > 0n;
    public operator this <= (that:Point):Boolean = compareTo(that) <= 0n;
    public operator this >= (that:Point):Boolean = compareTo(that) >= 0n;

    public def equals(that:Any):Boolean =
        that instanceof Point && (that as Point).rank == rank && compareTo(that as Point) == 0n;

    public def toString():String {
        var text:String = "[" + x;
        for (i in 1..(rank - 1)) text += "," + this(i);
        return text + "]";
    }

    public def hashCode():Int {
        var hash:Long = 0;
        for (i in 0..(rank - 1)) hash = (17 * hash) ^ this(i);
        return hash as Int;
    }
}

public type Point(rank:Long) = Point{self.rank == rank};
