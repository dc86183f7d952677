package x10.compiler;

/** What compiled code and the machine call. */
final class Support {
    // An instruction that fails calls one of these. They run none of the user's code, so analyses do not follow them.
    static def nullPointer(Any, Any):void { throw new NullPointerException(); }
    static def divideByZero(Any, Any):void { throw new ArithmeticException("division by zero"); }
    static def negativeSize(size:Long, Any):void { throw new NegativeArraySizeException("the size is " + size); }

    static def outOfBounds(index:Long, size:Long):void {
        throw new ArrayIndexOutOfBoundsException("the index is " + index + " and the size is " + size);
    }

    static def clockUse(operation:String, Any):void {
        throw new ClockUseException(operation + " on a clock that the activity does not hold");
    }

    static def illegalOperation(Any, Any):void {
        throw new IllegalOperationException("this is not allowed inside an atomic block");
    }

    static def initializerFailed(failure:ExceptionInInitializer, Any):void {
        throw new ExceptionInInitializer(failure.getMessage(), failure.getCheckedCause());
    }

    /** Made once, since the text of the cause may be the user's code. Each reader gets one like it. */
    static def initializerThrew(cause:CheckedThrowable):CheckedThrowable {
        try {
            return new ExceptionInInitializer(cause);
        } catch (CheckedThrowable) {
            return new ExceptionInInitializer(null, cause);
        }
    }

    // Compiled code throws what these make.
    static def assertionFailed():CheckedThrowable = new AssertionError();
    static def assertionFailed[T](message:T):CheckedThrowable = new AssertionError("" + message);
    static def castFailed(wanted:String):CheckedThrowable = new ClassCastException(wanted);
    static def checkFailed(wanted:String):CheckedThrowable = new FailedDynamicCheckException(wanted + " is not met");
    static def offerRefused():CheckedThrowable = new ClassCastException("the innermost finish does not collect");

    static def excuseUncopied(failure:CheckedThrowable):void {
        if (!(failure instanceof x10.io.NotSerializableException)) throw failure;
    }

    static def gathered(exceptions:Rail[CheckedThrowable]):CheckedThrowable {
        @Before("2.1.1") if (exceptions.size == 1) {
            val only = exceptions(0);
            if (only instanceof Error || only instanceof RuntimeException) return only;
        }
        return new MultipleExceptions(exceptions);
    }

    static def text[T](value:T):String = value == null ? null : value.toString();
    static def currentPlace():Place = Place(Machine.hereId());

    static def destination(place:Place):Long {
        if (place.id < 0) throw new BadPlaceException(place + " is not a valid place");
        return place.id;
    }

    /** The exception of the body of an `at` that came from the place `home`. */
    static def sentBack(thrown:CheckedThrowable, home:Long):CheckedThrowable {
        val cause = home != Machine.hereId() && thrown instanceof WrappedThrowable ? thrown.getCheckedCause() : null;
        return Copier.copyTo[CheckedThrowable](cause == null ? thrown : cause, home);
    }

    /** The exception of an async, as a finish at the place `home` gets it. */
    static def sentHome(thrown:CheckedThrowable, home:Long):CheckedThrowable =
        home == Machine.hereId() ? thrown : Copier.copyTo[CheckedThrowable](thrown, home);
}
