package java.lang;

import x10mc.Machine;
import x10mc.Monitors;
import x10mc.WaitSet;
import x10mc.Waits;

public class Object {
    // A program's objects have only the fields that it can get to use.
    public Thread monitorOwner;
    public int monitorHolds;
    public WaitSet monitorWaiters;

    public Object() { }

    public final native Class<?> getClass();

    public int hashCode() {
        return Machine.identityHash(this);
    }

    public boolean equals(Object other) {
        return this == other;
    }

    protected Object clone() throws CloneNotSupportedException {
        if (!(this instanceof Cloneable)) {
            throw new CloneNotSupportedException(getClass().getName());
        }
        return x10mcCopy();
    }

    /** A new object with the same fields or elements. */
    public final native Object x10mcCopy();

    /** A new array of the class of this one. */
    public final native Object x10mcArrayOf(int length);

    /** Whether this array of references can hold the value, which is not null. */
    public final native boolean x10mcAccepts(Object value);

    public String toString() {
        return getClass().getName() + "@" + Integer.toHexString(hashCode());
    }

    public final void notify() {
        Monitors.notify(this, false);
    }

    public final void notifyAll() {
        Monitors.notify(this, true);
    }

    public final void wait() throws InterruptedException {
        Monitors.await(this, Waits.FOREVER);
    }

    public final void wait(long millis) throws InterruptedException {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        Monitors.await(this, millis == 0 ? Waits.FOREVER : Waits.nanosOfMillis(millis));
    }

    public final void wait(long millis, int nanos) throws InterruptedException {
        if (millis < 0) {
            throw new IllegalArgumentException("timeoutMillis value is negative");
        }
        if (nanos < 0 || nanos > 999_999) {
            throw new IllegalArgumentException("nanosecond timeout value out of range");
        }
        wait(nanos > 0 && millis < Long.MAX_VALUE ? millis + 1 : millis);
    }

    protected void finalize() throws Throwable { }
}
