package java.math;

/** The JDK's methods cache their results by a harmless race. */
final class BigIntegerPatch {
    private BigIntegerPatch() { }

    static int magBitLength(BigInteger number) {
        int[] words = number.mag;
        return words.length == 0 ? 0 : words.length * Integer.SIZE - Integer.numberOfLeadingZeros(words[0]);
    }

    static int bitLength(BigInteger number) {
        int length = magBitLength(number);
        return number.signum < 0 && getLowestSetBit(number) == length - 1 ? length - 1 : length;
    }

    static int bitCount(BigInteger number) {
        int count = 0;
        for (int word : number.mag) {
            count += Integer.bitCount(word);
        }
        return number.signum < 0 ? count + getLowestSetBit(number) - 1 : count;
    }

    static int getLowestSetBit(BigInteger number) {
        if (number.signum == 0) {
            return -1;
        }
        int zeros = numberOfTrailingZeroInts(number);
        return zeros * Integer.SIZE + Integer.numberOfTrailingZeros(number.mag[number.mag.length - 1 - zeros]);
    }

    static int numberOfTrailingZeroInts(BigInteger number) {
        int[] words = number.mag;
        int count = 0;
        while (count < words.length && words[words.length - 1 - count] == 0) {
            count++;
        }
        return count;
    }

    static int firstNonzeroIntNum(BigInteger number) {
        return numberOfTrailingZeroInts(number);
    }
}
