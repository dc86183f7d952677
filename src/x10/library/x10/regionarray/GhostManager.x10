package x10.regionarray;

/** One place's side of an exchange of ghost cells. The phase is odd while that place accepts them. */
public abstract class GhostManager {
    public val ghostWidth:Long;
    protected var currentPhase:Byte = 0y;

    public def this(ghostWidth:Long) { this.ghostWidth = ghostWidth; }

    public abstract def getNeighbors():Rail[Place];
    public abstract def getGhostRegion(place:Place):Region;
    public abstract def setNeighborReceived(place:Place, shift:Point):void;
    public abstract def allNeighborsReceived():Boolean;
    public abstract def resetNeighborsReceived():void;
    public abstract def sendGhosts(array:Ghostable):void;

    public final def currentPhase():Byte = currentPhase;
    public def prepareToSendGhosts():void { atomic currentPhase++; }

    public def waitOnGhosts():void {
        when (allNeighborsReceived()) {
            currentPhase++;
            resetNeighborsReceived();
        }
    }
}
