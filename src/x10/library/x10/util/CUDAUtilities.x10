package x10.util;

import x10.regionarray.Array;
import x10.regionarray.RemoteArray;

/** What X10 does at a place that is no GPU, as none is here. */
public class CUDAUtilities {
    public static def autoBlocks():Int = 8n;
    public static def autoThreads():Int = 1n;
    public static def mul24(a:Int, b:Int):Int = a * b;
    public static def syncDevice(place:Place):void { }

    public static def deleteGlobalRail[T](rail:GlobalRail[T]):void { }
    public static def makeGlobalRail[T](place:Place, size:Long):GlobalRail[T] =
        makeGlobalRail[T](place, size, Zero.get[T]());
    public static def makeGlobalRail[T](place:Place, size:Long, value:T):GlobalRail[T] =
        at (place) GlobalRail[T](new Rail[T](size, value));
    public static def makeGlobalRail[T](place:Place, size:Long, values:Rail[T]):GlobalRail[T] =
        at (place) GlobalRail[T](values.section(0, size));
    public static def makeGlobalRail[T](place:Place, size:Long, initializer:(Long)=>T):GlobalRail[T] =
        at (place) GlobalRail[T](new Rail[T](size, initializer));

    public static def deleteRemoteArray[T](array:RemoteArray[T]):void { }
    public static def makeRemoteArray[T](place:Place, size:Long):RemoteArray[T] =
        makeRemoteArray[T](place, size, Zero.get[T]());
    public static def makeRemoteArray[T](place:Place, size:Long, value:T):RemoteArray[T] =
        at (place) new RemoteArray[T](new Array[T](size, value));
    public static def makeRemoteArray[T](place:Place, size:Long, values:Array[T]):RemoteArray[T] =
        at (place) new RemoteArray[T](new Array[T](size, (i:Long) => values(i)));
    public static def makeRemoteArray[T](place:Place, size:Long, initializer:(Int)=>T):RemoteArray[T] =
        at (place) new RemoteArray[T](new Array[T](size, (i:Long) => initializer(i as Int)));
}
