struct Sum implements Reducible[Long] { public def zero() = 0; public operator this(a:Long, b:Long) = a + b; }

def outlives() { var x:Long = 0; async x++; } // ERROR: may outlive the variable `x`
def finishInside() { var x:Long = 0; async finish x++; } // ERROR: may outlive the variable `x`
def loopIndex() { finish for (var i:Long = 0; i < 2; i++) async { val j = i; } } // ERROR: may outlive the variable `i`
def remoteWrite() { var x:Long = 0; at (here) x = 1; } // ERROR: cannot assign `x`
def remoteRead(p:Place) { var x:Long = 0; at (p) { val y = x; } } // ERROR: cannot read the `var` `x`
def everywhere(d:x10.regionarray.Dist) { var x:Long = 0; finish ateach (d) { val y = x; } } // ERROR: cannot read the `var`
def returns() { finish async { return; } } // ERROR: `return` cannot leave an async
def breaks() { while (true) async { break; } } // ERROR: `break` cannot leave an async
def continues() { while (true) at (here) { continue; } } // ERROR: `continue` cannot leave an `at`
def stray() { finish clocked async { } } // ERROR: not inside a `clocked finish`
def noClock() { async clocked(1) { } } // ERROR: expected Clock
def noPlace() { at (1) { } } // ERROR: expected Place
def noGuard() { when (1) { } } // ERROR: expected Boolean
def noCollector() { offer 1; } // ERROR: needs a collecting finish
def wrongOffer() = finish (Sum()) { offer "one"; }; // ERROR: expected Long
def otherOffer() offers Long{self == 6} { offer 5; } // ERROR: found 5
def noReducer() = finish (1) { }; // ERROR: expected a Reducible
