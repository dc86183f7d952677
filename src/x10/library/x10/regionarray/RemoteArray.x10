package x10.regionarray;

import x10.util.RemoteIndexedMemoryChunk;

public final class RemoteArray[T](region:Region, size:Long, array:GlobalRef[Array[T]]) {
    val remote:GlobalRail[T];

    public def this(local:Array[T]) {
        property(local.region, local.size, GlobalRef[Array[T]](local));
        remote = GlobalRail[T](local.elements);
    }

    @Before("2.4.0")
    public def this(region:Region, chunk:RemoteIndexedMemoryChunk[T]) {
        property(region, region.size(), at (chunk.home()) GlobalRef[Array[T]](new Array[T](region, chunk())));
        remote = chunk.remote;
    }

    public property rank():Long = region.rank;
    public property home():Place = array.home;
    @Since("2.4.0") property rawData():GlobalRail[T] = remote;
    @Before("2.4.0") property rawData():RemoteIndexedMemoryChunk[T] = RemoteIndexedMemoryChunk[T](remote);

    public operator this():Array[T] = array();
    public operator this(i:Long):T = array()(i);
    public operator this(i:Long)=(value:T):T = array()(i) = value;
    public operator this(point:Point):T = array()(point);
    public operator this(point:Point)=(value:T):T = array()(point) = value;

    public def equals(that:Any):Boolean = that instanceof RemoteArray[T] && (that as RemoteArray[T]).array == array;
    public def hashCode():Int = array.hashCode();
}
