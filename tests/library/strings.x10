import x10.io.*;
import x10.util.StringBuilder;

val s = "hello, world";
assert s.length() == 12n && s(1n) == 'e' && s.hashCode() == -640608884n;
assert s.indexOf('o') == 4n && s.indexOf("o", 5n) == 8n && s.lastIndexOf("l") == 10n && s.indexOf("z") == -1n;
assert s.startsWith("he") && !s.startsWith("lo") && s.endsWith("ld") && !s.endsWith("o") && !"d".endsWith("ld");
assert "a".compareTo("c") == -2n && "ab" < "b" && "A".equalsIgnoreCase("a") && !s.equals(null) && !s.equals(1);
Expect.text(s.substring(7n).toUpperCase() + " x ".trim(), "WORLDx");
Expect.text("a,,b,".split(","), "[a,,b]");
Expect.text("ab".split(""), "[a,b]");
Expect.text("é".bytes(), "[-61,-87]");
Expect.text(new String("é!".bytes()) + new String(s.chars(), 1, 3) + new String(), "é!ell");
Expect.failure[StringIndexOutOfBoundsException](() => { s.charAt(12n); });
Expect.failure[StringIndexOutOfBoundsException](() => { s.substring(3n, 2n); });
Expect.failure[NullPointerException](() => { s.indexOf(null as String); });

Expect.text(String.format("%3d|%-4s|%.2f%%|%1$x!", [255 as Any, here.id, 0.125]), "255|0   |0.13%|ff!");
Expect.text(new StringBuilder().add(1).add('c').add(null).add(2.0f).result(), "1cnull2.0");

val written = new StringWriter();
val printer = new Printer(written);
printer.printf("%s=%d", here, 1);
printer.println(true);
Expect.text(written.result(), "Place(0)=1true\n");
Console.OUT.println(written);
Console.ERR.printf("%5.1f\n", 1.0);

Expect.text(new IllegalArgumentException("bad"), "x10.lang.IllegalArgumentException: bad");
assert new Exception(new Error()).getCause() instanceof WrappedThrowable;
