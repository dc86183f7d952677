def kind(Int) = "Int";
def kind(Long) = "Long";
def kind(ULong) = "ULong";
def kind(Double) = "Double";
def kind(Any) = "Any";
def wide(Long) = "Long";
def wide(ULong) = "ULong";
def wide(Double) = "Double";

assert kind(1).equals("Long") && kind(1n).equals("Int") && kind(1u).equals("ULong") && kind(1.0).equals("Double");
// A supertype is nearer than a conversion.
assert kind(1y).equals("Any");
assert wide(1n).equals("Long") && wide(1un).equals("ULong") && wide(1.0f).equals("Double");
assert kind(1n + 1).equals("Long") && kind(1 + 1.0).equals("Double") && kind(1n << 33).equals("Int");
assert kind(args.size == 0 ? 1n : 2).equals("Long");

var byte:Byte = 127y;
byte++;
assert byte == -128y;
var small:Int = 2147483647n;
small += 1;
assert small == Int.MIN_VALUE;
small = 3n;
small *= 1.5;
assert small == 4n;
assert 0xFFFFFFFFn == -1n && (-1 as UInt) == 4294967295un && (3.9 as Long) == 3 && -7 / 2 == -3 && -7 % 2 == -1;

var letter:Char = 'a';
letter++;
assert letter == 'b' && 'a' + 2n == 'c' && 'c' - 'a' == 2n && (98n as Char) == letter;
assert (1 as Any) != (1n as Any) && (1 as Any) == 1;

def twice[T](x:T){T <: Arithmetic[T]} = x + x;
def zero[T]() = 0 as T;
assert twice(2n) == 4n && twice(1.5) == 3.0 && zero[Double]() == 0.0 && (2).operator*(3) == 6;
assert ("" + 1 + 2n + 'c' + 1.5 + true + null).equals("12c1.5truenull") && (1 + 2 + "x").equals("3x");
