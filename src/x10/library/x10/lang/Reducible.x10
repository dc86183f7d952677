package x10.lang;

import x10.util.Ordered;

public interface Reducible[T] {
    def zero():T;
    operator this(a:T, b:T):T;

    public static struct AndReducer implements Reducible[Boolean] {
        public def zero():Boolean = true;
        public operator this(a:Boolean, b:Boolean):Boolean = a && b;
    }

    public static struct OrReducer implements Reducible[Boolean] {
        public def zero():Boolean = false;
        public operator this(a:Boolean, b:Boolean):Boolean = a || b;
    }

    public static struct SumReducer[T]{T <: Arithmetic[T]} implements Reducible[T] {
        public def zero():T = Zero.get[T]();
        public operator this(a:T, b:T):T = a + b;
    }

    public static struct MinReducer[T]{T <: Ordered[T]} implements Reducible[T] {
        private val greatest:T;

        public def this(greatest:T) { this.greatest = greatest; }

        public def zero():T = greatest;
        public operator this(a:T, b:T):T = a < b ? a : b;
    }

    public static struct MaxReducer[T]{T <: Ordered[T]} implements Reducible[T] {
        private val least:T;

        public def this(least:T) { this.least = least; }

        public def zero():T = least;
        public operator this(a:T, b:T):T = a >= b ? a : b;
    }
}
