package x10.io;

@Before("2.4.1") public interface Writable {
    def write(writer:Writer):void;
}
