// expect: violation clock-error ill-typed
//
// Only a member of a clock has a phase.
val c = Clock.make();
c.advance();
c.drop();
Console.OUT.println(c.phase());
