package x10.util.concurrent;

import x10.compiler.Machine;

/** The last to arrive wakes those that have registered. */
public final class SPMDBarrier(count:Int) {
    private var registrations:Int = 0n;
    /** Those that have registered and not yet arrived. Forgetting them keeps their order out of the states. */
    private var expected:Member = null;
    private var missing:Int;
    /** Null in the first round, and replaced at the end of each. Unlike a counter, it keeps the states finite. */
    private var round:Empty = null;
    /** Stands for the counter that X10 left unguarded. */
    @Before("2.4.1") private var isUsed:Boolean = false;

    private static final class Member(activity:Any, next:Member) {
        def this(activity:Any, next:Member) { property(activity, next); }
    }

    public def this(count:Int) {
        property(count);
        Machine.assume("an SPMDBarrier has a thread for each member, and those of its first round stay its members");
        missing = count;
    }

    public def register():void {
        @Before("2.4.1") isUsed = true;
        val me = Machine.activityToken();
        var number:Int;
        @Primitive atomic {
            number = ++registrations;
            expected = new Member(me, expected);
        }
        @Before("2.4.1") if (number > count) throw new ArrayIndexOutOfBoundsException("too many have registered");
        assert number <= count : "too many have registered with the SPMDBarrier";
    }

    public def advance():void {
        val me = Machine.activityToken();
        val fresh = new Empty();
        var current:Empty;
        var isWoken:Boolean;
        @Primitive atomic {
            current = round;
            val others = without(expected, me);
            isWoken = current != null || others != expected;
            expected = others;
            if (--missing == 0n) {
                if (registrations < count) throw new NullPointerException("too few have registered");
                missing = count;
                round = fresh;
                return;
            }
        }
        @Primitive when (round != current && isWoken) { }
    }

    /** The same list if `activity` is not in it. */
    private static def without(list:Member, activity:Any):Member {
        if (list == null || list.activity == activity) return list == null ? null : list.next;
        val rest = without(list.next, activity);
        return rest == list.next ? list : new Member(list.activity, rest);
    }
}
