package x10.util.foreach;

import x10.array.DenseIterationSpace_2;

/** One activity for each index. */
public final class Basic {
    public static operator for(range:LongRange, body:(Long)=>void):void {
        Threads.assumeSeveral();
        finish for (i in range) async body(i);
    }

    public static operator for(space:DenseIterationSpace_2, body:(Long, Long)=>void):void {
        Threads.assumeSeveral();
        finish for ([i, j] in space) async body(i, j);
    }
}
