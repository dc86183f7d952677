package x10.lang;

import x10.compiler.Machine;
import x10.regionarray.Dist;

public struct PlaceLocalHandle[T] {
    /** Shared by all places, each of which touches only its own element. */
    @Uncopied private val slots:Rail[T];

    def this() { slots = new Rail[T](Place.numPlaces()); }

    public operator this():T = slots(here.id);
    public def set(value:T):void { slots(here.id) = value; }
    public def hashCode():Int = Machine.identityHash(slots);
    public def toString():String = "PlaceLocalHandle(" + hashCode() + ")";

    public static def make[T](group:PlaceGroup, initializer:()=>T):PlaceLocalHandle[T] {
        val handle = PlaceLocalHandle[T]();
        finish for (place in group) at (place) async handle.set(initializer());
        return handle;
    }

    public static def make[T, U](group:PlaceGroup, prepare:(Place)=>U, initializer:(U)=>T):PlaceLocalHandle[T] {
        val handle = PlaceLocalHandle[T]();
        finish for (place in group) {
            val prepared = prepare(place);
            at (place) async handle.set(initializer(prepared));
        }
        return handle;
    }

    public static def makeFlat[T](group:PlaceGroup, initializer:()=>T):PlaceLocalHandle[T] {
        val handle = PlaceLocalHandle[T]();
        group.broadcastFlat(() => { handle.set(initializer()); });
        return handle;
    }
    public static def makeFlat[T, U](group:PlaceGroup, prepare:(Place)=>U, initializer:(U)=>T):PlaceLocalHandle[T] {
        PlaceGroup.assumeFlat();
        return make[T, U](group, prepare, initializer);
    }

    // No place is dead, so none is ignored.
    public static def make[T](group:PlaceGroup, initializer:()=>T, ignores:(Place)=>Boolean):PlaceLocalHandle[T] =
        make[T](group, initializer);
    public static def makeFlat[T](group:PlaceGroup, initializer:()=>T, ignores:(Place)=>Boolean):PlaceLocalHandle[T] =
        makeFlat[T](group, initializer);
    public static def make[T, U](group:PlaceGroup, prepare:(Place)=>U, initializer:(U)=>T,
        ignores:(Place)=>Boolean):PlaceLocalHandle[T] = make[T, U](group, prepare, initializer);
    public static def makeFlat[T, U](group:PlaceGroup, prepare:(Place)=>U, initializer:(U)=>T,
        ignores:(Place)=>Boolean):PlaceLocalHandle[T] = makeFlat[T, U](group, prepare, initializer);
    public static def destroy[T](group:PlaceGroup, handle:PlaceLocalHandle[T], ignores:(Place)=>Boolean):void {
        destroy[T](group, handle);
    }

    // Before X10 2.4.
    public static def make[T](dist:Dist, initializer:()=>T):PlaceLocalHandle[T] = make[T](dist.places(), initializer);
    public static def makeFlat[T](dist:Dist, initializer:()=>T):PlaceLocalHandle[T] =
        makeFlat[T](dist.places(), initializer);
    public static def make[T, U](dist:Dist, prepare:(Place)=>U, initializer:(U)=>T):PlaceLocalHandle[T] =
        make[T, U](dist.places(), prepare, initializer);
    public static def makeFlat[T, U](dist:Dist, prepare:(Place)=>U, initializer:(U)=>T):PlaceLocalHandle[T] =
        makeFlat[T, U](dist.places(), prepare, initializer);

    public static def addPlace[T](handle:PlaceLocalHandle[T], place:Place, initializer:()=>T):void {
        assumeUncached();
        at (place) handle.set(initializer());
    }

    public static def destroy[T](group:PlaceGroup, handle:PlaceLocalHandle[T]):void {
        assumeUncached();
        finish for (place in group) at (place) async handle.set(Zero.get[T]());
    }

    /** In X10, a copy of a handle keeps the first value that it gave. */
    private static def assumeUncached():void {
        Machine.assume("a PlaceLocalHandle used before addPlace or destroy sees the change");
    }
}
