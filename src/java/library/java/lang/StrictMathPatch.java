package java.lang;

final class StrictMathPatch {
    private StrictMathPatch() { }

    static double ceil(double x) {
        return Math.ceil(x);
    }

    static double floor(double x) {
        return Math.floor(x);
    }

    static double rint(double x) {
        return Math.rint(x);
    }

    static double sqrt(double x) {
        return Math.sqrt(x);
    }

    static double cbrt(double x) {
        return Math.cbrt(x);
    }

    static double exp(double x) {
        return Math.exp(x);
    }

    static double expm1(double x) {
        return Math.expm1(x);
    }

    static double log(double x) {
        return Math.log(x);
    }

    static double log10(double x) {
        return Math.log10(x);
    }

    static double log1p(double x) {
        return Math.log1p(x);
    }

    static double sin(double x) {
        return Math.sin(x);
    }

    static double cos(double x) {
        return Math.cos(x);
    }

    static double tan(double x) {
        return Math.tan(x);
    }

    static double asin(double x) {
        return Math.asin(x);
    }

    static double acos(double x) {
        return Math.acos(x);
    }

    static double atan(double x) {
        return Math.atan(x);
    }

    static double sinh(double x) {
        return Math.sinh(x);
    }

    static double cosh(double x) {
        return Math.cosh(x);
    }

    static double tanh(double x) {
        return Math.tanh(x);
    }

    static double pow(double x, double y) {
        return Math.pow(x, y);
    }

    static double atan2(double x, double y) {
        return Math.atan2(x, y);
    }

    static double hypot(double x, double y) {
        return Math.hypot(x, y);
    }

    static double IEEEremainder(double x, double y) {
        return Math.IEEEremainder(x, y);
    }

    static double random() {
        return Math.random();
    }
}
