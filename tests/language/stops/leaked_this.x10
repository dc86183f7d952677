class Early {
    val x:Long;
    def this() {
        async { val seen = x; } // VIOLATION: data-race
        x = 1;
    }
}
new Early();
