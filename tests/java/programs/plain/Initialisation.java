// expect: verified

public class Initialisation {
    static int note(String what) {
        System.out.println(what);
        return what.length();
    }

    interface Plain {
        int MARK = note("Plain");
    }

    interface WithDefault {
        int MARK_TOO = note("WithDefault");

        default void nothing() { }
    }

    static class Parent {
        static int inherited = note("Parent");
        final String seen;

        Parent() {
            note("Parent()");
            seen = describe();
        }

        String describe() {
            return "parent";
        }
    }

    static class Child extends Parent implements Plain, WithDefault {
        static final int CONSTANT = 3;
        final int field = note("field");

        static {
            note("Child");
        }

        Child() {
            note("Child() " + field);
        }

        @Override
        String describe() {
            return "child " + field;
        }
    }

    static class Ping {
        static int value = Pong.value + 1;
    }

    static class Pong {
        static int value = Ping.value + 10;
    }

    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    public static void main(String[] args) throws Exception {
        show(Child.CONSTANT);
        show(new Child[1].length, Child.class.getSimpleName());
        show(Child.inherited);
        show(new Child().seen, Plain.MARK);
        show(Ping.value, Pong.value);
    }
}
