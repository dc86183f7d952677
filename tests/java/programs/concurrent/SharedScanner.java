// expect: data-race
import java.util.Scanner;

public class SharedScanner {
    public static void main(String[] args) {
        Scanner scanner = new Scanner("1 2");
        new Thread(scanner::hasNext).start();
        scanner.hasNext();
    }
}
