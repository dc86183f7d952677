package x10.lang;

public struct GlobalRail[T](size:Long, rail:GlobalRef[Rail[T]]) {
    public def this(local:Rail[T]) { property(local.size, GlobalRef[Rail[T]](local)); }
    public def this(size:Long, rail:GlobalRef[Rail[T]]) { property(size, rail); }

    public property home():Place = rail.home;
    public operator this():Rail[T] = rail();
    public operator this(index:Long):T = rail()(index);
    public operator this(index:Long)=(value:T):T = rail()(index) = value;
    public def forget():void { rail.forget(); }

    // As on the Java back end, these are plain updates that end before they return, so there is nothing to flush.
    public static def remoteAdd(target:GlobalRail[Long], i:Long, v:Long):void { at (target.home) target(i) += v; }
    public static def remoteAnd(target:GlobalRail[Long], i:Long, v:Long):void { at (target.home) target(i) &= v; }
    public static def remoteOr(target:GlobalRail[Long], i:Long, v:Long):void { at (target.home) target(i) |= v; }
    public static def remoteXor(target:GlobalRail[Long], i:Long, v:Long):void { at (target.home) target(i) ^= v; }
    public static def remoteAdd(target:GlobalRail[ULong], i:Long, v:ULong):void { at (target.home) target(i) += v; }
    public static def remoteAnd(target:GlobalRail[ULong], i:Long, v:ULong):void { at (target.home) target(i) &= v; }
    public static def remoteOr(target:GlobalRail[ULong], i:Long, v:ULong):void { at (target.home) target(i) |= v; }
    public static def remoteXor(target:GlobalRail[ULong], i:Long, v:ULong):void { at (target.home) target(i) ^= v; }
    public static def flushRemoteOps():void { }
}
