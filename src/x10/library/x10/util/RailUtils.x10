package x10.util;

public final class RailUtils {
    static def naturalOrder[T]():(T, T)=>Int = (a:T, b:T) => (a as Comparable[T]).compareTo(b);

    public static def sort[T](rail:Rail[T]){T <: Comparable[T]}:void { sort[T](rail, naturalOrder[T]()); }
    public static def sort[T](rail:Rail[T], order:(T, T)=>Int):void { qsort[T](rail, 0, rail.size - 1, order); }

    /** Quicksort around the last element, which leaves equal elements in the order that X10 does. */
    public static def qsort[T](rail:Rail[T], first:Long, last:Long, order:(T, T)=>Int):void {
        var start:Long = first;
        while (start < last) {
            val split = partition[T](rail, start, last, order);
            qsort[T](rail, start, split - 1, order);
            start = split + 1;
        }
    }

    private static def partition[T](rail:Rail[T], first:Long, last:Long, order:(T, T)=>Int):Long {
        val pivot = rail(last);
        var left:Long = first;
        for (var right:Long = last - 1; ; right--) {
            while (order(rail(left), pivot) < 0n) left++;
            while (right > first && order(pivot, rail(right)) < 0n) right--;
            if (left >= right) break;
            swap[T](rail, left++, right);
        }
        swap[T](rail, left, last);
        return left;
    }

    static def swap[T](rail:Rail[T], i:Long, j:Long):void {
        val kept = rail(i);
        rail(i) = rail(j);
        rail(j) = kept;
    }

    public static def binarySearch[T](rail:Rail[T], key:T){T <: Comparable[T]}:Long =
        binarySearch[T](rail, key, naturalOrder[T]());
    public static def binarySearch[T](rail:Rail[T], key:T, order:(T, T)=>Int):Long =
        binarySearch[T](rail, key, 0, rail.size, order);

    public static def binarySearch[T](rail:Rail[T], key:T, start:Long, end:Long){T <: Comparable[T]}:Long =
        binarySearch[T](rail, key, start, end, naturalOrder[T]());

    /** An index of `key` from `start` and below `end`; or, if it belongs at `i`, `-i - 1`. */
    public static def binarySearch[T](rail:Rail[T], key:T, start:Long, end:Long, order:(T, T)=>Int):Long {
        if (start >= end) return -start - 1;
        val middle = (start + end - 1) / 2;
        val side = order(rail(middle), key);
        if (side == 0n) return middle;
        return side < 0n ? binarySearch[T](rail, key, middle + 1, end, order)
            : binarySearch[T](rail, key, start, middle, order);
    }

    public static def reduce[T, U](source:Rail[T], f:(U, T)=>U, unit:U):U {
        var total:U = unit;
        for (element in source) total = f(total, element);
        return total;
    }

    public static def reduce[T, U](source:Rail[T], f:(U, T)=>U, unit:U, prepare:(T)=>T):U =
        reduce[T, U](source, (total:U, element:T) => f(total, prepare(element)), unit);

    public static def map[T, U](source:Rail[T], target:Rail[U], f:(T)=>U):Rail[U] {
        for (var i:Long = 0; i < source.size; i++) target(i) = f(source(i));
        return target;
    }

    public static def map[S, T, U](left:Rail[S], right:Rail[T], target:Rail[U], f:(S, T)=>U):Rail[U] {
        if (left.size != right.size) throw new FailedDynamicCheckException("the sources differ in size");
        for (var i:Long = 0; i < left.size; i++) target(i) = f(left(i), right(i));
        return target;
    }

    public static def scan[T](source:Rail[T], f:(T, T)=>T, unit:T):Rail[T] =
        scan[T](source, new Rail[T](source.size), f, unit);

    public static def scan[T](source:Rail[T], target:Rail[T], f:(T, T)=>T, unit:T):Rail[T] {
        for (var i:Long = 0; i < source.size; i++) target(i) = f(i == 0 ? unit : target(i - 1), source(i));
        return target;
    }

    public static def scanExclusive[T](source:Rail[T], f:(T, T)=>T, unit:T):Rail[T] =
        scanExclusive[T](source, new Rail[T](source.size), f, unit);

    public static def scanExclusive[T](source:Rail[T], target:Rail[T], f:(T, T)=>T, unit:T):Rail[T] {
        target(0) = unit;
        for (var i:Long = 1; i < source.size; i++) target(i) = f(target(i - 1), source(i - 1));
        return target;
    }
}
