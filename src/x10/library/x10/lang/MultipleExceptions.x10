package x10.lang;

import x10.compiler.Machine;
import x10.util.GrowableRail;
import x10.util.Stack;

public class MultipleExceptions extends Exception {
    @Since("2.5.0") public val exceptions:Rail[CheckedThrowable];
    @Since("2.5.0") def this(exceptions:Rail[CheckedThrowable]) { this.exceptions = exceptions; }
    @Since("2.5.0") public def exceptions():Rail[CheckedThrowable] = exceptions;
    @Since("2.5.0") private def all():Rail[CheckedThrowable] = exceptions;

    @Before("2.5.0") private val gathered:Rail[CheckedThrowable];
    @Before("2.5.0") def this(gathered:Rail[CheckedThrowable]) { this.gathered = gathered; }
    @Before("2.5.0") private def all():Rail[CheckedThrowable] = gathered;
    @Before("2.1.1") public property exceptions():Rail[CheckedThrowable] = flatten().gathered;
    @Since("2.1.1") @Before("2.3.0") public property exceptions():Rail[CheckedThrowable] = gathered;

    /** A finish wrapped what was no Exception. */
    @Since("2.3.0") @Before("2.5.0") public property exceptions():Rail[Exception] =
        new Rail[Exception](gathered.size, (i:Long) => Exception.ensureException(gathered(i)));

    public def this() { this(null as Rail[CheckedThrowable]); }
    public def this(exceptions:GrowableRail[CheckedThrowable]) { this(exceptions.toRail()); }
    public def this(only:CheckedThrowable) { this(Machine.newRail[CheckedThrowable](1, only)); }

    public static def make(exceptions:GrowableRail[CheckedThrowable]):MultipleExceptions =
        exceptions == null || exceptions.isEmpty() ? null : new MultipleExceptions(exceptions);
    public static def make(only:CheckedThrowable):MultipleExceptions =
        only == null ? null : new MultipleExceptions(only);

    @Before("2.3.0") public def this(stack:Stack[CheckedThrowable]) { this(stack.toRail()); }
    @Since("2.3.0") @Before("2.4.0") public def this(stack:Stack[Exception]) { this(widened(stack.toRail())); }
    @Since("2.4.0") @Before("2.5.0") public def this(list:GrowableRail[Exception]) { this(widened(list.toRail())); }

    @Before("2.3.0") public static def make(stack:Stack[CheckedThrowable]):MultipleExceptions =
        stack == null || stack.isEmpty() ? null : new MultipleExceptions(stack);
    @Since("2.3.0") @Before("2.4.0") public static def make(stack:Stack[Exception]):MultipleExceptions =
        stack == null || stack.isEmpty() ? null : new MultipleExceptions(stack);
    @Since("2.4.0") @Before("2.5.0") public static def make(list:GrowableRail[Exception]):MultipleExceptions =
        list == null || list.isEmpty() ? null : new MultipleExceptions(list);

    private static def widened(exceptions:Rail[Exception]):Rail[CheckedThrowable] =
        new Rail[CheckedThrowable](exceptions.size, (i:Long) => exceptions(i) as CheckedThrowable);

    public def printStackTrace():void {
        for (e in all()) e.printStackTrace();
    }

    public def getExceptionsOfType[T]():Rail[T] = getExceptionsOfType[T](true);

    public def getExceptionsOfType[T](deep:Boolean):Rail[T] {
        val found = new GrowableRail[T]();
        for (e in all()) {
            if (e instanceof T) found.add(e as T);
            else if (deep && e instanceof MultipleExceptions) {
                found.addAll((e as MultipleExceptions).getExceptionsOfType[T]());
            }
        }
        return found.toRail();
    }

    public def filterExceptionsOfType[T]():MultipleExceptions = filterExceptionsOfType[T](true);

    /** These without those of type T, or null if none is left. */
    public def filterExceptionsOfType[T](deep:Boolean):MultipleExceptions {
        val kept = new GrowableRail[CheckedThrowable]();
        for (e in all()) {
            if (deep && e instanceof MultipleExceptions) {
                val rest = (e as MultipleExceptions).filterExceptionsOfType[T]();
                if (rest != null) kept.add(rest);
            } else if (!(e instanceof T)) {
                kept.add(e);
            }
        }
        return make(kept);
    }

    public def flatten():MultipleExceptions {
        val leaves = new GrowableRail[CheckedThrowable]();
        addLeaves(leaves);
        return make(leaves);
    }

    private def addLeaves(leaves:GrowableRail[CheckedThrowable]):void {
        for (e in all()) {
            if (e instanceof MultipleExceptions) (e as MultipleExceptions).addLeaves(leaves);
            else leaves.add(e);
        }
    }

    /** Gives `handler` those of type E, and returns the rest or null. */
    private def handled[E](deep:Boolean, handler:(Rail[E])=>void):MultipleExceptions {
        val all = deep ? flatten() : this;
        val caught = all.getExceptionsOfType[E](false);
        if (caught.size > 0) handler(caught);
        return all.filterExceptionsOfType[E](false);
    }

    private static def each[E](handler:(E)=>void):(Rail[E])=>void = (all:Rail[E]) => { for (e in all) handler(e); };

    /** Runs `body`, gives the handlers what it threw of their types, and throws the rest again. */
    private static def guard[E, F](deep:Boolean, body:()=>void, first:(Rail[E])=>void, second:(Rail[F])=>void,
        last:()=>void):void {
        try {
            body();
        } catch (thrown:MultipleExceptions) {
            var rest:MultipleExceptions = thrown.handled[E](deep, first);
            if (rest != null && second != null) rest = rest.handled[F](deep, second);
            if (rest != null) throw rest;
        } finally {
            if (last != null) last();
        }
    }

    public static operator try[E](deep:Boolean, body:()=>void, first:(Rail[E])=>void):void {
        guard[E, E](deep, body, first, null, null);
    }
    public static operator try[E](deep:Boolean, body:()=>void, first:(Rail[E])=>void, last:()=>void):void {
        guard[E, E](deep, body, first, null, last);
    }
    public static operator try[E](body:()=>void, first:(Rail[E])=>void):void {
        guard[E, E](true, body, first, null, null);
    }
    public static operator try[E](body:()=>void, first:(Rail[E])=>void, last:()=>void):void {
        guard[E, E](true, body, first, null, last);
    }

    public static operator try[E, F](deep:Boolean, body:()=>void, first:(Rail[E])=>void, second:(Rail[F])=>void):void {
        guard[E, F](deep, body, first, second, null);
    }
    public static operator try[E, F](deep:Boolean, body:()=>void, first:(Rail[E])=>void, second:(Rail[F])=>void,
        last:()=>void):void {
        guard[E, F](deep, body, first, second, last);
    }
    public static operator try[E, F](body:()=>void, first:(Rail[E])=>void, second:(Rail[F])=>void):void {
        guard[E, F](true, body, first, second, null);
    }
    public static operator try[E, F](body:()=>void, first:(Rail[E])=>void, second:(Rail[F])=>void, last:()=>void):void {
        guard[E, F](true, body, first, second, last);
    }

    public static operator try[E](deep:Boolean, body:()=>void, first:(E)=>void):void {
        guard[E, E](deep, body, each[E](first), null, null);
    }
    public static operator try[E](deep:Boolean, body:()=>void, first:(E)=>void, last:()=>void):void {
        guard[E, E](deep, body, each[E](first), null, last);
    }
    public static operator try[E](body:()=>void, first:(E)=>void):void {
        guard[E, E](true, body, each[E](first), null, null);
    }
    public static operator try[E](body:()=>void, first:(E)=>void, last:()=>void):void {
        guard[E, E](true, body, each[E](first), null, last);
    }

    public static operator try[E, F](deep:Boolean, body:()=>void, first:(E)=>void, second:(F)=>void):void {
        guard[E, F](deep, body, each[E](first), each[F](second), null);
    }
    public static operator try[E, F](deep:Boolean, body:()=>void, first:(E)=>void, second:(F)=>void,
        last:()=>void):void {
        guard[E, F](deep, body, each[E](first), each[F](second), last);
    }
    public static operator try[E, F](body:()=>void, first:(E)=>void, second:(F)=>void):void {
        guard[E, F](true, body, each[E](first), each[F](second), null);
    }
    public static operator try[E, F](body:()=>void, first:(E)=>void, second:(F)=>void, last:()=>void):void {
        guard[E, F](true, body, each[E](first), each[F](second), last);
    }
}
