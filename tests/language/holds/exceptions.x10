class Mine extends Exception { def this(text:String) { super(text); } }
static val trail = new Cell[String]("");
def mark(text:String) { trail() += text; }

def nested():Long {
    var result:Long = 1;
    try {
        try { return result; } finally { result = 2; mark("a"); }
    } finally { mark("b"); }
}
def overridden():Long { try { throw new Mine("lost"); } finally { return 3; } }
def leaving() {
    for (i in 1..3) {
        try {
            try { if (i == 1) continue; break; } catch (Mine) { mark("wrong"); } finally { throw new Mine("" + i); }
        } catch (e:Mine) { mark(e.getMessage()); }
    }
}
assert nested() == 1 && overridden() == 3;
leaving();
assert trail().equals("ab123");

def fails[E](body:()=>void) { try { body(); return false; } catch (e:CheckedThrowable) { return e instanceof E; } }
class Plain { var x:Long; final def ignoreThis() = 1; }
val nobody:Plain = null;
val nothing:()=>void = null;
assert fails[NullPointerException](() => { nobody.x = 1; });
assert fails[NullPointerException](() => { nobody.ignoreThis(); });
assert fails[NullPointerException](() => { nothing(); });
assert fails[NullPointerException](() => { (null as String).length(); });
assert fails[ArithmeticException](() => { val x = 1 / args.size; });
assert fails[ArrayIndexOutOfBoundsException](() => { args(0); });
assert fails[ClassCastException](() => { val x = (1 as Any) as Int; });
assert fails[ClassCastException](() => { val x = (null as Any) as Long; });
assert fails[AssertionError](() => { assert false : 1; }) && !fails[Exception](() => { assert false; });
