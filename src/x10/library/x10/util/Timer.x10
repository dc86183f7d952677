package x10.util;

import x10.compiler.Machine;

public class Timer {
    public static def milliTime():Long = nanoTime();

    public static def nanoTime():Long {
        Machine.assume("time stands still at 0");
        return 0;
    }
}
