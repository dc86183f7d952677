package x10.util;

import x10.compiler.Machine;
import x10.regionarray.Array;
import x10.util.concurrent.AtomicInteger;

/** Each collective touches the rails that X10's own does, at the same points of a Collective. */
public struct Team {
    public static val WORLD:Team =
        here.id == 0 ? Team(seatsOf(Place.places()), 0n) : (at (Place.FIRST_PLACE) Team.WORLD);

    public static val FORCE_X10_COLLECTIVES:Boolean = false;

    public static val ADD:Int = 0n;
    public static val MUL:Int = 1n;
    @Before("2.1.1") public static val DIV:Int = 2n;
    public static val AND:Int = 3n;
    public static val OR:Int = 4n;
    public static val XOR:Int = 5n;
    public static val MAX:Int = 6n;
    public static val MIN:Int = 7n;

    /** X10 numbers a new team by a table at every place, with no lock. */
    private static val TABLE:Table = new Table();

    private static final class Table {
        var lastId:Int = 0n;
    }

    @Uncopied private val seats:Rail[Collective.Seat];
    private val number:Int;

    @Since("2.4.0") public def this(places:PlaceGroup) {
        this(seatsOf(places), TABLE.lastId + 1n);
        val id = number;
        finish for (place in Place.places()) at (place) async {
            // X10 grows its table unguarded, and then enters the team under the lock.
            TABLE.lastId = id;
            atomic { }
        }
    }

    private def this(seats:Rail[Collective.Seat], number:Int) {
        this.seats = seats;
        this.number = number;
    }

    private static def seatsOf(places:PlaceGroup):Rail[Collective.Seat] =
        new Rail[Collective.Seat](places.numPlaces(), (role:Long) => new Collective.Seat(places(role)));

    public def id():Int = number;
    public def hashCode():Int = number;
    public def toString():String = "Team(" + number + ")";
    public def equals(that:Team):Boolean = number == that.number;
    public def equals(that:Any):Boolean = that instanceof Team && equals(that as Team);

    public def size():Long {
        role(here);
        return seats.size;
    }

    public def delete():void {
        if (number == 0n) throw new IllegalArgumentException("Team.WORLD cannot be deleted");
    }

    public def agree(flag:Int):Int { throw new UnsupportedOperationException("only MPI with ULFM can agree"); }

    public def nativeBarrier():void { barrier(); }

    public def barrierIgnoreExceptions():void {
        try { barrier(); } catch (Exception) { }
    }

    public def barrier():void {
        val call = enter("barrier", seats(0).place);
        call.barrier();
        call.leave();
    }

    public def bcast[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        if (here == root) checkEnd(source.size, from + count);
        checkEnd(target.size, to + count);
        val call = enter("bcast from " + root, root);
        call.expose[T](target, to, count);
        call.converge(null);
        if (call.isRoot) Rail.copy[T](source, from, target, to, count);
        handDown[T](call, target, to, count);
    }

    public def scatter[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        scatterParts[T](root, source, from, target, to, (role:Long) => role * count);
    }

    public def scatterv[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, counts:Rail[Int]):void {
        scatterParts[T](root, source, from, target, to, offsets(counts));
    }

    public def gather[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        gatherParts[T](root, source, from, target, to, (role:Long) => role * count);
    }

    public def gatherv[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, counts:Rail[Int]):void {
        gatherParts[T](root, source, from, target, to, offsets(counts));
    }

    /** Where the part of each role starts, and for one more role where they all end. */
    private static def offsets(counts:Rail[Int]):(Long)=>Long =
        (role:Long) => RailUtils.reduce[Int, Long](counts.section(0, role), (sum:Long, count:Int) => sum + count, 0);

    private def scatterParts[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long,
        offset:(Long)=>Long):void {
        val count = offset(role(here) + 1) - offset(role(here));
        if (here == root) checkEnd(source.size, from + offset(size()));
        checkEnd(target.size, to + count);
        val call = enter("scatter from " + root, root);
        val parts = call.isRoot ? source : relay[T](call, offset);
        val start = call.isRoot ? from : -offset(call.role);
        call.converge(null);
        call.awaitParent();
        Rail.copy[T](parts, start + offset(call.role), target, to, count);
        call.serve((child:Collective) => { child.write[T](parts, start + offset(child.role)); });
        call.leave();
    }

    private def gatherParts[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long,
        offset:(Long)=>Long):void {
        val count = offset(role(here) + 1) - offset(role(here));
        if (here == root) checkEnd(target.size, to + offset(size()));
        checkEnd(source.size, from + count);
        val call = enter("gather at " + root, root);
        val parts = call.isRoot ? target : relay[T](call, offset);
        val start = call.isRoot ? to : -offset(call.role);
        Rail.copy[T](source, from, parts, start + offset(call.role), count);
        call.converge((child:Collective, Long) => { child.read[T](parts, start + offset(child.role)); });
        call.awaitParent();
        call.serve(null);
        call.leave();
    }

    /** What a member tells the others in a `split`. */
    private static struct Wish(color:Int, role:Long) {
        @Uncopied val seat:Collective.Seat;

        def this(color:Int, role:Long) {
            property(color, role);
            seat = new Collective.Seat(here);
        }
    }

    /** The members that name one color make a new team. */
    public def split(color:Int, newRole:Long):Team {
        val wishes = new Rail[Wish](size());
        alltoall[Wish](new Rail[Wish](size(), Wish(color, newRole)), 0, wishes, 0, 1);
        val sameColor = (count:Long, wish:Wish) => wish.color == color ? count + 1 : count;
        val members = new Rail[Collective.Seat](RailUtils.reduce[Wish, Long](wishes, sameColor, 0));
        for (wish in wishes) {
            if (wish.color != color) continue;
            if (members(wish.role) != null) throw new IllegalArgumentException("two members want role " + wish.role);
            members(wish.role) = wish.seat;
        }
        return Team(members, TABLE.lastId += 1n + color);
    }

    /** X10 leaves this one to its transport, which copies between two barriers. */
    public def alltoall[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        checkEnd(source.size, from + count * size());
        checkEnd(target.size, to + count * size());
        val call = enter("alltoall", seats(0).place);
        call.expose[T](source, from, count);
        call.barrier();
        for (other in seats.range()) seats(other).current.read[T](call.role * count, target, to + other * count, count);
        call.barrier();
        call.leave();
    }

    /** Away from the root, `target` gets the result for this member and those below it. */
    public def reduce[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        checkEnd(source.size, from + count);
        if (here == root) checkEnd(target.size, to + count);
        val call = enter("reduce " + op + " at " + root, root);
        handUp[T](call, source, from, target, to, count, op);
        call.awaitParent();
        call.serve(null);
        call.leave();
    }

    public def allreduce[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        checkEnd(source.size, from + count);
        checkEnd(target.size, to + count);
        val call = enter("allreduce " + op, seats(0).place);
        handUp[T](call, source, from, target, to, count, op);
        handDown[T](call, target, to, count);
    }

    public def reduce[T](root:Place, value:T, op:Int):T {
        val result = Machine.newRail[T](1, value);
        reduce[T](root, Machine.newRail[T](1, value), 0, result, 0, 1, op);
        return result(0);
    }

    public def allreduce[T](value:T, op:Int):T {
        val result = Machine.newRail[T](1, value);
        allreduce[T](Machine.newRail[T](1, value), 0, result, 0, 1, op);
        return result(0);
    }

    public def indexOfMax(value:Double, index:Int):Int = indexOfBest("indexOfMax", value, index);
    public def indexOfMin(value:Double, index:Int):Int = indexOfBest("indexOfMin", -value, index);

    /** In a tie, a member beats its children, and of those the one that comes first wins. */
    private def indexOfBest(purpose:String, value:Double, index:Int):Int {
        val best = [Pair[Double, Int](value, index)];
        val call = enter(purpose, seats(0).place);
        call.expose[Pair[Double, Int]](best, 0, 1);
        call.converge((child:Collective, Long) => {
            val received = new Rail[Pair[Double, Int]](1);
            child.read[Pair[Double, Int]](received, 0);
            val rival = received(0);
            @Primitive atomic { if (rival.first > best(0).first) best(0) = rival; }
        });
        handDown[Pair[Double, Int]](call, best, 0, 1);
        return best(0).second;
    }

    // Before X10 2.4 each member named its role, and the transport had collectives of its own.
    @Before("2.4.0") @Uncopied private static val LAST_ID:AtomicInteger = new AtomicInteger();

    @Before("2.4.0") public def this(places:Rail[Place]) {
        this(new Rail[Collective.Seat](places.size, (role:Long) => new Collective.Seat(places(role))),
            LAST_ID.incrementAndGet());
    }

    @Before("2.4.0") private def inRole(claimed:Int):Team {
        if (claimed == role(here) as Int) return this;
        return Machine.unsupported[Team]("a role in a Team that is not the first role of its place");
    }

    @Before("2.4.0") public def barrier(role:Int):void { inRole(role).barrier(); }
    @Before("2.4.0") public def del(role:Int):void { inRole(role).delete(); }
    @Before("2.4.0") public def split(role:Int, color:Int, newRole:Int):Team = inRole(role).split(color, newRole);
    @Before("2.4.0")
    public def indexOfMax(role:Int, value:Double, index:Int):Int = inRole(role).indexOfMax(value, index);
    @Before("2.4.0")
    public def indexOfMin(role:Int, value:Double, index:Int):Int = inRole(role).indexOfMin(value, index);

    @Before("2.4.0") public def allreduce[T](role:Int, value:T, op:Int):T {
        val result = Machine.newRail[T](1, value);
        allreduce[T](role, Machine.newRail[T](1, value), 0, result, 0, 1, op);
        return result(0);
    }

    @Before("2.4.0")
    public def bcast[T](role:Int, root:Int, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        inRole(role).bcast[T](seats(root).place, source, from, target, to, count);
    }

    @Before("2.4.0")
    public def scatter[T](role:Int, root:Int, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        inRole(role).scatter[T](seats(root).place, source, from, target, to, count);
    }

    @Before("2.4.0")
    public def alltoall[T](role:Int, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        inRole(role).alltoall[T](source, from, target, to, count);
    }

    /** Each member gets the values of all, and combines them in the order of their roles. */
    @Before("2.4.0")
    public def allreduce[T](role:Int, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        val all = new Rail[T](size() * count);
        alltoall[T](role, new Rail[T](all.size, (i:Long) => source(from + i % count)), 0, all, 0, count);
        Rail.copy[T](all, 0, target, to, count);
        for (other in 1..(size() - 1)) combine[T](all, other * count, target, to, count, op);
    }

    @Before("2.4.0")
    public def bcast[T](role:Int, root:Int, source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        bcast[T](role, root, source.elements, from, target.elements, to, count);
    }

    @Before("2.4.0")
    public def scatter[T](role:Int, root:Int, source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        scatter[T](role, root, source.elements, from, target.elements, to, count);
    }

    @Before("2.4.0")
    public def alltoall[T](role:Int, source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        alltoall[T](role, source.elements, from, target.elements, to, count);
    }

    @Before("2.4.0")
    public def allreduce[T](role:Int, source:Array[T], from:Long, target:Array[T], to:Long, count:Long, op:Int):void {
        allreduce[T](role, source.elements, from, target.elements, to, count, op);
    }

    private def enter(purpose:String, root:Place):Collective = Collective.enter(seats, role(here), role(root), purpose);

    private def role(place:Place):Long {
        for (role in seats.range()) {
            if (seats(role).place == place) return role;
        }
        throw new NullPointerException(place + " is not in this team");
    }

    /** X10 checks the last index only, and so refuses to move nothing from index 0. */
    private static def checkEnd(size:Long, end:Long):void {
        @Before("2.4.0") if (end == 0) return;
        if (end < 1 || end > size) {
            throw new ArrayIndexOutOfBoundsException("the index is " + (end - 1) + " and the size is " + size);
        }
    }

    /** Room for the parts of the members of the subtree, on their way from or to the root. */
    private static def relay[T](call:Collective, offset:(Long)=>Long):Rail[T] {
        val parts = new Rail[T](offset(call.subtree.max + 1) - offset(call.subtree.min));
        call.expose[T](parts, 0, parts.size);
        return parts;
    }

    private static def handDown[T](call:Collective, target:Rail[T], to:Long, count:Long):void {
        call.awaitParent();
        call.serve((child:Collective) => { child.write[T](target, to, count); });
        call.leave();
    }

    /**
     * The first child's values land in `target`, to be combined with `source` and then with the
     * second child's. If the two rails are one, `target` is taken to hold this member's values.
     */
    private static def handUp[T](call:Collective, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long,
        op:Int):void {
        val received = new Rail[Rail[T]](call.childCount(), (Long) => new Rail[T](count));
        call.expose[T](target, to, count);
        call.converge((child:Collective, number:Long) => {
            if (number == 0 && source != target) child.read[T](target, to);
            else child.read[T](received(number), 0);
        });
        if (received.size == 0) Rail.copy[T](source, from, target, to, count);
        for (number in received.range()) {
            if (number == 0 && source != target) combine[T](source, from, target, to, count, op);
            else combine[T](received(number), 0, target, to, count, op);
        }
    }

    private static def combine[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        for (i in 0..(count - 1)) target(to + i) = combined[T](target(to + i), source(from + i), op);
    }

    private static def combined[T](left:Any, right:T, op:Int):T {
        val other = right as Any;
        if (left instanceof Boolean) {
            if (op == AND) return (((left as Boolean) & (other as Boolean)) as Any) as T;
            if (op == OR) return (((left as Boolean) | (other as Boolean)) as Any) as T;
            if (op == XOR) return (((left as Boolean) ^ (other as Boolean)) as Any) as T;
        }
        if (left instanceof Double) {
            if (op == MAX) return Math.max(left as Double, other as Double) as T;
            if (op == MIN) return Math.min(left as Double, other as Double) as T;
        }
        if (left instanceof Float) {
            if (op == MAX) return Math.max(left as Float, other as Float) as T;
            if (op == MIN) return Math.min(left as Float, other as Float) as T;
        }
        if (left instanceof Arithmetic[T]) {
            if (op == ADD) return (left as Arithmetic[T]) + right;
            if (op == MUL) return (left as Arithmetic[T]) * right;
        }
        if (left instanceof Bitwise[T]) {
            if (op == AND) return (left as Bitwise[T]) & right;
            if (op == OR) return (left as Bitwise[T]) | right;
            if (op == XOR) return (left as Bitwise[T]) ^ right;
        }
        if (left instanceof Ordered[T]) {
            if (op == MAX) return (left as Ordered[T]) < right ? right : left as T;
            if (op == MIN) return (left as Ordered[T]) < right ? left as T : right;
        }
        return Machine.unsupportedValue[T]("a Team operation that the type of the values lacks");
    }
}
