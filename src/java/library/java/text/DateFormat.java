package java.text;

import java.util.Date;

public abstract class DateFormat extends Format {
    DateFormat() { }

    public final String format(Date date) {
        return formatAny(date.getTime());
    }
}
