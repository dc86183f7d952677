// expect: violation assertion well-typed
//
// A script. Sleeping makes it likely that the table is loaded, but not certain.
var loaded:Boolean = false;
async atomic loaded = true;
System.sleep(100);
atomic assert loaded : "not loaded yet";
