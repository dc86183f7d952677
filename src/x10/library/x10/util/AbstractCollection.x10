package x10.util;

public abstract class AbstractCollection[T] extends AbstractContainer[T] implements Collection[T] {
    public abstract def clone():Collection[T];

    public def addAll(values:Container[T]):Boolean = changedBy(values, (value:T) => add(value));
    public def addAllWhere(values:Container[T], test:(T)=>Boolean):Boolean =
        changedBy(values, (value:T) => test(value) && add(value));
    public def removeAllWhere(test:(T)=>Boolean):Boolean =
        changedBy(clone(), (value:T) => test(value) && remove(value));
    public def removeAll(values:Container[T]):Boolean = removeAllWhere((value:T) => values.contains(value));
    public def retainAll(values:Container[T]):Boolean = removeAllWhere((value:T) => !values.contains(value));
    public def clear():void { removeAllWhere((value:T) => true); }

    private def changedBy(values:Container[T], change:(T)=>Boolean):Boolean {
        var changes:Long = 0;
        for (value in values) {
            if (change(value)) changes++;
        }
        return changes > 0;
    }
}
