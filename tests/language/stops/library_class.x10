val before = 1;
val log = x10.util.logging.LogFactory.getLog("a"); // UNSUPPORTED: x10.util.logging.LogFactory
