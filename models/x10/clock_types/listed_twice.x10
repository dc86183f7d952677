// expect: violation deadlock ill-typed
//
// Both names are one clock. It counts the child twice, and only one of the two ever arrives.
val input = Clock.make();
val output = input;
async clocked(input, output) {
    Clock.advanceAll();
}
Clock.advanceAll();
