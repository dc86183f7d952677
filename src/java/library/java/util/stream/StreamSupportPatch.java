package java.util.stream;

import java.util.Spliterator;
import java.util.function.Supplier;
import x10mc.Machine;

/** Run in one thread, a parallel stream would hide its races. */
final class StreamSupportPatch {
    private StreamSupportPatch() { }

    static void refuse(boolean isParallel) {
        if (isParallel) {
            throw Machine.unsupported("parallel streams");
        }
    }

    static <T> Stream<T> stream(Spliterator<T> source, boolean isParallel) {
        refuse(isParallel);
        return new ReferencePipeline.Head<>(source, StreamOpFlag.fromCharacteristics(source), false);
    }

    static <T> Stream<T> stream(Supplier<? extends Spliterator<T>> source, int traits, boolean isParallel) {
        refuse(isParallel);
        return new ReferencePipeline.Head<>(source, StreamOpFlag.fromCharacteristics(traits), false);
    }

    static IntStream intStream(Spliterator.OfInt source, boolean isParallel) {
        refuse(isParallel);
        return new IntPipeline.Head<>(source, StreamOpFlag.fromCharacteristics(source), false);
    }

    static IntStream intStream(Supplier<? extends Spliterator.OfInt> source, int traits, boolean isParallel) {
        refuse(isParallel);
        return new IntPipeline.Head<>(source, StreamOpFlag.fromCharacteristics(traits), false);
    }

    static LongStream longStream(Spliterator.OfLong source, boolean isParallel) {
        refuse(isParallel);
        return new LongPipeline.Head<>(source, StreamOpFlag.fromCharacteristics(source), false);
    }

    static LongStream longStream(Supplier<? extends Spliterator.OfLong> source, int traits, boolean isParallel) {
        refuse(isParallel);
        return new LongPipeline.Head<>(source, StreamOpFlag.fromCharacteristics(traits), false);
    }

    static DoubleStream doubleStream(Spliterator.OfDouble source, boolean isParallel) {
        refuse(isParallel);
        return new DoublePipeline.Head<>(source, StreamOpFlag.fromCharacteristics(source), false);
    }

    static DoubleStream doubleStream(Supplier<? extends Spliterator.OfDouble> source, int traits, boolean isParallel) {
        refuse(isParallel);
        return new DoublePipeline.Head<>(source, StreamOpFlag.fromCharacteristics(traits), false);
    }
}
