package x10.io;

import x10.compiler.Copier;
import x10.compiler.Machine;

/** Holds copies of the values written, not bytes. */
public final class Serializer implements Unserializable {
    private var copier:Copier;
    var values:Rail[Any] = Machine.newRail[Any](4, null);
    var count:Long;
    var hasReader:Boolean;

    public def this() { this(Copier.make(Machine.hereId())); }
    def this(copier:Copier) { this.copier = copier; }

    public def writeAny(value:Any):void {
        val copy = Copier.copyOrForget(value, copier);
        if (count == values.size) values = Copier.doubled(values);
        values(count++) = copy;
    }

    /** What is written from now on shares nothing with what was written before. */
    public def newObjectGraph():void { copier = Copier.make(Copier.destination(copier)); }
}
