package x10.lang;

import x10.compiler.Machine;

public final class Zero {
    public static def get[T]():T = Machine.zero[T]();
}
