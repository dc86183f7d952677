package x10.util;

import x10.compiler.Machine;

/** Each collective touches the rails that X10's own does, at the same points of a Collective. */
public struct Team {
    public static val WORLD:Team =
        here.id == 0 ? Team(seatsOf(Place.places()), true) : (at (Place.FIRST_PLACE) Team.WORLD);

    public static val ADD:Int = 0n;
    public static val MUL:Int = 1n;
    public static val AND:Int = 3n;
    public static val OR:Int = 4n;
    public static val XOR:Int = 5n;
    public static val MAX:Int = 6n;
    public static val MIN:Int = 7n;

    /** X10 numbers a new team by a table at every place, with no lock. */
    private static val TABLE:Table = new Table();

    private static final class Table {
        var hasTeams:Boolean = false;
    }

    @Uncopied private val seats:Rail[Collective.Seat];
    private val isWorld:Boolean;

    public def this(places:PlaceGroup) {
        this(seatsOf(places), false);
        finish for (place in Place.places()) at (place) async {
            // X10 grows its table unguarded, and then enters the team under the lock.
            TABLE.hasTeams = true;
            atomic { }
        }
    }

    private def this(seats:Rail[Collective.Seat], isWorld:Boolean) {
        this.seats = seats;
        this.isWorld = isWorld;
    }

    private static def seatsOf(places:PlaceGroup):Rail[Collective.Seat] =
        new Rail[Collective.Seat](places.numPlaces(), (role:Long) => new Collective.Seat(places(role)));

    public def size():Long {
        role(here);
        return seats.size;
    }

    public def delete():void {
        if (isWorld) throw new IllegalArgumentException("Team.WORLD cannot be deleted");
    }

    public def agree(flag:Int):Int { throw new UnsupportedOperationException("only MPI with ULFM can agree"); }

    public def nativeBarrier():void { barrier(); }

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
        if (here == root) checkEnd(source.size, from + count * size());
        checkEnd(target.size, to + count);
        val call = enter("scatter from " + root, root);
        val parts = call.isRoot ? source : relay[T](call, count);
        val start = call.isRoot ? from : -call.role * count;
        call.converge(null);
        call.awaitParent();
        Rail.copy[T](parts, start + call.role * count, target, to, count);
        call.serve((child:Collective) => { child.write[T](parts, start + child.role * count); });
        call.leave();
    }

    public def gather[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        if (here == root) checkEnd(target.size, to + count * size());
        checkEnd(source.size, from + count);
        val call = enter("gather at " + root, root);
        val parts = call.isRoot ? target : relay[T](call, count);
        val start = call.isRoot ? to : -call.role * count;
        Rail.copy[T](source, from, parts, start + call.role * count, count);
        call.converge((child:Collective, Long) => { child.read[T](parts, start + child.role * count); });
        call.awaitParent();
        call.serve(null);
        call.leave();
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

    private def enter(purpose:String, root:Place):Collective = Collective.enter(seats, role(here), role(root), purpose);

    private def role(place:Place):Long {
        for (role in seats.range()) {
            if (seats(role).place == place) return role;
        }
        throw new NullPointerException(place + " is not in this team");
    }

    /** X10 checks the last index only, and so refuses to move nothing from index 0. */
    private static def checkEnd(size:Long, end:Long):void {
        if (end < 1 || end > size) {
            throw new ArrayIndexOutOfBoundsException("the index is " + (end - 1) + " and the size is " + size);
        }
    }

    /** Room for `count` elements of each member of the subtree, on their way from or to the root. */
    private static def relay[T](call:Collective, count:Long):Rail[T] {
        val parts = new Rail[T]((call.subtree.max - call.subtree.min + 1) * count);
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
