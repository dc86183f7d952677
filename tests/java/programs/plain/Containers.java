// expect: verified
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;

public class Containers {
    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    static void fails(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure);
        }
    }

    public static void main(String[] args) throws Exception {
        List<Integer> list = new ArrayList<>(List.of(5, 3, 9, 1, 7));
        list.add(1, 4);
        list.removeIf(n -> n == 9);
        list.sort(Comparator.reverseOrder());
        show(list, list.subList(1, 3), list.hashCode(), Collections.max(list), new LinkedList<>(list).equals(list));
        Collections.shuffle(list, new Random(3));
        show(list, Collections.nCopies(2, "x"), Collections.emptyList(), List.of(), List.copyOf(list).indexOf(7));
        fails(() -> list.get(9));
        fails(() -> List.of(1).add(2));
        fails(() -> Collections.unmodifiableList(list).remove(0));
        fails(() -> Set.of(1, 2, 1));
        fails(() -> {
            for (int n : list) {
                list.add(n);
            }
            return list;
        });
        Map<String, Integer> counts = new HashMap<>();
        for (String word : "the quick brown fox jumps over the lazy dog and the end of all that was".split(" ")) {
            counts.merge(word, 1, Integer::sum);
        }
        TreeMap<String, Integer> sorted = new TreeMap<>(counts);
        show(counts, sorted.headMap("e"), sorted.descendingMap().firstEntry(), sorted.ceilingKey("p"),
            counts.hashCode());
        Set<Long> colliding = new HashSet<>();
        for (long i = 0; i < 40; i++) {
            colliding.add(i << 32 | i);
        }
        show(colliding, colliding.remove(0L), colliding.contains(5L << 32 | 5));
        Map<Integer, String> recent = new LinkedHashMap<>(4, 0.75f, true);
        recent.put(1, "a");
        recent.computeIfAbsent(2, String::valueOf);
        recent.get(1);
        show(recent, new TreeSet<>(Set.of(3, 1, 2)), Map.of("k", 1, "l", 2).get("l"), Map.of(), Set.of("one"));
        PriorityQueue<Integer> heap = new PriorityQueue<>(list);
        Deque<Integer> deque = new ArrayDeque<>();
        while (!heap.isEmpty()) {
            deque.push(heap.poll());
        }
        Stack<String> stack = new Stack<>();
        stack.push("top");
        show(deque, deque.peekLast(), stack.pop(), new Vector<>(deque), new Hashtable<>(recent));
        fails(stack::pop);
        BitSet bits = new BitSet();
        bits.set(3, 70);
        bits.clear(5, 68);
        show(bits, bits.cardinality(), bits.nextSetBit(5), Optional.of(2).map(n -> n + 1), Objects.hash(1, "a", null));
        Map<Object, Integer> identities = new IdentityHashMap<>();
        for (int i = 0; i < 30; i++) {
            identities.put(new Object(), i);
        }
        show(identities.size(), new WeakHashMap<>(recent).get(1), Collections.synchronizedList(list).size());
    }
}
