// expect: violation uncaught-exception ill-typed
// expect: violation deadlock ill-typed --ignore uncaught-exception
//
// The drop throws after main has forgotten the clock, which still waits for main.
val c = Clock.make();
async clocked(c) {
    c.advance();
}
atomic c.drop();
