def grow[T](x:T, n:Long):Long = n == 0 ? 0 : grow(new Cell[T](x), n - 1); // UNSUPPORTED: ever larger types
grow(1, 100);
