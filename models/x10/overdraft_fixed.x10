// expect: verified well-typed
//
// The test and the withdrawal are one atomic block.
public class overdraft_fixed {
    var balance:Long = 100;

    def withdraw(amount:Long) {
        atomic if (balance >= amount) balance -= amount;
    }

    public static def main(args:Rail[String]) {
        val account = new overdraft_fixed();
        finish {
            async account.withdraw(70);
            async account.withdraw(60);
        }
        assert account.balance >= 0 : "overdrawn";
    }
}
