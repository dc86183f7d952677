package x10.util.foreach;

import x10.util.RailUtils;
import x10.xrx.Runtime;

/** One activity for each of the runtime's threads, under a finish. */
final class Threads {
    /** With one thread, X10 runs every loop in sequence. Reading the number lists the assumption. */
    static def assumeSeveral():void { assert Runtime.NTHREADS > 1n; }

    static def run(body:(Long)=>void):void {
        finish for (thread in 0..(Runtime.NTHREADS - 1)) async body(thread);
    }

    static def reduce[T](reduce:(T, T)=>T, body:(Long)=>T):T {
        val results = new Rail[T](Runtime.NTHREADS as Long);
        run((thread:Long) => { results(thread) = body(thread); });
        return RailUtils.reduce[T, T](results.section(1, results.size - 1), reduce, results(0));
    }
}
