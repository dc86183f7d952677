package x10.util;

import x10.xrx.PerWorker;

public class WorkerLocalStorage[K, V] {
    private val maps:PlaceLocalHandle[PerWorker[HashMap[K, V]]] =
        PlaceLocalHandle.make[PerWorker[HashMap[K, V]]](Place.places(), () => new PerWorker[HashMap[K, V]]());

    private def own():HashMap[K, V] = maps().own(new HashMap[K, V]()).value;

    public def get(key:K):Map.Found[V] = own().get(key);
    public def getOrElse(key:K, fallback:V):V = own().getOrElse(key, fallback);
    public def getOrThrow(key:K):V = own().getOrThrow(key);
    public def put(key:K, value:V):Map.Found[V] = own().put(key, value);
    public def remove(key:K):Map.Found[V] = own().remove(key);
}
