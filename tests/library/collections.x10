import x10.util.*;

val list = new ArrayList[String]();
list.addAll(["c", "a", null, "b"]);
assert list.remove(null) && !list.remove("z") && list.indexOf("b") == 2 && list.lastIndexOf("c") == 0;
list.addBefore(1, "d");
list.sort();
list.reverse();
Expect.text(list, "[d,c,b,a]");
Expect.items[String](list.subList(1, 3), "c b");
assert list.removeAllWhere((s:String) => s < "c") && list.containsAll(list.clone()) && list.removeFirst().equals("d");
Expect.failure[ArrayIndexOutOfBoundsException](() => { list(1); });
assert (at (Place(1)) list.getLast()).equals("c");
list.clear();
assert list.isEmpty();

val stack = new Stack[Long]();
for (i in 1..20) stack.push(i);
assert stack.pop() == 20 && stack.search(17) == 3 && stack.peek() == 19;
Expect.text(stack.pop(2), "[18,19]");

val map = new HashMap[Long, String]();
for (key in [9, 2, 7, 4, 16]) map(key) = "v" + key;
Expect.items[Long](map.keySet(), "16 9 2 4 7");
assert map.put(2, "two").equals("v2") && map.remove(9).equals("v9") && !map.delete(9) && map(9) == null;
assert map.size() == 4 && map.getOrElse(1, "none").equals("none") && (at (Place(1)) map(2)).equals("two");
Expect.failure[NoSuchElementException](() => { map.getOrThrow(9); });
for (entry in map.entries()) entry.setValue("" + entry.getKey());
assert map(16).equals("16");
Expect.failure[Exception](() => { for (key in map.keySet()) map.remove(key); });

val set = new HashSet[Pair[Long, String]]();
assert set.add(Pair(1, "a")) && !set.add(Pair(1, "a")) && set.clone().contains(Pair(1, "a"));
Expect.items[Pair[Long, String]](set, "(1, a)");
Expect.text(new RailBuilder[Long]().add(1).insert(0, [2, 3]).result(), "[2,3,1]");
assert new Box[Long](1).equals(1) && new Box[Long](1).equals(new Box[Long](1));
Expect.text(Triple(1, 'b', new Cell[Long](3)), "(1, b, Cell(3))");

val few = new GrowableRail[Long](3);
few.add(1);
val many = new GrowableRail[Long](64);
many.addAll(few);
Expect.text(many, "[1,0,0]");
assert many.removeLast() == 0 && many.capacity() == 8 && many.size() == 2;

class Refusing extends HashMap[Long, Long] {
    public def put(key:Long, value:Long):Long { throw new Error(); }
    public def getOrElse(key:Long, fallback:Long):Long { throw new Error(); }
}
val refusing = new Refusing();
refusing(1) = 2;
assert refusing(1) == 2;

class Doubling extends ArrayList[Long] {
    public def get(index:Long):Long = 2 * super.get(index);
}
val doubling = new Doubling();
doubling.add(1);
assert doubling.getFirst() == 2 && doubling.getLast() == 2;
