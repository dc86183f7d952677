package java.security;

import java.util.Random;
import x10mc.Seeds;

public class SecureRandom extends Random {
    public SecureRandom() { }

    @Override
    public void setSeed(long seed) {
        super.setSeed(Seeds.next());
    }
}
