package x10.lang;

import x10.compiler.Machine;

public struct GlobalRef[T](home:Place) {
    @Uncopied private val referent:T;

    public def this(referent:T) {
        property(here);
        this.referent = referent;
    }

    public operator this():T {
        if (here != home) throw new FailedDynamicCheckException("a GlobalRef of " + home + " is used at " + here);
        return referent;
    }

    public def evalAtHome[U](body:(T)=>U):U = here == home ? body(referent) : (at (home) body(this()));
    public def getLocalOrCopy():T = here == home ? referent : (at (home) this());
    public def forget():void { this(); }
    @Before("2.2.3") public property home():Place = home;
    /** Only cancelling all jobs starts another. */
    @Since("2.5.0") public property epoch():Long = 0;
    public def isNull():Boolean = referent as Any == null;
    public def equals(that:Any):Boolean = that instanceof GlobalRef[T] && that as GlobalRef[T] == this;
    public def hashCode():Int = isNull() ? 0n : Machine.identityHash(referent);
    public def toString():String = "GlobalRef(" + home + ")";
}
