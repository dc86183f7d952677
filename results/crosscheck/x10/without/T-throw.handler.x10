val results = new Rail[Long](2);
finish {
    val c = Clock.make();
    async clocked(c) {
        c.advance();
    }
    results(2) = 1;
    c.drop();
}
