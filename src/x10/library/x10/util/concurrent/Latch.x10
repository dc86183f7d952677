package x10.util.concurrent;

import x10.compiler.Machine;

public class Latch extends Monitor implements ()=>Boolean {
    private var isReleased:Boolean = false;

    public def release():void { @Primitive atomic { isReleased = true; } }
    public operator this():Boolean { @Primitive atomic { return isReleased; } }

    public def await():void {
        Machine.ensureNotAtomic();
        @Primitive when (isReleased) { }
    }
}
