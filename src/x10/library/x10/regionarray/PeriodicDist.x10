package x10.regionarray;

/** Another distribution, whose indices wrap round. */
@Before("2.5.2")
public final class PeriodicDist extends Dist {
    private val base:Dist;

    public def this(base:Dist) {
        super(base.region);
        this.base = base;
    }

    private def wrapped(point:Point):Point = PeriodicBoundaryConditions.wrapPeriodic(point, region);

    public def places():PlaceGroup = base.places();
    public def numPlaces():Long = base.numPlaces();
    @Since("2.4.0") public def regions():Iterable[Region] = base.regions();
    @Before("2.4.0") public def regions():Sequence[Region] = base.regions();
    public def get(place:Place):Region = base.get(place);
    public operator this(point:Point):Place = base(wrapped(point));
    public def offset(point:Point):Long = base.offset(wrapped(point));
    public def maxOffset():Long = base.maxOffset();
    public def restriction(filter:Region):Dist = new PeriodicDist(base.restriction(filter));
    public def restriction(place:Place):Dist = new PeriodicDist(base.restriction(place));
    public def toString():String = "Periodic: " + base;
}
