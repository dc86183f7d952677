package x10.lang;

/** As on the Java back end, nothing is counted. */
@Before("2.4.0") public final class GlobalCounters {
    public static def serializedSize[T](value:T):Long = -1;
    public static def getX10RTStats():X10RTStats = X10RTStats();
    public static def getX10RTMessageStats():X10RTMessageStats = X10RTMessageStats();
    public static def printStats():void { }

    public static struct X10RTMessageStats(bytesSent:Long, messagesSent:Long, bytesReceived:Long,
        messagesReceived:Long) {
        public def this() { this(0, 0, 0, 0); }

        public def this(bytesSent:Long, messagesSent:Long, bytesReceived:Long, messagesReceived:Long) {
            property(bytesSent, messagesSent, bytesReceived, messagesReceived);
        }

        public operator + this:X10RTMessageStats = this;
        public operator - this:X10RTMessageStats = X10RTMessageStats(-bytesSent, -messagesSent, -bytesReceived,
            -messagesReceived);
        public operator this - (that:X10RTMessageStats):X10RTMessageStats = this + -that;
        public operator this + (that:X10RTMessageStats):X10RTMessageStats =
            X10RTMessageStats(bytesSent + that.bytesSent, messagesSent + that.messagesSent,
            bytesReceived + that.bytesReceived, messagesReceived + that.messagesReceived);

        public def toString():String =
            "[out:" + bytesSent + "/" + messagesSent + " in:" + bytesReceived + "/" + messagesReceived + "]";
    }

    public static struct X10RTStats(msg:X10RTMessageStats, put:X10RTMessageStats, putCopiedBytesSent:Long,
        putCopiedBytesReceived:Long, get:X10RTMessageStats, getCopiedBytesSent:Long, getCopiedBytesReceived:Long) {
        public def this() { this(X10RTMessageStats(), X10RTMessageStats(), 0, 0, X10RTMessageStats(), 0, 0); }

        public def this(msg:X10RTMessageStats, put:X10RTMessageStats, putCopiedBytesSent:Long,
            putCopiedBytesReceived:Long, get:X10RTMessageStats, getCopiedBytesSent:Long, getCopiedBytesReceived:Long) {
            property(msg, put, putCopiedBytesSent, putCopiedBytesReceived, get, getCopiedBytesSent,
                getCopiedBytesReceived);
        }

        public operator + this:X10RTStats = this;
        public operator - this:X10RTStats = X10RTStats(-msg, -put, -putCopiedBytesSent, -putCopiedBytesReceived, -get,
            -getCopiedBytesSent, -getCopiedBytesReceived);
        public operator this - (that:X10RTStats):X10RTStats = this + -that;
        public operator this + (that:X10RTStats):X10RTStats = X10RTStats(msg + that.msg, put + that.put,
            putCopiedBytesSent + that.putCopiedBytesSent, putCopiedBytesReceived + that.putCopiedBytesReceived,
            get + that.get, getCopiedBytesSent + that.getCopiedBytesSent,
            getCopiedBytesReceived + that.getCopiedBytesReceived);

        public def toString():String = "msg:" + msg + " put:" + put + " putCopiedBytesSent:" + putCopiedBytesSent
            + " putCopiedBytesReceived:" + putCopiedBytesReceived + " get:" + get
            + " getCopiedBytesSent:" + getCopiedBytesSent + " getCopiedBytesReceived:" + getCopiedBytesReceived;
    }
}
