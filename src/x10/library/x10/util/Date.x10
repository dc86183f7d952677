package x10.util;

import x10.compiler.Machine;

public class Date implements Comparable[Date] {
    private static val DAY:Long = 86400;

    private var millis:Long;

    public def this() { this(Timer.milliTime()); }
    public def this(millis:Long) { this.millis = millis; }

    public def getTime():Long = millis;
    public def setTime(millis:Long):void { this.millis = millis; }
    public def compareTo(that:Date):Int = millis.compareTo(that.millis);
    public def equals(that:Date):Boolean = millis == that.millis;
    public def before(that:Date):Boolean = millis < that.millis;
    public def after(that:Date):Boolean = millis > that.millis;

    public def toString():String {
        Machine.assume("the time zone is UTC");
        if (millis < 0) return Machine.unsupportedValue[String]("the text of a Date before 1970");
        val seconds = millis / 1000;
        var day:Long = seconds / DAY % 146097;
        // Months since the year 0. The calendar repeats every 400 years.
        var month:Long = 12 * (1970 + 400 * (seconds / DAY / 146097));
        while (day >= daysIn(month)) day -= daysIn(month++);
        val names = name("ThuFriSatSunMonTueWed", seconds / DAY % 7) + " "
            + name("JanFebMarAprMayJunJulAugSepOctNovDec", month % 12);
        val numbers = [(day + 1) as Any, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60, month / 12];
        return names + String.format(" %02d %02d:%02d:%02d UTC %d", numbers);
    }

    private static def name(names:String, index:Long):String = names.substring((3 * index) as Int).substring(0n, 3n);

    private static def daysIn(month:Long):Long {
        val year = month / 12;
        if (month % 12 != 1) return 31 - month % 12 % 7 % 2;
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    }
}
