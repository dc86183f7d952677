var x:Long = 0;
async x = 1;
x = 2; // VIOLATION: data-race
