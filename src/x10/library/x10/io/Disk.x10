package x10.io;

import x10.compiler.Machine;

/**
 * What the program has done to files, over those that are really there. Paths are canonical, and
 * contents have one character for each byte. Each method is one step, as a system call is.
 */
final class Disk {
    /** All places see the same files. */
    @Uncopied private static val STATE:Disk = new Disk();

    private var changes:Change = null;

    /** A file or a folder in memory. An open stream keeps it, whatever becomes of its name. */
    static final class Node(isFolder:Boolean, firstPath:String) {
        var contents:String = "";

        def this(isFolder:Boolean, firstPath:String) { property(isFolder, firstPath); }

        def write(position:Int, bytes:String):void {
            while (contents.length() < position) contents += '\0';
            val end = Math.min(position + bytes.length(), contents.length());
            contents = contents.substring(0n, position) + bytes + contents.substring(end);
        }
    }

    /** Sorted, so that the order of changes leaves no mark. A null node says that nothing is there. */
    private static final class Change(path:String, node:Node, next:Change) {
        def this(path:String, node:Node, next:Change) { property(path, node, next); }
    }

    static def get():Disk {
        Machine.assume("files keep the contents that they had when first read, and may all be written, in memory");
        return STATE;
    }

    def isFolder(path:String):Boolean { @Primitive atomic { return hasFolder(path); } }
    /** -1 for what is no file. */
    def size(path:String):Long { @Primitive atomic { return sizeOf(path); } }
    def exists(path:String):Boolean { @Primitive atomic { return has(path); } }
    /** With a slash after each, or null for what is no folder. */
    def names(path:String):String { @Primitive atomic { return hasFolder(path) ? namesIn(path) : null; } }

    /** Gives null for a real file that has not been changed. */
    def openToRead(path:String, name:String):Node {
        @Primitive atomic {
            if (sizeOf(path) >= 0) return nodeAt(path);
        }
        throw new FileNotFoundException(name);
    }

    /** Up to `count` bytes of what `openToRead` gave. */
    def read(path:String, opened:Node, position:Long, count:Long):String {
        @Primitive atomic {
            val node = current(path, opened);
            if (node == null) return realBytes(path, position, count);
            val size = node.contents.length();
            return node.contents.substring(Math.min(position, size) as Int, Math.min(position + count, size) as Int);
        }
    }

    def size(path:String, opened:Node):Long {
        @Primitive atomic {
            val node = current(path, opened);
            return node == null ? sizeOutside(path) : node.contents.length() as Long;
        }
    }

    def openToWrite(path:String, name:String, append:Boolean):Node {
        @Primitive atomic {
            if (!hasFolder(path) && hasFolder(parent(path))) {
                val node = inMemory(path, append);
                if (!append) node.contents = "";
                return node;
            }
        }
        throw new FileNotFoundException(name);
    }

    def makeFolder(path:String):Boolean {
        @Primitive atomic {
            if (has(path) || !hasFolder(parent(path))) return false;
            record(path, new Node(true, path));
            return true;
        }
    }

    def delete(path:String):Boolean {
        @Primitive atomic {
            if (!has(path) || (hasFolder(path) && namesIn(path).length() > 0n)) return false;
            record(path, null);
            return true;
        }
    }

    def rename(from:String, to:String):Boolean {
        @Primitive atomic {
            if (hasFolder(from)) return Machine.unsupportedValue[Boolean]("renaming a folder");
            if (!has(from) || hasFolder(to) || !hasFolder(parent(to))) return false;
            val node = inMemory(from, true);
            record(from, null);
            record(to, node);
            return true;
        }
    }

    private def has(path:String):Boolean = hasFolder(path) || sizeOf(path) >= 0;

    private def hasFolder(path:String):Boolean {
        val change = changeAt(path);
        return change == null ? isRealFolder(path) : change.node != null && change.node.isFolder;
    }

    private def sizeOf(path:String):Long {
        val change = changeAt(path);
        if (change == null) return sizeOutside(path);
        return change.node == null || change.node.isFolder ? -1 : change.node.contents.length() as Long;
    }

    private def namesIn(folder:String):String {
        val prefix = folder.endsWith("/") ? folder : folder + "/";
        var names:String = "";
        if (isRealFolder(folder)) {
            for (name in realNames(folder).split("/")) {
                if (changeAt(prefix + name) == null) names += name + "/";
            }
        }
        for (var change:Change = changes; change != null; change = change.next) {
            val isInside = change.node != null && parent(change.path).equals(folder);
            if (isInside) names += change.path.substring(prefix.length()) + "/";
        }
        return names;
    }

    /** A real file may have been written since it was opened. */
    private def current(path:String, opened:Node):Node {
        if (opened != null) return opened;
        val node = nodeAt(path);
        return node != null && path.equals(node.firstPath) ? node : null;
    }

    private def inMemory(path:String, keepsContents:Boolean):Node {
        if (nodeAt(path) != null) return nodeAt(path);
        val size = sizeOf(path);
        val node = new Node(false, size < 0 ? null : path);
        if (keepsContents && size > 0) node.contents = realBytes(path, 0, size);
        record(path, node);
        return node;
    }

    private def nodeAt(path:String):Node = changeAt(path) == null ? null : changeAt(path).node;

    private def changeAt(path:String):Change {
        var change:Change = changes;
        while (change != null && !change.path.equals(path)) change = change.next;
        return change;
    }

    private def record(path:String, node:Node):void { changes = with(changes, path, node); }

    private static def with(list:Change, path:String, node:Node):Change {
        if (list != null && list.path < path) return new Change(list.path, list.node, with(list.next, path, node));
        return new Change(path, node, list != null && list.path.equals(path) ? list.next : list);
    }

    private static def parent(path:String):String = path.substring(0n, Math.max(path.lastIndexOf('/'), 1n));

    private static def sizeOutside(path:String):Long {
        Machine.standIn("no other process makes or changes a file");
        return realSize(path);
    }

    static def realBytes(path:String, position:Long, count:Long):String {
        val size = sizeOutside(path);
        return realPart(path, Math.min(position, size), Math.min(position + count, size));
    }

    @Native("canonical_path") static native def canonical(path:String):String;
    @Native("absolute_path") static native def absolute(path:String):String;
    @Native("file_size") static native def realSize(path:String):Long;
    @Native("file_part") private static native def realPart(path:String, start:Long, end:Long):String;
    @Native("file_names") private static native def realNames(path:String):String;
    @Native("is_directory") private static native def isRealFolder(path:String):Boolean;
}
