import x10.util.*;

val random = new Random(42);
assert random.nextLong() == 3250621881602310087 && random.nextInt() == 125810075n;
assert random.nextDouble() == 0.4669790537951527 && random.nextInt(100n) == 57n;
val drawn = new Random().nextLong();
assert drawn != new Random().nextLong() && drawn != (at (Place(1)) new Random().nextLong());
assert random.nextGaussian() != random.split().nextGaussian() && random.nextFloat() < 1.0f && random.nextLong(1) == 0;

val flags = [Option("q", "quiet", ""), Option("v", "verbose", ""), Option("x", "", "")];
val parameters = [Option("n", "num", "how many"), Option("e", "epsilon", "")];
val options = new OptionsParser(["-qv", "--num=0x10", "-e", "-0.5", "rest"], flags, parameters);
assert options("-q") && options("--verbose") && !options("x") && options("-n", 1) == 16 && options("e", 1.0) == -0.5;
Expect.text(options.getTail(), "[rest]");
Expect.text(parameters(0).asSimpleParm().usage(), "-n or --num (1 value): how many");
assert new OptionsParser(new Rail[String](), flags, parameters)("-n", 3n) == 3n;
Expect.failure[OptionsParser.Err](() => { new OptionsParser(["-n"], flags, parameters); });
Expect.failure[OptionsParser.Err](() => { new OptionsParser(["-n", "x"], flags, parameters)("-n", 1); });

try {
    finish {
        async finish throw new Error();
        throw new ClockUseException();
    }
} catch (thrown:MultipleExceptions) {
    assert thrown.getExceptionsOfType[Error]().size == 1 && thrown.getExceptionsOfType[Error](false).size == 0;
    assert thrown.filterExceptionsOfType[Error]().exceptions.size == 1 && thrown.flatten().exceptions().size == 2;
}

val handled = new StringBuilder();
MultipleExceptions.try {
    finish { async throw new Error(); throw new ClockUseException(); }
} catch (e:Error) {
    handled.add('e');
} catch (e:ClockUseException) {
    handled.add('c');
} finally {
    handled.add('f');
}
Expect.text(handled, "ecf");
