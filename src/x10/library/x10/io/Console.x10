package x10.io;

public final class Console {
    @Inline public static val OUT:ConsolePrinter = new ConsolePrinter();
    @Inline public static val ERR:ConsolePrinter = new ConsolePrinter();
    public static val IN:Reader = new InputStreamReader(null, null);
}
