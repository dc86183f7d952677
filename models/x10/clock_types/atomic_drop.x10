// expect: violation deadlock ill-typed
//
// The drop throws after main has forgotten the clock, which still waits for main.
val c = Clock.make();
async clocked(c) {
    c.advance();
}
atomic c.drop();
