package x10.util;

import x10.compiler.Machine;

/**
 * One member's part in one operation of a Team. The members form X10's binary tree. Each waits for
 * its children, then for its parent, and leaves when it has served its children. So nobody leaves
 * before all have come, but one may leave while another's rail is still being written.
 */
final class Collective {
    /** A place's membership of a team. */
    static final class Seat {
        val place:Place;
        /** Other activities of this place wait for it to end. */
        var current:Collective = null;
        /** Set when all below have come, until the parent has noticed. */
        var isReady:Boolean = false;

        def this(place:Place) { this.place = place; }
    }

    private val seats:Rail[Seat];
    private val seat:Seat;
    private val purpose:String;
    val role:Long;
    val isRoot:Boolean;
    /** The roles of this member and all below it. */
    val subtree:LongRange;
    private val childRoles:Rail[Long];
    private val children:Rail[Collective];

    /** The GlobalRail that the parent reads and writes. */
    private var window:Any = null;
    private var offset:Long = 0;
    private var count:Long = 0;
    private var mismatch:String = null;
    private var isServed:Boolean = false;

    private def this(seats:Rail[Seat], role:Long, root:Long, purpose:String) {
        val last = seats.size - 1;
        var below:LongRange = 0..last;
        // Any root but the first has those before it as one subtree, and those after it as the other.
        if (root > 0 && role != root) below = role < root ? 0..(root - 1) : (root + 1)..last;
        while (role != root && below.min != role) {
            val second = secondChild(below);
            below = role < second ? (below.min + 1)..(second - 1) : second..below.max;
        }
        this.seats = seats;
        seat = seats(role);
        this.purpose = purpose;
        this.role = role;
        isRoot = role == root;
        subtree = below;
        if (role == root && root > 0) childRoles = root == last ? [0] : [0, root + 1];
        else childRoles = [role + 1, secondChild(below)].section(0, Math.min(below.max - role, 2));
        children = new Rail[Collective](childRoles.size);
    }

    private static def secondChild(subtree:LongRange):Long = subtree.min + 1 + (subtree.max - subtree.min) / 2;

    static def enter(seats:Rail[Seat], role:Long, root:Long, purpose:String):Collective {
        Machine.assume("a Team uses X10's own collectives, not those of MPI or PAMI");
        if (0 < root && root < seats.size - 2) {
            Machine.assume("a Team copes with a root that has a member before it and two after it");
        }
        val call = new Collective(seats, role, root, purpose);
        val seat = call.seat;
        @Primitive when (seat.current == null) { seat.current = call; }
        return call;
    }

    def leave():void { @Primitive atomic { seat.current = null; } }

    def childCount():Long = children.size;

    def expose[T](rail:Rail[T], offset:Long, count:Long):void {
        window = GlobalRail[T](rail);
        this.offset = offset;
        this.count = count;
    }

    /** Copies what this member exposes to a rail of the caller's. */
    def read[T](target:Rail[T], to:Long):void { read[T](0, target, to, count); }

    def read[T](from:Long, target:Rail[T], to:Long, length:Long):void {
        Rail.fetch[T](window as GlobalRail[T], offset + from, target, to, length);
    }

    def write[T](source:Rail[T], from:Long):void { write[T](source, from, count); }

    def write[T](source:Rail[T], from:Long, length:Long):void {
        Rail.send[T](source, from, window as GlobalRail[T], offset, length);
    }

    /** Waits for the children. Unless it is null, `take` gets each as it comes, with its number. */
    def converge(take:(Collective, Long)=>void):void {
        forEachChild((number:Long) => {
            val child = arrival(seats(childRoles(number)));
            children(number) = child;
            if (take != null && child.purpose.equals(purpose)) take(child, number);
        });
        for (child in children) {
            if (child.mismatch != null) mismatch = child.mismatch;
            if (!child.purpose.equals(purpose)) mismatch = child.purpose + " meets " + purpose + " in a Team";
        }
    }

    private static def arrival(seat:Seat):Collective {
        @Primitive when (seat.isReady) {
            seat.isReady = false;
            return seat.current;
        }
    }

    def awaitParent():void {
        if (isRoot) return;
        Machine.ensureNotAtomic();
        @Primitive atomic { seat.isReady = true; }
        @Primitive when (isServed) { isServed = false; }
    }

    /** Lets each child go on, after `give` unless that is null. */
    def serve(give:(Collective)=>void):void {
        val failure = mismatch;
        forEachChild((number:Long) => {
            val child = children(number);
            if (give != null && failure == null) give(child);
            child.mismatch = failure;
            @Primitive atomic { child.isServed = true; }
        });
        if (failure != null) {
            leave();
            throw new IllegalOperationException(failure);
        }
    }

    def barrier():void {
        converge(null);
        awaitParent();
        serve(null);
    }

    /** One child must not be ordered by way of the other. */
    private def forEachChild(body:(Long)=>void):void {
        if (children.size == 1) body(0);
        if (children.size == 2) finish {
            async body(1);
            body(0);
        }
    }
}
