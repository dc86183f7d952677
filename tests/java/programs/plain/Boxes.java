// expect: verified
import java.util.concurrent.Callable;

public class Boxes {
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

    /** For messages that differ between releases of the JDK. */
    static void failsSomehow(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure.getClass().getName());
        }
    }

    public static void main(String[] args) throws Exception {
        Integer small = 127;
        Integer large = 1000;
        show(small == Integer.valueOf(127), large == Integer.valueOf(1000), large.equals(1000), large.equals(1000L));
        show(Boolean.valueOf("TRUE") == Boolean.TRUE, Character.valueOf('a') == (Character) 'a',
            (Long) 5L == (Long) 5L);
        show(small.hashCode(), Long.hashCode(-5), Double.hashCode(1.5), Boolean.TRUE.hashCode(), Float.hashCode(-0f));
        Object[] all = {true, (byte) 1, (short) 2, 'c', 4, 5L, 6f, 7d, 400, (short) 400, '\u0400' > 0};
        for (Object box : all) {
            show(box, box.getClass().getName(), box instanceof Number number ? number.doubleValue() : -1,
                box.hashCode());
        }
        show(Integer.toHexString(-1), Long.toBinaryString(10), Integer.toString(-35, 36), Long.toUnsignedString(-1));
        show(Integer.parseInt("-2147483648"), Long.parseLong("+ff", 16), Integer.parseUnsignedInt("4294967295"));
        show(Integer.decode("0x1f"), Short.parseShort("12"), Double.parseDouble(" 1e3d "), Float.valueOf(".5"));
        show(Integer.bitCount(-1), Long.numberOfLeadingZeros(1), Integer.highestOneBit(100), Long.reverse(1));
        show(Integer.divideUnsigned(-1, 2), Long.remainderUnsigned(-1, 7), Integer.rotateLeft(-2, 3), Long.signum(-4));
        show(1e7, 1e-3, 1e-4, 123456.789f, Double.MAX_VALUE, Float.MIN_VALUE, Double.toHexString(0.1), 100f);
        show(Double.doubleToLongBits(Double.NaN), Float.intBitsToFloat(0x3f800000), int.class,
            Integer.TYPE == int.class);
        show(Integer.getInteger("no.such", 4), Boolean.getBoolean("no.such"), Long.getLong("no.such"));
        for (String text : new String[] {"", "-", "1.5", "2147483648", " 1", "1..2", "NaN", "inf"}) {
            fails(() -> Integer.parseInt(text));
            fails(() -> Double.parseDouble(text));
        }
        fails(() -> Byte.parseByte("200"));
        fails(() -> Long.parseLong("z", 16));
        Integer none = null;
        failsSomehow(() -> none + 1);
        failsSomehow(() -> (Integer) all[5]);
    }
}
