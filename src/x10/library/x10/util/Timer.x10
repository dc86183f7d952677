package x10.util;

public class Timer {
    @Intrinsic("milliTime") public static native def milliTime():Long;
    @Intrinsic("nanoTime") public static native def nanoTime():Long;
}
