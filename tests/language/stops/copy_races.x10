val rail = [0];
async rail(0) = 1;
at (Place(1)) rail(0) = 2; // VIOLATION: data-race
