package x10.util.concurrent;

/** Memory is sequentially consistent here, and a fence makes no race go away. */
public class Fences {
    public static def loadLoadBarrier():void { }
    public static def loadStoreBarrier():void { }
    public static def storeLoadBarrier():void { }
    public static def storeStoreBarrier():void { }
}
