// expect: unsupported
import java.util.stream.IntStream;

public class ParallelStream {
    public static void main(String[] args) throws Exception {
        int[] total = {0};
        IntStream.range(0, 100).parallel().forEach(n -> total[0] += n);
    }
}
