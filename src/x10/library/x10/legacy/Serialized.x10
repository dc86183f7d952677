package x10.legacy;

import x10.io.SerialData;

/** What `serialize` gives before X10 2.4. */
@Before("2.1.1") public type Serialized = Any;
@Since("2.1.1") @Before("2.4.0") public type Serialized = SerialData;
