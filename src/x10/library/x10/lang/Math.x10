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
    @Native("max") public static native def max(x:Double, y:Double):Double;
    @Native("min") public static native def min(x:Double, y:Double):Double;
    @Native("copy_sign") public static native def copySign(x:Double, y:Double):Double;
    @Native("next_after") public static native def nextAfter(x:Double, y:Double):Double;
    @Native("atan2") public static native def atan2(x:Double, y:Double):Double;
    @Native("hypot") public static native def hypot(x:Double, y:Double):Double;
    @Native("remainder") public static native def IEEEremainder(x:Double, y:Double):Double;
    @Native("scalb") public static native def scalb(x:Double, exponent:Int):Double;
    public static def signum(x:Double):Double = x > 0.0 ? 1.0 : x < 0.0 ? -1.0 : x;
    public static def getExponent(x:Double):Int = ((x.toRawLongBits() >> 52) & 0x7ff) as Int - 1023n;

    @Native("abs") public static native def abs(x:Float):Float;
    @Native("round") public static native def round(x:Float):Float;
    @Native("sqrt") public static native def sqrt(x:Float):Float;
    @Native("exp") public static native def exp(x:Float):Float;
    @Native("log") public static native def log(x:Float):Float;
    @Native("sqrt") public static native def sqrtf(x:Float):Float;
    @Native("exp") public static native def expf(x:Float):Float;
    @Native("log") public static native def logf(x:Float):Float;
    @Native("pow") public static native def pow(x:Float, y:Float):Float;
    @Native("max") public static native def max(x:Float, y:Float):Float;
    @Native("min") public static native def min(x:Float, y:Float):Float;
    @Native("copy_sign") public static native def copySign(x:Float, y:Float):Float;
    @Native("next_after") public static native def nextAfter(x:Float, y:Float):Float;
    @Native("pow") public static native def powf(x:Float, y:Float):Float;
    @Native("scalb") public static native def scalb(x:Float, exponent:Int):Float;
    public static def signum(x:Float):Float = signum(x as Double) as Float;
    public static def getExponent(x:Float):Int = ((x.toRawIntBits() >> 23) & 0xffn) - 127n;

    public static def abs(x:Long):Long = x < 0 ? -x : x;
    public static def max(x:Long, y:Long):Long = x < y ? y : x;
    public static def min(x:Long, y:Long):Long = x < y ? x : y;
    public static def signum(x:Long):Long = x.signum();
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
}
