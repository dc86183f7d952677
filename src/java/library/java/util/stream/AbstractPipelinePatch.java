package java.util.stream;

import x10mc.Machine;

final class AbstractPipelinePatch {
    private AbstractPipelinePatch() { }

    static BaseStream<?, ?> parallel(AbstractPipeline<?, ?, ?> pipeline) {
        throw Machine.unsupported("parallel streams");
    }
}
