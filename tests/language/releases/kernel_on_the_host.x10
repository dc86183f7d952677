// READ AS: 2.6.2
import x10.compiler.CUDA;
import x10.compiler.CompilerFlags;
import x10.xrx.Runtime;
public class Kernel {
    public static def main(Rail[String]) {
        val cells = GlobalRail(new Rail[Long](2, Runtime.MemoryAllocator.requestAllocator(true, false)));
        finish async at (here) @CUDA {
            finish for (block in 0n..Int.operator_as(1)) async cells()(block) = block + 1;
        }
        assert cells()(1) == 2 && CompilerFlags.checkBounds();
    }
}
