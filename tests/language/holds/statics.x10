static val runs = new Cell[Long](0);
static val lazy = compute();
static val home = here.id;
static val broken = 1 / runs();
def compute() { runs()++; return runs() * 10; }

for (1..2) {
    try { val x = broken; assert false; } catch (ExceptionInInitializer) { }
}
assert runs() == 0 && lazy == 10 && lazy == 10 && runs() == 1;
at (Place(1)) assert runs() == 0 && home == 1;
assert home == 0;
