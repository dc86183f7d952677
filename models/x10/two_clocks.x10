// expect: violation deadlock ill-typed
//
// A script. Two activities advance two clocks in opposite orders.
finish {
    val input = Clock.make();
    val output = Clock.make();
    async clocked(input, output) {
        input.advance();
        output.advance();
    }
    async clocked(input, output) {
        output.advance();
        input.advance();
    }
    input.drop();
    output.drop();
}
