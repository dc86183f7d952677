package x10.lang;

public abstract class Acc {
    public abstract def supply(value:Any):void;
    public abstract def reset(value:Any):void;
    public abstract def result():Any;
    public abstract def home():Place;
    public abstract def calcResult():Any;
    public abstract def acceptResult(result:Any):void;
    public abstract def getRoot():GlobalRef[Acc];
}
