package x10.regionarray;

/** An exchange that sends one patch to each neighbour, and waits for one from each. */
abstract class NeighbourGhosts extends GhostManager {
    val dist:Dist;
    val periodic:Boolean;
    private val neighbours:Rail[Neighbour];
    private val received:Rail[Boolean];

    def this(dist:Dist, ghostWidth:Long, periodic:Boolean, neighbours:Rail[Neighbour]) {
        super(ghostWidth);
        this.dist = dist;
        this.periodic = periodic;
        this.neighbours = neighbours;
        received = new Rail[Boolean](neighbours.size);
    }

    abstract def isDivided(axis:Long):Boolean;
    abstract def patchFor(index:Long, neighbour:Neighbour):Region;

    public def getNeighbors():Rail[Place] = new Rail[Place](neighbours.size, (i:Long) => neighbours(i).place);
    public def resetNeighborsReceived():void { atomic received.fill(false); }

    public def getGhostRegion(place:Place):Region {
        val own = dist.get(place), whole = dist.region;
        if (own.isEmpty()) return own;
        return RectRegion.of(own.rank, (axis:Long) => {
            val margin = isDivided(axis) ? ghostWidth : 0;
            val low = own.min(axis) - margin, high = own.max(axis) + margin;
            return periodic ? low..high : Math.max(low, whole.min(axis))..Math.min(high, whole.max(axis));
        });
    }

    public def allNeighborsReceived():Boolean {
        var all:Boolean = true;
        atomic for (one in received) all = all && one;
        return all;
    }

    public def setNeighborReceived(place:Place, shift:Point):void {
        for (i in neighbours.range()) {
            if (neighbours(i).place != place || !neighbours(i).shift.equals(shift)) continue;
            atomic received(i) = true;
            return;
        }
        throw new BadPlaceException(place + " is no neighbour of " + here);
    }

    public def sendGhosts(array:Ghostable):void {
        prepareToSendGhosts();
        for (i in neighbours.range()) {
            val neighbour = neighbours(i);
            if (dist.get(here).isEmpty() || neighbour.place == here && !periodic) {
                atomic received(i) = true;
            } else {
                array.putOverlap(patchFor(i, neighbour), neighbour.place, neighbour.shift, currentPhase);
            }
        }
    }

    /** How a point moves that goes round `axis`, which it leaves at its low end for a `side` of -1. */
    static def wrap(whole:Region, axis:Long, side:Long):Point =
        Point.make(whole.rank, (i:Long) => i == axis ? -side * (whole.max(i) - whole.min(i) + 1) : 0);

    static final class Neighbour(place:Place, shift:Point) {
        def this(place:Place, shift:Point) { property(place, shift); }
    }
}
