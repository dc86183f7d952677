package x10.lang;

import x10.compiler.Machine;

public struct Place(id:Long) {
    @Inline public static val FIRST_PLACE:Place = Place(0);
    @Inline public static val INVALID_PLACE:Place = Place(-1);

    public def this(id:Long) {
        property(id);
        if (id < -1 || id >= Machine.placeCount()) throw new IllegalArgumentException(id + " is not a valid Place id");
    }

    public static operator [T] (reference:GlobalRef[T]):Place = reference.home;

    public static def places():PlaceGroup = new PlaceGroup.SimplePlaceGroup(Machine.placeCount());
    public static def numPlaces():Long = Machine.placeCount();
    public static def numAllPlaces():Long = Machine.placeCount();
    public static def numDead():Long = 0;
    public static def isDead(id:Long):Boolean = false;

    public property id():Long = id;
    public def isDead():Boolean = false;
    public def isCUDA():Boolean = false;
    public def parent():Place = this;
    public def toString():String = "Place(" + id + ")";
    public def hashCode():Int = id as Int;

    // Before X10 2.5.
    @Inline public static val MAX_PLACES:Long = Machine.placeCount();
    @Inline public static val ALL_PLACES:Long = Machine.placeCount();
    public static def place(id:Long):Place = Place(id);
    public def isFirst():Boolean = id == 0;
    public def isLast():Boolean = id == Machine.placeCount() - 1;
    public def next():Place = next(1);
    public def prev():Place = next(-1);
    public def prev(steps:Long):Place = next(-steps);
    public def next(steps:Long):Place = Place((id + steps % numPlaces() + numPlaces()) % numPlaces());
}

public type Place(id:Long) = Place{self.id == id};
public type Place(place:Place) = Place{self == place};
