package x10.io;

@Before("2.4.1") public interface Readable {
    def read(reader:Reader):Readable;
}
