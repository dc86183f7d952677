// expect: verified ill-typed
//
// advanceAll resumes every clock before it waits for any.
finish {
    val input = Clock.make();
    val output = Clock.make();
    async clocked(input, output) {
        input.advance();
        output.advance();
    }
    async clocked(input, output) {
        Clock.advanceAll();
    }
    input.drop();
    output.drop();
}
