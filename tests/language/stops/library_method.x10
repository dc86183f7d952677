System.killHere(); // UNSUPPORTED: x10.lang.System.killHere
