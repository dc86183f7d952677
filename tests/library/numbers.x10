assert Long.parse("-9223372036854775808") == Long.MIN_VALUE && Int.parseInt("ff", 16n) == 255n;
assert Byte.parse("-128") == Byte.MIN_VALUE && Short.parse("32767") == Short.MAX_VALUE;
assert UByte.parse("255") == UByte.MAX_VALUE && UShort.parse("1") == 1us && UInt.parse("7") == 7un;
Expect.failure[NumberFormatException](() => { Int.parse("2147483648"); });
Expect.failure[NumberFormatException](() => { Double.parse("1,5"); });
Expect.text(ULong.MAX_VALUE, "18446744073709551615");
Expect.text((-255).toHexString() + 5n.toBinaryString() + 8.toOctalString(), "-ff10110");
assert 12.bitCount() == 2n && 12n.highestOneBit() == 8n && 1n.numberOfLeadingZeros() == 31n;
assert 1.compareTo(2) == -1n && 2.5.compareTo(1.0) == 1n && 'b'.compareTo('a') == 1n && true.compareTo(true) == 0n;
assert 7.hashCode() == 7n && true.hashCode() == 1231n && Boolean.parse("TRUE") && !Boolean.parse("yes");

assert Double.NaN.isNaN() && !1.0.isNaN() && Float.NEGATIVE_INFINITY.isInfinite() && !Double.MAX_VALUE.isInfinite();
assert Double.MIN_VALUE.toLongBits() == 1 && Float.fromIntBits(0x3f800000n) == 1.0f && Float.parse("0.5") == 0.5f;
assert 'a'.ord() == 97n && Char.chr(66n).toLowerCase() == 'b' && '7'.isDigit() && !'_'.isLetterOrDigit();

assert Math.abs(-3) == 3 && Math.max(1n, 2n) == 2n && Math.min(1.5, -1.5) == -1.5 && Math.max(1.0, Double.NaN).isNaN();
assert Math.sqrt(9) == 3.0 && Math.sqrtf(4.0f) == 2.0f && Math.pow(2, 10) == 1024.0 && Math.hypot(3.0, 4.0) == 5.0;
assert Math.round(-2.5) == -2.0 && Math.rint(2.5) == 2.0 && Math.ceil(0.1) == 1.0 && Math.getExponent(8.0) == 3n;
assert Math.nextPowerOf2(5) == 8 && Math.nextPowerOf2(8n) == 8n && Math.log2(64) == 6 && Math.signum(-4) == -1;

Expect.text(Complex(1.0, 2.0) * Complex.I + 1.0, "-1.0 + 1.0i");
assert Complex(-5.0, 10.0) / Complex(1.0, 2.0) == Complex(3.0, 4.0) && (2.0 * Complex(1.5, 2.0)).abs() == 5.0;

assert Math.signum(Double.NaN).isNaN() && 1.0 / Math.signum(-0.0) < 0.0;

Expect.text((0.1).toHexString() + " " + (-3.0f).toHexString(), "0x1.999999999999ap-4 -0x1.8p1");
Expect.text(Float.MIN_VALUE.toHexString() + " " + (0.0).toHexString(), "0x0.000002p-126 0x0.0p0");
val z = Complex(0.5, -0.75);
for (back in [Math.asin(Math.sin(z)), Math.acos(Math.cos(z)), Math.atan(Math.tan(z)), Math.sqrt(z * z)]) {
    assert (back - z).abs() < 1e-12;
}
assert (Math.sinh(z) / Math.cosh(z) - Math.tanh(z)).abs() < 1e-12 && Math.sqrt(Complex(-4.0, 0.0)) == 2.0 * Complex.I;
assert (5).equals(5) && !(5).equals(5n as Any) && 'a'.toTitleCase() == 'A';
