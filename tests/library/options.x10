import x10.util.*;

val options = [Option("n", "num", "", 1n), Option("l", "list", "", 2n), Option("b", "", "", 1n)];
assert new OptionsParser(["-n", "1", "-n", "2", "-b", "Oui"], options)("-n", 0) == 2;
assert new OptionsParser(["-b", "Oui"], options)("-b", false);
Expect.failure[IllegalArgumentException](() => { new OptionsParser(["-b", "?"], options)("-b", false); });

val padded:OptionsParser.TooFewHandler = (String, expected:Int, Int) => new Rail[String](expected, "pad");
val handlers = [padded as Any, OptionsParser.startTailOnUnknownKey, OptionsParser.lastOnMoreThanOne];
val parser = new OptionsParser(["-l", "x", "--what", "-n", "3"], options, handlers);
Expect.text(parser.getTail(), "[--what,-n,3]");
assert parser("-l", "").equals("pad") && !parser("-n");
Expect.text(new OptionsParser(["--size=4", "5", "-v", "--", "-w"]).get("size"), "[4,5]");
Expect.failure[OptionsParser.Err](() => { new OptionsParser(["x"], [Option("r", "", "", 0n, false, true)]); });

assert StringUtil.parseInt("-0x1F") == -31n && StringUtil.parseULong("017") == 15ul && StringUtil.radix("0") == 10n;
Expect.text(StringUtil.stripNumericType("12ul"), "(12, UL)");
Expect.text(StringUtil.stripNumericType("1.5"), "(1.5, D)");
Expect.text(StringUtil.formatArray([1, 2, 3, 4], ";", ">", 5n), ">1;2;\n>3;3");
