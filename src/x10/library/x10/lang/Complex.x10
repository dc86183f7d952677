package x10.lang;

public struct Complex implements Arithmetic[Complex] {
    @Inline public static val ZERO:Complex = Complex(0.0, 0.0);
    @Inline public static val ONE:Complex = Complex(1.0, 0.0);
    @Inline public static val I:Complex = Complex(0.0, 1.0);
    @Inline public static val INF:Complex = Complex(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    @Inline public static val NaN:Complex = Complex(Double.NaN, Double.NaN);

    public val re:Double;
    public val im:Double;

    public def this(re:Double, im:Double) {
        this.re = re;
        this.im = im;
    }

    public operator + this:Complex = this;
    public operator - this:Complex = isNaN() ? NaN : Complex(-re, -im);
    public operator this + (that:Complex):Complex = Complex(re + that.re, im + that.im);
    public operator this - (that:Complex):Complex = Complex(re - that.re, im - that.im);
    public operator this * (that:Complex):Complex = Complex(re * that.re - im * that.im, re * that.im + im * that.re);
    public operator this + (x:Double):Complex = Complex(re + x, im);
    public operator this - (x:Double):Complex = Complex(re - x, im);
    public operator this * (x:Double):Complex = Complex(re * x, im * x);
    public operator this / (x:Double):Complex = Complex(re / x, im / x);
    public static operator (x:Double) + (z:Complex):Complex = z + x;
    public static operator (x:Double) - (z:Complex):Complex = Complex(x - z.re, -z.im);
    public static operator (x:Double) * (z:Complex):Complex = z * x;
    public static operator (x:Double) / (z:Complex):Complex = Complex(x, 0.0) / z;

    /** Smith's method, which scales by the larger part of the divisor. */
    public operator this / (that:Complex):Complex {
        if (isNaN() || that.isNaN()) return NaN;
        @Before("2.4.1") if (that.abs() == 0.0) return NaN;
        if (that.abs() == 0.0) return abs() == 0.0 ? NaN : INF;
        if (that.isInfinite() && !isInfinite()) return ZERO;
        if (Math.abs(that.im) > Math.abs(that.re)) return Complex(im, -re) / Complex(that.im, -that.re);
        val slope = that.im / that.re;
        return Complex(re + im * slope, im - re * slope) / (that.re + that.im * slope);
    }

    public def conjugate():Complex = Complex(re, -im);
    public def abs():Double = isNaN() ? Double.NaN : Math.hypot(re, im);
    public def isNaN():Boolean = re.isNaN() || im.isNaN();
    public def isInfinite():Boolean = !isNaN() && (re.isInfinite() || im.isInfinite());
    public def toString():String = re + " + " + im + "i";
    public def hashCode():Int = re.hashCode() * im.hashCode();
}
