package java.lang;

import x10mc.Native;
import x10mc.Seeds;

final class MathPatch {
    private MathPatch() { }

    @Native("abs_integer")
    static native int abs(int x);

    @Native("max_integer")
    static native int max(int x, int y);

    @Native("min_integer")
    static native int min(int x, int y);

    @Native("abs_integer")
    static native long abs(long x);

    @Native("max_integer")
    static native long max(long x, long y);

    @Native("min_integer")
    static native long min(long x, long y);

    @Native("abs")
    static native float abs(float x);

    @Native("max")
    static native float max(float x, float y);

    @Native("min")
    static native float min(float x, float y);

    @Native("abs")
    static native double abs(double x);

    @Native("max")
    static native double max(double x, double y);

    @Native("min")
    static native double min(double x, double y);

    @Native("ceil")
    static native double ceil(double x);

    @Native("floor")
    static native double floor(double x);

    @Native("rint")
    static native double rint(double x);

    @Native("sqrt")
    static native double sqrt(double x);

    @Native("cbrt")
    static native double cbrt(double x);

    @Native("exp")
    static native double exp(double x);

    @Native("expm1")
    static native double expm1(double x);

    @Native("log")
    static native double log(double x);

    @Native("log10")
    static native double log10(double x);

    @Native("log1p")
    static native double log1p(double x);

    @Native("sin")
    static native double sin(double x);

    @Native("cos")
    static native double cos(double x);

    @Native("tan")
    static native double tan(double x);

    @Native("asin")
    static native double asin(double x);

    @Native("acos")
    static native double acos(double x);

    @Native("atan")
    static native double atan(double x);

    @Native("sinh")
    static native double sinh(double x);

    @Native("cosh")
    static native double cosh(double x);

    @Native("tanh")
    static native double tanh(double x);

    @Native("pow")
    static native double pow(double x, double y);

    @Native("atan2")
    static native double atan2(double x, double y);

    @Native("hypot")
    static native double hypot(double x, double y);

    @Native("remainder")
    static native double IEEEremainder(double x, double y);

    @Native("round")
    static native long round(double x);

    @Native("round")
    static native int round(float x);

    @Native("fma")
    static native float fma(float x, float y, float z);

    @Native("scalb")
    static native float scalb(float x, int exponent);

    @Native("fma")
    static native double fma(double x, double y, double z);

    @Native("scalb")
    static native double scalb(double x, int exponent);

    static double random() {
        return Seeds.nextDouble();
    }
}
