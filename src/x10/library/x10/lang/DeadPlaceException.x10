package x10.lang;

/** Places never fail, so only the program itself can throw this. */
public class DeadPlaceException(place:Place) extends Exception {
    public def this() { this(here); }
    public def this(message:String) { this(here, message); }
    public def this(place:Place) { this(place, "DeadPlaceException at " + place); }

    public def this(place:Place, message:String) {
        super(message);
        property(place);
    }
}
