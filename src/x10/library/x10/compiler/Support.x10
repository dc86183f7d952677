package x10.compiler;

/** What compiled code and the machine call. */
final class Support {
    // An instruction that fails calls one of these.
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

    static def initializerFailed(field:String, Any):void {
        throw new ExceptionInInitializer("the initialiser of " + field + " has failed");
    }

    // Compiled code throws what these make.
    static def initializerThrew(cause:CheckedThrowable):CheckedThrowable = new ExceptionInInitializer(cause);
    static def assertionFailed():CheckedThrowable = new AssertionError();
    static def assertionFailed[T](message:T):CheckedThrowable = new AssertionError("" + message);
    static def castFailed(wanted:String):CheckedThrowable = new ClassCastException(wanted);
    static def checkFailed(wanted:String):CheckedThrowable = new FailedDynamicCheckException(wanted + " is not met");
    static def offerRefused():CheckedThrowable = new ClassCastException("the innermost finish does not collect");
    static def gathered(exceptions:Rail[CheckedThrowable]):CheckedThrowable = new MultipleExceptions(exceptions);

    static def text[T](value:T):String = value == null ? null : value.toString();
    static def currentPlace():Place = Place(Machine.hereId());

    static def destination(place:Place):Long {
        if (place.id < 0) throw new BadPlaceException(place + " is not a valid place");
        return place.id;
    }

    /** Folds the offers as one worker does, and then its result into another zero. */
    static def reduce[T](reducer:Reducible[T], values:Rail[Any]):T {
        if (values.size == 0) return reducer.zero();
        var result:T = reducer.zero();
        for (offered in values) result = reducer(result, offered as T);
        return reducer(reducer.zero(), result);
    }
}
