// expect: violation deadlock ill-typed
//
// The child of the finish waits for its sibling on `inner`, and the sibling for main on `outer`.
val outer = Clock.make();
val inner = Clock.make();
async clocked(outer, inner) {
    Clock.advanceAll();
    Clock.advanceAll();
}
finish {
    async clocked(inner) {
        Clock.advanceAll();
        Clock.advanceAll();
    }
    inner.drop();
}
