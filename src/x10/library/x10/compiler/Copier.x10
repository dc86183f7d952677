package x10.compiler;

import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.NotSerializableException;
import x10.io.SerializationException;
import x10.io.Serializer;
import x10.legacy.Serialized;

/** One deep copy, which keeps sharing and cycles. The compiler writes the walk over fields. */
public final class Copier {
    private val place:Long;
    private var originals:Rail[Any] = Machine.newRail[Any](4, null);
    private var copies:Rail[Any] = Machine.newRail[Any](4, null);
    private var count:Long;
    private var hasFailedThere:Boolean;
    private var isForAsync:Boolean;
    private var isForReducer:Boolean;

    private def this(place:Long) { this.place = place; }

    @Intrinsic("copyWith") static native def copy[T](value:T, copier:Copier):T;
    @Intrinsic("findIdentical") static native def indexOf(rail:Rail[Any], count:Long, value:Any):Long;

    static def make(place:Long):Copier = new Copier(place);
    static def destination(copier:Copier):Long = copier.place;
    static def copyTo[T](value:T, place:Long):T = copy[T](value, new Copier(place));

    /** A `serialize` may catch the failure, and then nobody must find the copies that were left half made. */
    static def copyOrForget(value:Any, copier:Copier):Any {
        val known = copier.count;
        try {
            return copy[Any](value, copier);
        } catch (failure:CheckedThrowable) {
            copier.count = known;
            throw failure;
        }
    }

    static def forAsync(copier:Copier):void { copier.isForAsync = true; }

    static def copyReducer[T](reducer:T):T {
        val copier = new Copier(Machine.hereId());
        copier.isForReducer = true;
        return copy[T](reducer, copier);
    }

    static def beforeUsersCode(copier:Copier):void {
        // What is known of a reducer holds only for copies that are made field by field.
        if (copier.isForReducer) Machine.unsupportedValue[Any]("a reducer whose copy runs your own code");
        // In X10 the child of `at (p) async` runs that code. Here its parent does.
        if (copier.isForAsync) Machine.assume("what deserialises for `at (p) async` uses nothing that is shared");
    }

    static def failThere(copier:Copier):void { copier.hasFailedThere = true; }

    /** After `at (p) async` the parent has gone on, so what fails at the destination is the child's. */
    static def blame(copier:Copier, failure:CheckedThrowable):void {
        if (!copier.hasFailedThere) throw failure;
        async throw failure;
    }

    static def find(original:Any, copier:Copier):Any {
        val index = indexOf(copier.originals, copier.count, original);
        return index < 0 ? null : copier.copies(index);
    }

    static def remember(original:Any, copier:Copier, copy:Any):Any {
        if (copier.count == copier.originals.size) {
            copier.originals = doubled(copier.originals);
            copier.copies = doubled(copier.copies);
        }
        copier.originals(copier.count) = original;
        return copier.copies(copier.count++) = copy;
    }

    static def doubled(rail:Rail[Any]):Rail[Any] {
        val larger = Machine.newRail[Any](2 * rail.size, null);
        for (i in 0..(rail.size - 1)) larger(i) = rail(i);
        return larger;
    }

    static def rail[T](original:Rail[T], copier:Copier):Any {
        val known = find(original, copier);
        if (known != null) return known;
        val rail = Machine.newRail[T](original.size, Machine.zero[T]());
        remember(original, copier, rail);
        for (i in 0..(rail.size - 1)) rail(i) = copy[T](original(i), copier);
        return rail;
    }

    static def text(original:String, copier:Copier):Any {
        val known = find(original, copier);
        return known != null ? known : remember(original, copier, original + "");
    }

    static def refuse(original:Any):Any {
        throw new NotSerializableException(Machine.typeName(original) + " cannot be copied to a place");
    }

    @Before("2.4.0") static def serialize[T](original:T, copier:Copier){T <: CustomSerialization}:Serialized =
        copy[Serialized](original.serialize(), copier);

    @Before("2.4.0") static def checkAllRead(values:Serialized, copier:Copier):void { }

    @Since("2.4.0") static def serialize[T](original:T, copier:Copier){T <: CustomSerialization}:Deserializer {
        val serializer = new Serializer(copier);
        original.serialize(serializer);
        return new Deserializer(serializer);
    }

    @Since("2.4.0") static def checkAllRead(values:Deserializer, copier:Copier):void {
        if (values.isAtEnd()) return;
        failThere(copier);
        throw new SerializationException("a constructor has left values unread that `serialize` wrote");
    }
}
