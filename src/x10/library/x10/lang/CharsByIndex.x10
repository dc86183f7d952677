package x10.lang;

/** A `String` was a function. */
@Before("2.3.0") interface CharsByIndex extends (Int)=>Char { }
@Since("2.3.0") interface CharsByIndex { }
