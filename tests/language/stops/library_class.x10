val before = 1;
val topology = PlaceTopology.getTopology(); // UNSUPPORTED: x10.lang.PlaceTopology
