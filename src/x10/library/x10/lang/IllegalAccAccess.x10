package x10.lang;

public final class IllegalAccAccess extends x10.legacy.Unchecked { }
