package x10.util;

@Before("2.4.0")
public struct RemoteIndexedMemoryChunk[T] {
    val remote:GlobalRail[T];

    def this(remote:GlobalRail[T]) { this.remote = remote; }

    public static def wrap[T](chunk:IndexedMemoryChunk[T]):RemoteIndexedMemoryChunk[T] =
        RemoteIndexedMemoryChunk[T](GlobalRail[T](chunk.elements));

    public property home():Place = remote.home();
    public def length():Int = remote.size as Int;
    public operator this():IndexedMemoryChunk[T] = IndexedMemoryChunk[T](remote());
    public def equals(that:Any):Boolean =
        that instanceof RemoteIndexedMemoryChunk[T] && (that as RemoteIndexedMemoryChunk[T]).remote == remote;
    public def hashCode():Int = remote.rail.hashCode();
    public def toString():String = "RemoteIndexedMemoryChunk(" + home() + ")";
}
