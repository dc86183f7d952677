val c = Clock.make();
@x10.compiler.Uncounted async clocked(c) { } // UNSUPPORTED: @Uncounted
