package x10.regionarray;

public final class RemoteArray[T](region:Region, size:Long, array:GlobalRef[Array[T]]) {
    public val rawData:GlobalRail[T];

    public def this(local:Array[T]) {
        property(local.region, local.size, GlobalRef[Array[T]](local));
        rawData = GlobalRail[T](local.raw());
    }

    public property rank():Long = region.rank;
    public property home():Place = array.home;

    public operator this():Array[T] = array();
    public operator this(i:Long):T = array()(i);
    public operator this(i:Long)=(value:T):T = array()(i) = value;
    public operator this(point:Point):T = array()(point);
    public operator this(point:Point)=(value:T):T = array()(point) = value;

    public def equals(that:Any):Boolean = that instanceof RemoteArray[T] && (that as RemoteArray[T]).array == array;
    public def hashCode():Int = array.hashCode();
}
