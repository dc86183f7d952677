package x10.util;

import x10.io.File;

/** The lines `key=value` of a file. */
public final class ResourceBundle {
    private static val LOADED:HashMap[String, ResourceBundle] = new HashMap[String, ResourceBundle]();

    private val name:String;
    private val values:HashMap[String, String] = new HashMap[String, String]();

    private def this(name:String) {
        this.name = name;
        try {
            for (line in new File(name + ".properties").lines()) {
                values.put(line.substring(0n, line.indexOf('=')), line.substring(line.indexOf('=') + 1n));
            }
        } catch (cause:Exception) {
            throw new MissingResourceException("the bundle " + name + " cannot be loaded", name, null, cause);
        }
    }

    public static def getBundle(name:String, loader:Any):ResourceBundle = getBundle(name);

    public static def getBundle(name:String):ResourceBundle {
        atomic {
            if (!LOADED.containsKey(name)) LOADED.put(name, new ResourceBundle(name));
            return LOADED.getOrThrow(name);
        }
    }

    public def containsKey(key:String):Boolean = values.containsKey(key);
    public def keySet():Set[String] = values.keySet();

    public def getString(key:String):String {
        if (!containsKey(key)) throw new MissingResourceException("the bundle " + name + " lacks " + key, name, key);
        return values.getOrThrow(key);
    }
}
