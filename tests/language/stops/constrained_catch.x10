class Coded(code:Long) extends Exception {
    def this(code:Long) { property(code); }
}
try {
    throw new Coded(2);
} catch (e:Coded{self.code == 1}) { // UNSUPPORTED: a constraint on a `catch` clause
}
