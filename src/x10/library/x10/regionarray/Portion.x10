package x10.regionarray;

/** What a distributed array keeps at one place. */
final class Portion[T] {
    val elements:Rail[T];
    /** The points that have an element, ghosts included. */
    val region:Region;
    /** Points that can be read and written at their index in this box, with no further check. It may be empty. */
    val direct:RectRegion;
    val ghosts:GhostManager;

    def this(elements:Rail[T], region:Region, isDirect:Boolean, ghosts:GhostManager) {
        this.elements = elements;
        this.region = region;
        direct = isDirect && region instanceof RectRegion ? region as RectRegion : new RectRegion(0, -1, null);
        this.ghosts = ghosts;
    }
}
