package java.lang;

import x10mc.Machine;

public class NullPointerException extends RuntimeException {
    public NullPointerException() { }

    public NullPointerException(String message) {
        super(message);
    }

    @Override
    public String getMessage() {
        String message = super.getMessage();
        if (message == null) {
            Machine.assume("the JVM gives a NullPointerException no message");
        }
        return message;
    }
}
