// expect: verified
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Scanner;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;

public class InputOutput {
    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    static void fails(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure);
        }
    }

    public static void main(String[] args) throws Exception {
        StringWriter text = new StringWriter();
        try (PrintWriter writer = new PrintWriter(new BufferedWriter(text))) {
            writer.printf("%d apples%n", 3).append('x').println(2.5);
            show(text.toString().length());
        }
        show(text);
        PrintWriter console = new PrintWriter(System.out);
        console.println("second");
        System.out.println("first");
        console.flush();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new PrintStream(bytes, true).println("one\r\ntwo\r\rlast");
        ByteArrayInputStream source = new ByteArrayInputStream(bytes.toByteArray());
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(source))) {
            show(reader.readLine(), (char) reader.read(), reader.lines().toList(), reader.readLine());
        }
        Scanner scanner = new Scanner(new StringReader(" 12 x -3.5\nrest of it\n7"));
        show(scanner.nextInt(), scanner.hasNextInt());
        fails(scanner::nextInt);
        show(scanner.next(), scanner.nextDouble(), scanner.nextLine(), scanner.nextLine(), scanner.nextLong());
        fails(scanner::nextLine);
        File file = new File("no//such/", "file.txt");
        show(file, file.getName(), file.exists(), File.separator, System.getProperty("line.separator").length());
        fails(() -> new FileReader(file));
        System.out.print('c');
        System.out.print(1.5f);
        System.out.println(new char[] {'o', 'k'});
        System.out.println((Object) null);
        System.err.println("not on the standard output");
        new Exception("nor is this").printStackTrace();
        Logger logger = Logger.getLogger("a.b");
        logger.log(Level.INFO, "nor {0}", "this");
        show(logger.isLoggable(Level.FINE));
        Logger parent = Logger.getLogger("a");
        parent.setLevel(Level.ALL);
        show(logger.isLoggable(Level.FINE), parent.getName());
        show(System.setProperty("mine", "1"), Integer.getInteger("mine"));
    }
}
