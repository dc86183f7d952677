package x10.lang;

import x10.compiler.Machine;

/** Memory is always zeroed and every index is checked. */
public final class Unsafe {
    public static def allocRailZeroed[T](size:Long):Rail[T] = new Rail[T](size);

    public static def allocRailUninitialized[T](size:Long):Rail[T] {
        Machine.assume("uninitialised rails hold zeros");
        return new Rail[T](size);
    }

    public static def clearRail[T](rail:Rail[T]):void { rail.clear(); }
    public static def clearRail[T](rail:Rail[T], start:Long, count:Long):void { rail.clear(start, count); }
    public static def uncheckedRailApply[T](rail:Rail[T], index:Long):T = rail(index);
    public static def uncheckedRailSet[T](rail:Rail[T], index:Long, value:T):T = rail(index) = value;
    public static def dealloc[T](object:T):void { Machine.assume("Unsafe.dealloc frees nothing"); }
}
