package x10.util.concurrent;

public class Future[T] implements ()=>T {
    /** Stays at home when the future is copied. */
    private val task:GlobalRef[Task[T]];

    public def this(body:()=>T) { task = GlobalRef[Task[T]](new Task[T](body)); }

    public static def make[T](body:()=>T):Future[T] {
        val future = new Future[T](body);
        async future.run();
        return future;
    }

    public def run():void { task().run(); }
    public def forced():Boolean = at (task.home) task().isDone();
    public def force():T = at (task.home) task().outcome();
    public operator this():T = force();

    private static final class Task[T] {
        private val body:()=>T;
        private var isFinished:Boolean = false;
        private var result:T;
        private var failure:Exception = null;

        def this(body:()=>T) { this.body = body; }

        def run():void {
            try {
                finish result = body();
            } catch (thrown:Exception) {
                failure = thrown;
            }
            @Primitive atomic { isFinished = true; }
        }

        def isDone():Boolean { @Primitive atomic { return isFinished; } }

        def outcome():T {
            @Primitive when (isFinished) { }
            if (failure != null) throw failure;
            return result;
        }
    }
}
