package x10.lang;

public struct GlobalRail[T](size:Long, rail:GlobalRef[Rail[T]]) {
    public def this(local:Rail[T]) { property(local.size, GlobalRef[Rail[T]](local)); }
    public def this(size:Long, rail:GlobalRef[Rail[T]]) { property(size, rail); }

    public property home():Place = rail.home;
    public operator this():Rail[T] = rail();
    public operator this(index:Long):T = rail()(index);
    public operator this(index:Long)=(value:T):T = rail()(index) = value;
    public def forget():void { rail.forget(); }
}
