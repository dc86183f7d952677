package x10.lang;

/** A `String` was a function, and `Ordered`. */
@Before("2.3.0") interface CharsByIndex extends (Int)=>Char, x10.util.Ordered[String] { }
@Since("2.3.0") interface CharsByIndex { }
