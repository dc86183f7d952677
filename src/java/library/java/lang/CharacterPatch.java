package java.lang;

import x10mc.Machine;

/** ASCII needs none of the JDK's tables, which would be part of every state. */
final class CharacterPatch {
    private CharacterPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("char");
    }

    @SuppressWarnings("removal")
    static Character valueOf(char value) {
        return value <= 127 ? Machine.cached(value) : new Character(value);
    }

    private static boolean isAscii(int point) {
        return point >= 0 && point <= 127;
    }

    private static boolean isAsciiLetter(int point) {
        return point >= 'a' && point <= 'z' || point >= 'A' && point <= 'Z';
    }

    private static boolean isAsciiDigit(int point) {
        return point >= '0' && point <= '9';
    }

    static boolean isLowerCase(int point) {
        return isAscii(point) ? point >= 'a' && point <= 'z' : CharacterData.of(point).isLowerCase(point);
    }

    static boolean isUpperCase(int point) {
        return isAscii(point) ? point >= 'A' && point <= 'Z' : CharacterData.of(point).isUpperCase(point);
    }

    static boolean isDigit(int point) {
        return isAscii(point) ? isAsciiDigit(point) : CharacterData.of(point).isDigit(point);
    }

    static boolean isLetter(int point) {
        if (isAscii(point)) {
            return isAsciiLetter(point);
        }
        int type = Character.getType(point);
        return type >= Character.UPPERCASE_LETTER && type <= Character.OTHER_LETTER;
    }

    static boolean isLetterOrDigit(int point) {
        return isLetter(point) || isDigit(point);
    }

    static boolean isAlphabetic(int point) {
        return isLetter(point) || !isAscii(point)
            && (Character.getType(point) == Character.LETTER_NUMBER
                || CharacterData.of(point).isOtherAlphabetic(point));
    }

    static boolean isWhitespace(int point) {
        if (isAscii(point)) {
            return point >= '\t' && point <= '\r' || point >= 0x1c && point <= ' ';
        }
        return CharacterData.of(point).isWhitespace(point);
    }

    static int toLowerCase(int point) {
        if (isAscii(point)) {
            return isAsciiLetter(point) ? point | 0x20 : point;
        }
        return CharacterData.of(point).toLowerCase(point);
    }

    static int toUpperCase(int point) {
        if (isAscii(point)) {
            return isAsciiLetter(point) ? point & ~0x20 : point;
        }
        return CharacterData.of(point).toUpperCase(point);
    }

    static int getNumericValue(int point) {
        if (isAscii(point)) {
            return isAsciiDigit(point) ? point - '0' : isAsciiLetter(point) ? (point | 0x20) - 'a' + 10 : -1;
        }
        return CharacterData.of(point).getNumericValue(point);
    }

    static int digit(int point, int radix) {
        if (!isAscii(point)) {
            return CharacterData.of(point).digit(point, radix);
        }
        int value = getNumericValue(point);
        return value < radix && radix >= Character.MIN_RADIX && radix <= Character.MAX_RADIX ? value : -1;
    }
}
