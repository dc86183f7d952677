// expect: exit-code

public class ExitCode {
    public static void main(String[] args) throws Exception {
        try {
            System.exit(3);
        } finally {
            System.out.println("never");
        }
    }
}
