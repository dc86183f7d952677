// expect: violation deadlock
// A transfer locks its source and then its target, so two in opposite directions can each hold what the other needs.
public class OppositeLockOrder {
    static class Account {
        private int balance = 100;

        synchronized void deposit(int amount) {
            balance += amount;
        }

        synchronized void transfer(Account target, int amount) {
            balance -= amount;
            target.deposit(amount);
        }
    }

    public static void main(String[] args) {
        Account checking = new Account();
        Account savings = new Account();
        new Thread(() -> checking.transfer(savings, 10)).start();
        new Thread(() -> savings.transfer(checking, 20)).start();
    }
}
