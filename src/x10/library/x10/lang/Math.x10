package x10.lang;

public final class Math {
    public static val E:Double = 2.718281828459045;
    public static val PI:Double = 3.141592653589793;

    @Native("abs") public static native def abs(x:Double):Double;
    @Native("ceil") public static native def ceil(x:Double):Double;
    @Native("floor") public static native def floor(x:Double):Double;
    @Native("rint") public static native def rint(x:Double):Double;
    @Native("round") public static native def round(x:Double):Double;
    @Native("sqrt") public static native def sqrt(x:Double):Double;
    @Native("cbrt") public static native def cbrt(x:Double):Double;
    @Native("exp") public static native def exp(x:Double):Double;
    @Native("expm1") public static native def expm1(x:Double):Double;
    @Native("log") public static native def log(x:Double):Double;
    @Native("log10") public static native def log10(x:Double):Double;
    @Native("log1p") public static native def log1p(x:Double):Double;
    @Native("sin") public static native def sin(x:Double):Double;
    @Native("cos") public static native def cos(x:Double):Double;
    @Native("tan") public static native def tan(x:Double):Double;
    @Native("asin") public static native def asin(x:Double):Double;
    @Native("acos") public static native def acos(x:Double):Double;
    @Native("atan") public static native def atan(x:Double):Double;
    @Native("sinh") public static native def sinh(x:Double):Double;
    @Native("cosh") public static native def cosh(x:Double):Double;
    @Native("tanh") public static native def tanh(x:Double):Double;
    @Native("erf") public static native def erf(x:Double):Double;
    @Native("erfc") public static native def erfc(x:Double):Double;
    @Native("pow") public static native def pow(x:Double, y:Double):Double;
    @Since("2.5.1") @Native("max") public static native def max(x:Double, y:Double):Double;
    @Since("2.5.1") @Native("min") public static native def min(x:Double, y:Double):Double;
    @Native("copy_sign") public static native def copySign(x:Double, y:Double):Double;
    @Native("next_after") public static native def nextAfter(x:Double, y:Double):Double;
    @Native("atan2") public static native def atan2(x:Double, y:Double):Double;
    @Native("hypot") public static native def hypot(x:Double, y:Double):Double;
    @Native("remainder") public static native def IEEEremainder(x:Double, y:Double):Double;
    @Native("scalb") public static native def scalb(x:Double, exponent:Int):Double;
    @Since("2.4.0") public static def signum(x:Double):Double = x > 0.0 ? 1.0 : x < 0.0 ? -1.0 : x;
    public static def getExponent(x:Double):Int = ((x.toRawLongBits() >> 52) & 0x7ff) as Int - 1023n;

    @Native("abs") public static native def abs(x:Float):Float;
    @Since("2.5.1") @Native("round") public static native def round(x:Float):Float;
    @Since("2.5.1") @Native("sqrt") public static native def sqrt(x:Float):Float;
    @Since("2.5.1") @Native("exp") public static native def exp(x:Float):Float;
    @Since("2.5.1") @Native("log") public static native def log(x:Float):Float;
    @Native("sqrt") public static native def sqrtf(x:Float):Float;
    @Native("exp") public static native def expf(x:Float):Float;
    @Native("log") public static native def logf(x:Float):Float;
    @Since("2.5.1") @Native("pow") public static native def pow(x:Float, y:Float):Float;
    @Since("2.5.1") @Native("max") public static native def max(x:Float, y:Float):Float;
    @Since("2.5.1") @Native("min") public static native def min(x:Float, y:Float):Float;
    @Native("copy_sign") public static native def copySign(x:Float, y:Float):Float;
    @Native("next_after") public static native def nextAfter(x:Float, y:Float):Float;
    @Native("pow") public static native def powf(x:Float, y:Float):Float;
    @Native("scalb") public static native def scalb(x:Float, exponent:Int):Float;
    @Since("2.4.0") public static def signum(x:Float):Float = signum(x as Double) as Float;
    public static def getExponent(x:Float):Int = ((x.toRawIntBits() >> 23) & 0xffn) - 127n;

    public static def abs(x:Long):Long = x < 0 ? -x : x;
    public static def max(x:Long, y:Long):Long = x < y ? y : x;
    public static def min(x:Long, y:Long):Long = x < y ? x : y;
    @Since("2.4.0") public static def signum(x:Long):Long = x.signum();
    public static def sqrt(x:Long):Double = sqrt(x as Double);
    public static def exp(x:Long):Double = exp(x as Double);
    public static def log(x:Long):Double = log(x as Double);
    public static def pow(x:Long, y:Long):Double = pow(x as Double, y as Double);
    public static def pow(x:Long, y:Double):Double = pow(x as Double, y);
    public static def pow(x:Double, y:Long):Double = pow(x, y as Double);
    public static def pow2(exponent:Long):Long = 1 << exponent;
    public static def powerOf2(x:Long):Boolean = x.lowestOneBit() == x;
    public static def nextPowerOf2(x:Long):Long = x == 0 ? 0 : x <= 1 ? 1 : (x - 1).highestOneBit() << 1;

    public static def log2(x:Long):Long {
        assert powerOf2(x);
        return x > 1 ? x.numberOfTrailingZeros() : 0n;
    }

    public static def abs(x:Int):Int = x < 0n ? -x : x;
    public static def max(x:Int, y:Int):Int = x < y ? y : x;
    public static def min(x:Int, y:Int):Int = x < y ? x : y;
    public static def signum(x:Int):Int = x.signum();
    public static def sqrt(x:Int):Double = sqrt(x as Double);
    public static def exp(x:Int):Double = exp(x as Double);
    public static def log(x:Int):Double = log(x as Double);
    public static def pow(x:Int, y:Int):Double = pow(x as Double, y as Double);
    public static def pow(x:Int, y:Double):Double = pow(x as Double, y);
    public static def pow(x:Double, y:Int):Double = pow(x, y as Double);
    public static def pow2(exponent:Int):Int = 1n << exponent;
    public static def powerOf2(x:Int):Boolean = x.lowestOneBit() == x;
    public static def nextPowerOf2(x:Int):Int = x == 0n ? 0n : x <= 1n ? 1n : (x - 1n).highestOneBit() << 1;

    public static def log2(x:Int):Int {
        assert powerOf2(x);
        return x > 1n ? x.numberOfTrailingZeros() : 0n;
    }

    public static def max(x:UInt, y:UInt):UInt = x < y ? y : x;
    public static def min(x:UInt, y:UInt):UInt = x < y ? x : y;
    public static def max(x:ULong, y:ULong):ULong = x < y ? y : x;
    public static def min(x:ULong, y:ULong):ULong = x < y ? x : y;

    public static def exp(z:Complex):Complex = z.isNaN() ? Complex.NaN : Complex(cos(z.im), sin(z.im)) * exp(z.re);
    public static def log(z:Complex):Complex = z.isNaN() ? Complex.NaN : Complex(log(z.abs()), atan2(z.im, z.re));
    public static def pow(z:Complex, w:Complex):Complex = exp(log(z) * w);

    public static def cos(z:Complex):Complex =
        z.im == 0.0 ? Complex(cos(z.re), 0.0) : Complex(cos(z.re) * cosh(z.im), sin(z.re) * sinh(-z.im));
    public static def sin(z:Complex):Complex =
        z.im == 0.0 ? Complex(sin(z.re), 0.0) : Complex(sin(z.re) * cosh(z.im), cos(z.re) * sinh(z.im));
    public static def cosh(z:Complex):Complex = z.isNaN() ? Complex.NaN
        : z.im == 0.0 ? Complex(cosh(z.re), 0.0) : Complex(cosh(z.re) * cos(z.im), sinh(z.re) * sin(z.im));
    public static def sinh(z:Complex):Complex = z.isNaN() ? Complex.NaN
        : z.im == 0.0 ? Complex(sinh(z.re), 0.0) : Complex(sinh(z.re) * cos(z.im), cosh(z.re) * sin(z.im));
    public static def tanh(z:Complex):Complex =
        z.isNaN() ? Complex.NaN : Complex(sinh(2.0 * z.re), sin(2.0 * z.im)) / (cosh(2.0 * z.re) + cos(2.0 * z.im));
    public static def asin(z:Complex):Complex =
        z.im == 0.0 && abs(z.re) <= 1.0 ? Complex(asin(z.re), 0.0) : -turned(log(turned(z) + sqrt(1.0 - z * z)));
    public static def acos(z:Complex):Complex =
        z.im == 0.0 && abs(z.re) <= 1.0 ? Complex(acos(z.re), 0.0) : PI / 2.0 - asin(z);

    public static def tan(z:Complex):Complex {
        val square = exp(turned(2.0 * z));
        return z.im == 0.0 ? Complex(tan(z.re), 0.0) : (square - 1.0) / turned(square + 1.0);
    }

    public static def atan(z:Complex):Complex {
        if (z.im == 0.0) return Complex(atan(z.re), 0.0);
        if (z.re == 0.0 && abs(z.im) == 1.0) return Complex(0.0, z.im * Double.POSITIVE_INFINITY);
        return turned(log(1.0 - turned(z)) - log(1.0 + turned(z))) / 2.0;
    }

    public static def sqrt(z:Complex):Complex {
        if (z.isNaN() || z.abs() == 0.0) return z.isNaN() ? Complex.NaN : Complex.ZERO;
        val larger = sqrt((abs(z.re) + z.abs()) / 2.0);
        val smaller = z.im / (2.0 * larger);
        return z.re >= 0.0 ? Complex(larger, smaller) : Complex(abs(smaller), copySign(larger, z.im));
    }

    private static def turned(z:Complex):Complex = Complex.I * z;

    // What older releases had otherwise.
    @Before("2.5.1") public static def max(x:Double, y:Double):Double = x < y ? y : x;
    @Before("2.5.1") public static def min(x:Double, y:Double):Double = x < y ? x : y;
    @Before("2.5.1") public static def max(x:Float, y:Float):Float = x < y ? y : x;
    @Before("2.5.1") public static def min(x:Float, y:Float):Float = x < y ? x : y;
    @Before("2.4.0") public static def signum(x:Long):Int = x.signum();
    @Before("2.4.0") public static def signum(x:Float):Int = signum(x as Double);
    @Before("2.4.0") public static def signum(x:Double):Int = x == 0.0 ? 0n : x > 0.0 ? 1n : -1n;
    @Before("2.2.0") public static def sqrt(x:Float):Float = sqrtf(x);
    @Before("2.2.0") public static def exp(x:Float):Float = expf(x);
    @Before("2.2.0") public static def log(x:Float):Float = logf(x);
}
