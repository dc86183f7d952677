package x10.legacy;

/** The parent of the exceptions that the language itself throws. */
@Before("2.2.2") public type Unchecked = RuntimeException;
@Since("2.2.2") public type Unchecked = Exception;
