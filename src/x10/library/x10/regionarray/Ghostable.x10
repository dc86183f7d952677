package x10.regionarray;

public interface Ghostable {
    def getDist():Dist;
    def putOverlap(overlap:Region, neighbour:Place, shift:Point, phase:Byte):void;
}
