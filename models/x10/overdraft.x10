// expect: violation assertion well-typed
//
// Every access is atomic, but the balance can change between the test and the withdrawal.
public class overdraft {
    var balance:Long = 100;

    def withdraw(amount:Long) {
        var enough:Boolean = false;
        atomic enough = balance >= amount;
        if (enough) atomic balance -= amount;
    }

    public static def main(args:Rail[String]) {
        val account = new overdraft();
        finish {
            async account.withdraw(70);
            async account.withdraw(60);
        }
        assert account.balance >= 0 : "overdrawn";
    }
}
