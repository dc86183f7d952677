native def outside():Long; // UNSUPPORTED: native method
outside();
