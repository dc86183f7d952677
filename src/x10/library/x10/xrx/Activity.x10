package x10.xrx;

@Before("2.1.1") public class Activity {
    public static def sleep(millis:Long):Boolean = System.sleep(millis);
}
