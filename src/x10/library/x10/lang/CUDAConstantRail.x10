package x10.lang;

public struct CUDAConstantRail[T] {
    private val elements:Rail[T];

    public def this(elements:Rail[T]) { this.elements = elements; }

    public operator this(index:Long):T = elements(index);
}
