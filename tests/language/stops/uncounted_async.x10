@x10.compiler.Uncounted async { } // UNSUPPORTED: @Uncounted
