package x10.lang;

import x10.compiler.Machine;
import x10.util.GrowableRail;

public class MultipleExceptions extends Exception {
    public val exceptions:Rail[CheckedThrowable];

    def this(exceptions:Rail[CheckedThrowable]) { this.exceptions = exceptions; }
    public def this() { exceptions = null; }
    public def this(exceptions:GrowableRail[CheckedThrowable]) { this(exceptions.toRail()); }
    public def this(only:CheckedThrowable) { this(Machine.newRail[CheckedThrowable](1, only)); }

    public static def make(exceptions:GrowableRail[CheckedThrowable]):MultipleExceptions =
        exceptions == null || exceptions.isEmpty() ? null : new MultipleExceptions(exceptions);
    public static def make(only:CheckedThrowable):MultipleExceptions =
        only == null ? null : new MultipleExceptions(only);

    public def exceptions():Rail[CheckedThrowable] = exceptions;

    public def printStackTrace():void {
        for (e in exceptions) e.printStackTrace();
    }

    public def getExceptionsOfType[T]():Rail[T] = getExceptionsOfType[T](true);

    public def getExceptionsOfType[T](deep:Boolean):Rail[T] {
        val found = new GrowableRail[T]();
        for (e in exceptions) {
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
        for (e in exceptions) {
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
        for (e in exceptions) {
            if (e instanceof MultipleExceptions) (e as MultipleExceptions).addLeaves(leaves);
            else leaves.add(e);
        }
    }

    /** Runs `body`, gives `handler` what it threw of type E, and throws the rest again. */
    public static operator try[E](deep:Boolean, body:()=>void, handler:(Rail[E])=>void):void {
        try {
            body();
        } catch (thrown:MultipleExceptions) {
            val all = deep ? thrown.flatten() : thrown;
            val caught = all.getExceptionsOfType[E](false);
            if (caught.size > 0) handler(caught);
            val rest = all.filterExceptionsOfType[E](false);
            if (rest != null) throw rest;
        }
    }

    public static operator try[E](deep:Boolean, body:()=>void, handler:(E)=>void):void {
        MultipleExceptions.operator try[E](deep, body, (caught:Rail[E]) => { for (e in caught) handler(e); });
    }

    public static operator try[E](body:()=>void, handler:(Rail[E])=>void):void {
        MultipleExceptions.operator try[E](true, body, handler);
    }

    public static operator try[E](body:()=>void, handler:(E)=>void):void {
        MultipleExceptions.operator try[E](true, body, handler);
    }
}
