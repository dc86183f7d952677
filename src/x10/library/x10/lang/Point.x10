package x10.lang;

import x10.util.Ordered;

public final class Point(rank:Long) implements (Long)=>Long, Ordered[Point], Comparable[Point] {
    private val coordinates:Rail[Long];

    private def this(coordinates:Rail[Long]) {
        property(coordinates.size);
        this.coordinates = coordinates;
    }

    public static def make(rank:Long, coordinate:(Long)=>Long):Point = new Point(new Rail[Long](rank, coordinate));
    public static def make(coordinates:Rail[Long]):Point = new Point(new Rail[Long](coordinates));
    public static def make(coordinates:Rail[Int]):Point = make(coordinates.size, (i:Long) => coordinates(i) as Long);
    public static def make(i:Long):Point = new Point([i]);
    public static def make(i:Long, j:Long):Point = new Point([i, j]);
    public static def make(i:Long, j:Long, k:Long):Point = new Point([i, j, k]);
    public static def make(i:Long, j:Long, k:Long, l:Long):Point = new Point([i, j, k, l]);
    public static operator (coordinates:Rail[Long]):Point = make(coordinates);
    public static operator (coordinates:Rail[Int]):Point = make(coordinates);

    public operator this(axis:Long):Long = coordinates(axis);
    public def coords():(Long)=>Long = this;

    public operator + this:Point = this;
    public operator - this:Point = make(rank, (i:Long) => -this(i));
    public operator this + (that:Point):Point = make(rank, (i:Long) => this(i) + that(i));
    public operator this - (that:Point):Point = make(rank, (i:Long) => this(i) - that(i));
    public operator this * (that:Point):Point = make(rank, (i:Long) => this(i) * that(i));
    public operator this / (that:Point):Point = make(rank, (i:Long) => this(i) / that(i));
    public operator this + (scalar:Long):Point = this + uniform(scalar);
    public operator this - (scalar:Long):Point = this - uniform(scalar);
    public operator this * (scalar:Long):Point = this * uniform(scalar);
    public operator this / (scalar:Long):Point = this / uniform(scalar);
    public operator (scalar:Long) + this:Point = uniform(scalar) + this;
    public operator (scalar:Long) - this:Point = uniform(scalar) - this;
    public operator (scalar:Long) * this:Point = uniform(scalar) * this;
    public operator (scalar:Long) / this:Point = uniform(scalar) / this;

    private def uniform(scalar:Long):Point = new Point(new Rail[Long](rank, scalar));

    public def compareTo(that:Point):Int {
        for (i in 0..(rank - 1)) {
            if (this(i) != that(i)) return this(i).compareTo(that(i));
        }
        return 0n;
    }

    public operator this < (that:Point):Boolean = compareTo(that) < 0n;
    public operator this > (that:Point):Boolean = compareTo(that) > 0n;
    public operator this <= (that:Point):Boolean = compareTo(that) <= 0n;
    public operator this >= (that:Point):Boolean = compareTo(that) >= 0n;

    public def equals(that:Any):Boolean =
        that instanceof Point && (that as Point).rank == rank && compareTo(that as Point) == 0n;
    public def toString():String = coordinates.toString(rank);

    public def hashCode():Int {
        var hash:Long = 0;
        for (coordinate in coordinates) hash = (17 * hash) ^ coordinate;
        return hash as Int;
    }
}

public type Point(rank:Long) = Point{self.rank == rank};
