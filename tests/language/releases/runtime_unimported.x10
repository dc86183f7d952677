// READ AS: 2.5.1
// Up to X10 2.5.1 Runtime was in x10.lang.
public class Lanes {
    public static def main(Rail[String]) {
        val slots = new Rail[Long](Runtime.NTHREADS);
        finish for (k in 0n..(Runtime.NTHREADS - 1n)) async { Runtime.probe(); slots(k) = k; }
    }
}
