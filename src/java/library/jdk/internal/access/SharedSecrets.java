package jdk.internal.access;

import java.util.TrustedLists;

/** How the JDK's packages reach into each other. */
public final class SharedSecrets {
    private SharedSecrets() { }

    public static JavaLangAccess getJavaLangAccess() {
        return new JavaLangAccess() { };
    }

    public static JavaUtilCollectionAccess getJavaUtilCollectionAccess() {
        return new TrustedLists();
    }
}
