package x10.regionarray;

public type Range = Region{self.rect && self.rank == 1};
