// expect: verified well-typed
//
// sleepy.x10, with a finish in place of the sleep.
var loaded:Boolean = false;
finish async atomic loaded = true;
atomic assert loaded : "not loaded yet";
