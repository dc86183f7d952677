package x10.util;

import x10.compiler.Machine;

/** Every collective is a meeting of one activity from each place, which none leaves until all have come. */
public struct Team {
    public static val WORLD:Team = here.id == 0 ? Team(Place.places()) : (at (Place.FIRST_PLACE) Team.WORLD);

    public static val ADD:Int = 0n;
    public static val MUL:Int = 1n;
    public static val AND:Int = 3n;
    public static val OR:Int = 4n;
    public static val XOR:Int = 5n;
    public static val MAX:Int = 6n;
    public static val MIN:Int = 7n;

    @Uncopied private val venue:Venue;

    public def this(places:PlaceGroup) { venue = new Venue(places); }

    public def size():Long = venue.places.numPlaces();
    public def barrier():void { venue.meet("barrier", null); }
    public def nativeBarrier():void { barrier(); }
    public def delete():void { }
    public def agree(flag:Int):Int = allreduce[Int](flag, AND);

    public def bcast[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        val sent = venue.meet("bcast from " + root, here == root ? source.section(from, count) : null);
        receive[T](sent(role(root)), 0, target, to, count);
    }

    public def scatter[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        val sent = venue.meet("scatter from " + root, here == root ? source.section(from, count * size()) : null);
        receive[T](sent(role(root)), role(here) * count, target, to, count);
    }

    public def gather[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        val sent = venue.meet("gather at " + root, source.section(from, count));
        if (here == root) for (i in sent.range()) receive[T](sent(i), 0, target, to + i * count, count);
    }

    public def alltoall[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        val sent = venue.meet("alltoall", source.section(from, count * size()));
        for (i in sent.range()) receive[T](sent(i), role(here) * count, target, to + i * count, count);
    }

    public def reduce[T](root:Place, source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        val sent = venue.meet("reduce " + op + " at " + root, source.section(from, count));
        if (here == root) combine[T](sent, target, to, count, op);
    }

    public def allreduce[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long, op:Int):void {
        combine[T](venue.meet("allreduce " + op, source.section(from, count)), target, to, count, op);
    }

    public def reduce[T](root:Place, value:T, op:Int):T {
        val cell = Machine.newRail[T](1, value);
        reduce[T](root, cell, 0, cell, 0, 1, op);
        return cell(0);
    }

    public def allreduce[T](value:T, op:Int):T {
        val cell = Machine.newRail[T](1, value);
        allreduce[T](cell, 0, cell, 0, 1, op);
        return cell(0);
    }

    public def indexOfMax(value:Double, index:Int):Int {
        val sent = venue.meet("indexOfMax", Pair[Double, Int](value, index));
        var best:Pair[Double, Int] = sent(0) as Pair[Double, Int];
        for (entry in sent) {
            if ((entry as Pair[Double, Int]).first > best.first) best = entry as Pair[Double, Int];
        }
        return best.second;
    }

    public def indexOfMin(value:Double, index:Int):Int = indexOfMax(-value, index);

    private def role(place:Place):Long = venue.places.indexOf(place);

    private static def receive[T](sent:Any, from:Long, target:Rail[T], to:Long, count:Long):void {
        Rail.copy[T](Machine.deepCopy[Rail[T]]((sent as Rail[T]).section(from, count)), 0, target, to, count);
    }

    private static def combine[T](sent:Rail[Any], target:Rail[T], to:Long, count:Long, op:Int):void {
        Machine.assume("a Team reduces in the order of its places");
        for (i in 0..(count - 1)) {
            var total:Any = (sent(0) as Rail[T])(i);
            for (member in 1..(sent.size - 1)) total = apply(total, (sent(member) as Rail[T])(i), op);
            target(to + i) = total as T;
        }
    }

    @Native("team_operation") private static native def apply(left:Any, right:Any, op:Int):Any;

    private static final class Venue {
        val places:PlaceGroup;
        private var current:Meeting;

        def this(places:PlaceGroup) {
            this.places = places;
            current = new Meeting(places.numPlaces());
        }

        /** What each member brought, by its role. */
        def meet(purpose:String, brought:Any):Rail[Any] {
            val role = places.indexOf(here);
            if (role < 0) throw new BadPlaceException(here + " is not in this team");
            val meeting = join(role, purpose, brought);
            @Primitive when (current != meeting) { }
            for (other in meeting.purposes) {
                if (!purpose.equals(other)) {
                    throw new IllegalOperationException(purpose + " meets " + other + " in a Team");
                }
            }
            return meeting.brought;
        }

        private def join(role:Long, purpose:String, brought:Any):Meeting {
            val following = new Meeting(places.numPlaces());
            @Primitive when (current.purposes(role) == null) {
                val meeting = current;
                meeting.purposes(role) = purpose;
                meeting.brought(role) = brought;
                if (--meeting.missing == 0) current = following;
                return meeting;
            }
        }
    }

    private static final class Meeting {
        val purposes:Rail[String];
        val brought:Rail[Any];
        var missing:Long;

        def this(members:Long) {
            purposes = new Rail[String](members);
            brought = new Rail[Any](members);
            missing = members;
        }
    }
}
