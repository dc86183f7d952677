package x10.compiler;

/** The machine's part of a clock. */
@Uncopied public final class ClockHandle {
    private def this() { }
}
