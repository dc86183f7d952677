package x10.lang;

import x10.compiler.Machine;

public struct Place(id:Long) {
    @Inline public static val FIRST_PLACE:Place = Place(0);
    @Inline public static val INVALID_PLACE:Place = Place(-1);

    public def this(id:Long) {
        property(id);
        @Since("2.4.0") if (id < -1 || id >= Machine.placeCount()) throw invalid(id);
        @Since("2.1.2") @Before("2.4.0") if (id < 0 || id >= Machine.placeCount()) throw invalid(id);
    }

    private static def invalid(id:Long):Exception = new IllegalArgumentException(id + " is not a valid Place id");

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
    @Since("2.1.1") public def toString():String = "Place(" + id + ")";
    @Before("2.1.1") public def toString():String = "(Place " + id + ")";
    public def equals(that:Place):Boolean = id == that.id;
    public def equals(that:Any):Boolean = that instanceof Place && equals(that as Place);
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

    // No place has an accelerator.
    public static val NUM_ACCELS:Long = 0;
    public static val children:Rail[Rail[Place]] = new Rail[Rail[Place]](numPlaces(), new Rail[Place]());
    public static def isHost(id:Long):Boolean = true;
    public static def isCUDA(id:Long):Boolean = false;
    public static def isSPE(id:Long):Boolean = false;
    public static def parent(id:Long):Long = id;
    public static def numChildren(id:Long):Long = 0;
    public static def child(id:Long, index:Long):Long { throw new BadPlaceException(); }
    public static def childIndex(id:Long):Long { throw new BadPlaceException(); }
    public def isHost():Boolean = true;
    public def isSPE():Boolean = false;
    public def numChildren():Long = 0;
    public def children():Rail[Place] = new Rail[Place]();
    public def child(index:Long):Place = Place(child(id, index));
    public def childIndex():Long = childIndex(id);
}

public type Place(id:Long) = Place{self.id == id};
public type Place(place:Place) = Place{self == place};
