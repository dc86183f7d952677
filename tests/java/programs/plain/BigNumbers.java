// expect: verified
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.concurrent.Callable;

public class BigNumbers {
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
        BigInteger factorial = BigInteger.ONE;
        for (int i = 2; i <= 30; i++) {
            factorial = factorial.multiply(BigInteger.valueOf(i));
        }
        BigInteger other = new BigInteger("-123456789012345678901234567890");
        show(factorial, factorial.toString(16), factorial.gcd(other), factorial.divide(other), other.mod(factorial));
        show(factorial.sqrt(), other.pow(3), other.shiftRight(70), other.and(factorial), other.doubleValue());
        show(BigInteger.TWO.modPow(factorial, BigInteger.valueOf(1_000_003)), other.hashCode(), other.longValue());
        for (long value : new long[] {0, 1, -1, -256, 255, -255, 1L << 32, -1L << 32, Long.MIN_VALUE}) {
            BigInteger big = BigInteger.valueOf(value);
            show(big.bitLength(), big.bitCount(), big.getLowestSetBit(), big.not(), big.testBit(33), big.intValue());
        }
        for (String text : new String[] {"0", "0.00", "-12.50", "1E+3", "0.0000001234", "123456789012345678901.5",
            "0E+2"}) {
            BigDecimal big = new BigDecimal(text);
            show(big, big.toPlainString(), big.precision(), big.stripTrailingZeros(), big.doubleValue(),
                big.longValue());
            show(big.setScale(1, RoundingMode.HALF_EVEN), big.multiply(big), big.add(BigDecimal.valueOf(0.1)));
        }
        show(BigDecimal.ONE.divide(BigDecimal.valueOf(7), new MathContext(30)), new BigDecimal(0.1));
        fails(() -> BigDecimal.ONE.divide(BigDecimal.valueOf(3)));
        fails(() -> other.divide(BigInteger.ZERO));
    }
}
