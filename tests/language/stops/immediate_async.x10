at (Place(1)) @x10.compiler.Immediate("ping") async { } // UNSUPPORTED: @Immediate
