def constant() { val x = 1; x = 2; } // ERROR: is a `val`
def parameter(x:Long) { x++; } // ERROR: is a `val`
def unset(b:Boolean) { var x:Long; if (b) x = 1; return x; } // ERROR: may not have a value
def again(b:Boolean) { val x:Long; if (b) x = 1; x = 2; } // ERROR: may already have its value
def tooSoon() { val x:Long; finish { async x = 1; val y = x; } } // ERROR: may not have a value
def closure() { var x:Long = 0; val f = () => x; } // ERROR: closure cannot capture
def local() { var x:Long = 0; class C { def get() = x; } } // ERROR: can only capture a `val`
def scriptLocal() = rail(0); // ERROR: variable of the script's statements

val rail = [1];
