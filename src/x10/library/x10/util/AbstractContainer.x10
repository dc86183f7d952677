package x10.util;

public abstract class AbstractContainer[T] implements Container[T] {
    public def isEmpty():Boolean = size() == 0;

    public def containsAll(values:Container[T]):Boolean {
        val rest = values.iterator();
        var all:Boolean = true;
        while (all && rest.hasNext()) all = contains(rest.next());
        return all;
    }

    @Before("2.2.0") public def toRail():Rail[T] = ArrayList.make[T](this).toRail();
}
