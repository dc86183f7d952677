import x10.compiler.TransientInitExpr;
import x10.io.*;
import x10.regionarray.*;

class Node {
    var link:Node;
    var value:Long = 1;
    transient var cache:Long = 5;
    @TransientInitExpr(here.id + value) transient var recomputed:Long = 0;
}
class Custom implements CustomSerialization {
    val arrivedAt:Long;
    val node:Node;
    def this(node:Node) { this.node = node; arrivedAt = -1; }
    def this(from:Deserializer) { node = from.readAny() as Node; arrivedAt = here.id; }
    public def serialize(to:Serializer) { to.writeAny(node); }
}
class Faulty implements CustomSerialization {
    def this() { }
    def this(Deserializer) { throw new Exception("on arrival"); }
    public def serialize(Serializer) { }
}
class Pinned implements Unserializable { }
class Carrier(node:Node) extends Exception { }
struct Wrapped(node:Node) { }

val there = Place(1);
val node = new Node();
node.link = node;
val rail = [node, node];
val custom = new Custom(node);
val wrapped = Wrapped(node);
val read = () => node;
val root = GlobalRef(node);
val text = "x" + args.size;

val back = at (there) {
    assert here == there && node.link == node && rail(1) == node && wrapped.node == node && read() == node;
    assert custom.node == node && custom.arrivedAt == 1 && node.cache == 0 && node.recomputed == 2 && text.equals("x0");
    node.value = 2;
    at (root) root().value = 3;
    node
};
assert here.id == 0 && node.value == 3 && back.value == 2 && back != node;
at (here) node.value = 4;
assert node.value == 3;

try {
    at (there) throw new Carrier(node);
} catch (carrier:Carrier) {
    assert here.id == 0 && carrier.node != node && carrier.node.value == 3;
}

val pinned = new Pinned();
try { at (there) pinned.toString(); assert false; } catch (NotSerializableException) { assert here.id == 0; }

// Only what a body really uses is copied.
val unpinned = new Empty() { val pinned = 1; def get() = pinned; };
assert (at (there) unpinned.get()) == 1;

var atHome:Long = 7;
val home = here;
assert (at (there) at (home) atHome) == 7;

val faulty = new Faulty();
var wentOn:Boolean = false;
try {
    finish { at (there) async faulty.toString(); wentOn = true; }
    assert false;
} catch (MultipleExceptions) { assert wentOn && here.id == 0; }

val ids = DistArray.make[Long](Dist.makeBlock(Region.make(0, 3)));
finish ateach ([i] in ids) ids(i) = 10 * here.id + i;
assert ids(1) == 1 && (at (there) ids(3)) == 13;

class Forgetful implements CustomSerialization {
    def this() { }
    def this(Deserializer) { }
    public def serialize(to:Serializer) { to.writeAny(1); }
}
val forgetful = new Forgetful();
try { at (there) forgetful.toString(); assert false; } catch (SerializationException) { assert here.id == 0; }

// The clocks of `at (p) async` are found before leaving, and nothing is copied for them.
class Keeper implements Unserializable {
    val clock = Clock.make();
    def fetch():Clock { assert here.id == 0; return clock; }
}
finish {
    val keeper = new Keeper();
    at (there) async clocked(keeper.fetch()) Clock.advanceAll();
    keeper.clock.advance();
    keeper.clock.drop();
}
