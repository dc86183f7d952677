def classify(n:Int):String {
    var text:String = "";
    switch (n) {
        case 0n: var shared:String = "zero"; text += shared;
        case 1n: shared = "small"; text += shared; break;
        default: text += "other";
        case 9n: text += "!";
    }
    return text;
}
assert classify(0n).equals("zerosmall") && classify(1n).equals("small");
assert classify(5n).equals("other!") && classify(9n).equals("!");

var sum:Long = 0;
outer: for (i in 1..5) {
    inner: for (var j:Long = 1, k:Long = 0; ; j++, k++) {
        if (j == 3) continue outer;
        if (i == 4) break outer;
        switch (j as Int) { case 1n: continue; default: break; }
        sum += 10 * i + j;
    }
}
assert sum == 66;
do sum++; while (false);
assert sum == 67;

var rounds:Long = 0;
for (i in (Long.MAX_VALUE - 1)..Long.MAX_VALUE) rounds++;
for (i in 1..0) assert false;
for (1n..3n) rounds++;
val range = 1..2;
for (var i in range) { i += 10; rounds += i; }
for (x:Double in [1, 2]) rounds += (x / 0.5) as Long;
for (p[i, j] in (0..1) * (0..2)) { assert p(0) == i; rounds += j; }
assert rounds == 2 + 3 + 23 + 6 + 6;
