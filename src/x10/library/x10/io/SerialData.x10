package x10.io;

@Before("2.4.0") public final class SerialData(data:Any, superclassData:SerialData) {
    public def this(data:Any, superclassData:SerialData) { property(data, superclassData); }

    public def toString():String = "SerialData(" + data + "," + superclassData + ")";
}
