import x10.io.*;
import x10.util.*;

val folder = new File("made/in/memory");
val file = new File(folder, "data");
Expect.failure[FileNotFoundException](() => { file.openWrite(); });
assert !folder.mkdir() && folder.mkdirs() && !folder.mkdirs() && folder.isDirectory() && folder.list().size == 0;

val out = file.openWrite();
out.writeInt(-2n);
out.writeLong(1 << 40);
out.writeUShort(65535us);
out.writeDouble(0.1);
out.writeFloat(-1.5f);
for (c in "aé€".chars()) out.writeChar(c);
out.writeBoolean(true);
assert file.exists() && file.size() == 0;
out.close();
assert file.size() == 33 && (at (Place(1)) new File("made/./in/../in/memory/data").size()) == 33;

val source = file.openRead();
source.mark(8);
assert source.read() == -1y && source.available() == 32;
source.reset();
assert source.readInt() == -2n && source.readLong() == 1 << 40 && source.readUShort() == 65535us;
assert source.readDouble() == 0.1 && source.read(Marshal.FLOAT) == -1.5f;
assert source.readChar() == 'a' && source.readChar() == 'é' && source.readChar() == '€' && !source.readBoolean();
Expect.failure[EOFException](() => { source.read(); });

// An open reader sees what is added, and keeps a file that has lost its name.
val more = file.printer(true);
more.printf("%d\n", 7);
more.flush();
assert file.renameTo(new File(folder, "other")) && !file.exists() && source.readLine().equals("7");
Expect.text(folder.list(), "[other]");
assert !folder.delete() && new File(folder, "other").delete() && folder.delete() && folder.list() == null;
source.close();
Expect.failure[IOException](() => { source.read(); });

// Lines that cross the ends of buffers.
val large = new File("made/long");
val printer = large.printer();
for (i in 1..3) printer.println(new String(new Rail[Char](5000, 'x')) + i);
assert large.size() == 10004;
printer.close();
var lines:Long = 0;
for (line in large.lines()) assert line.length() == 5001n && line.endsWith("" + ++lines);
assert lines == 3;

val back = new PutbackReader(large.openRead());
back.skip(5000);
back.putback(33y);
assert back.readLine().equals("!1");

class Shouter extends FilterWriter {
    def this(target:Writer) { super(target); }
    public def write(text:String):void { super.write(text.toUpperCase()); }
}
val text = new StringWriter();
new Printer(new Shouter(text)).print("quiet");
Expect.text(text.result(), "QUIET");
Expect.text(new File("a/b/.c").getParentFile(), "a/b");
assert new File("a/b/.c").isHidden() && new File("a").getAbsoluteFile().isAbsolute();

val properties = new File("made/words.properties").openWrite();
properties.write("hello=a=b\n");
properties.close();
Expect.text(ResourceBundle.getBundle("made/words").getString("hello"), "a=b");
Expect.failure[MissingResourceException](() => { ResourceBundle.getBundle("made/words").getString("a"); });
Expect.failure[MissingResourceException](() => { ResourceBundle.getBundle("made/none"); });
