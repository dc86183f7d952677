// expect: violation deadlock ill-typed
//
// The index is out of range, so main reaches the end of the finish without having dropped the clock.
val results = new Rail[Long](2);
finish {
    val c = Clock.make();
    async clocked(c) {
        c.advance();
    }
    results(2) = 1;
    c.drop();
}
