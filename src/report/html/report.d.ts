// The data in the page: `Data` in mod.rs, and the parts of docs/json.md that the page reads.

interface Data {
  version: string;
  options: string[];
  assumptions: string[];
  news: string[];
  violations: Violation[];
  files: [name: string, text: string][];
}

/** All five fields, or none. */
interface Placed {
  file?: string;
  line?: number;
  column?: number;
  end_line?: number;
  end_column?: number;
}

interface Violation {
  kind: string;
  message: string;
  rule?: string;
  marks: Mark[];
  waits: Wait[];
  cycle: string[];
  notes: string[];
  hints?: { advice: string }[];
  trace: Step[];
  loop_start?: number;
  culprits: string[];
}

interface Mark extends Placed {
  activity: string;
  action: string;
  step?: number;
}

interface Wait extends Placed {
  activity: string;
  reason: string;
  blockers: string[];
}

interface Step extends Placed {
  activity: string;
  action: string;
  rule?: string;
  links?: { spawns?: string }[];
  changes?: { name: string; was?: string; value: string }[];
  more_changes?: boolean;
  clocks?: ClockChange[];
  locks?: { lock: string; holder?: string }[];
  then?: "waits" | "ends";
  aside?: boolean;
}

interface ClockChange {
  clock: string;
  phase: number;
  member: string;
  standing?: Standing;
}

interface Standing {
  phase: number;
  resumed: boolean;
}
