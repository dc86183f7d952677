def half(n:Long{self != 0}) = 1; // VIOLATION: uncaught-exception
half(args.size);
