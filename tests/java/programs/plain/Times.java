// expect: verified
import java.text.SimpleDateFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.Date;

public class Times {
    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    public static void main(String[] args) throws Exception {
        long start = System.nanoTime();
        Instant before = Instant.now();
        Thread.sleep(5);
        assert System.nanoTime() - start >= 5_000_000 && !Duration.between(before, Instant.now()).isNegative();
        assert new Date().getTime() >= before.toEpochMilli() && LocalTime.now().toString().contains(":");
        assert new SimpleDateFormat("HH:mm:ss.SSS").format(new Date()).length() == 12;
        assert new Date().toString().contains(":");
        Duration duration = Duration.ofMillis(90_500).plusHours(1);
        show(duration, duration.toSeconds(), duration.multipliedBy(3), duration.dividedBy(7), Duration.ZERO);
        Instant instant = Instant.ofEpochSecond(1_700_000_000).plus(duration);
        show(instant, Instant.EPOCH, ChronoUnit.MINUTES.between(Instant.EPOCH, instant), Date.from(instant).getTime());
        LocalDateTime moment = LocalDateTime.of(2024, 2, 28, 23, 5).plusHours(14);
        show(moment, moment.getDayOfWeek(),
            moment.format(DateTimeFormatter.ofPattern("EEE d MMM yyyy 'at' hh:mm:ss a")));
        show(moment.format(DateTimeFormatter.ISO_LOCAL_DATE), moment.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME),
            moment.toLocalTime().plusNanos(20_500_000).format(DateTimeFormatter.ISO_LOCAL_TIME));
        show(String.format("%tF %<tT.%<tL %tR", moment, moment.toLocalTime()),
            Calendar.getInstance().get(Calendar.MINUTE) < 60);
    }
}
