package x10.util.concurrent;

import x10.compiler.Machine;

public class IntLatch extends Monitor implements ()=>Int {
    private var value:Int = 0n;

    public def set(update:Int):void { @Primitive atomic { value = update; } }
    public operator this()=(update:Int):void { set(update); }
    public operator this():Int { @Primitive atomic { return value; } }

    public def await():void {
        Machine.ensureNotAtomic();
        @Primitive when (value != 0n) { }
    }
}
