// What the server sends. Spans are indices into a text area's value.

type Span = [start: number, end: number];
type Mark = [start: number, end: number, kind: string];
type Role = "grammar" | "input";

/** `path` is there only for a file named on the command line. */
interface Source {
  name: string;
  text: string;
  path?: string | null;
}
interface DiskFile extends Source {
  path: string;
  version: string;
}
interface Example {
  grammar: Source;
  inputs: Source[];
}
interface Start {
  files: DiskFile[];
  gallery: Example[];
  languages: string[];
}
interface Work {
  id: string;
  time: number;
  grammar: Source;
  input: Source;
}

interface Problem {
  isError: boolean;
  message: string;
  place: string;
  spans: Span[];
  notes: string[];
  example: string | null;
}
interface Rule {
  number: number | null;
  regulation: string;
  text: string;
  span: Span | null;
}
interface Outline {
  class: string;
  method: string;
  start: string;
  stacks: string[];
  funcs: string[];
  translates: boolean;
  ignored: string[];
  lexemes: [name: string, pattern: string][];
  terminals: string[];
  nonterminals: string[];
  written: string[];
  rules: Rule[];
}
interface Checked {
  id: number;
  problems: Problem[];
  errors: number;
  warnings: number;
  outline: Outline | null;
}
interface Analysed extends Outline {
  id: number;
}
interface Part {
  kind: string;
  text: string;
  group: number | null;
  optional: boolean;
  repeated: boolean;
}

interface Run {
  id: number;
  steps: number;
  treeSize: [width: number, levels: number];
  isCut: boolean;
  error: { message: string; place: string; index: number; notes: string[] } | null;
  ambiguity: Run["error"];
}
interface StepRow {
  stack: string;
  context: string;
  lookahead: string;
  kind: string;
  operand: string;
}
interface Moment {
  step: number;
  rule: number | null;
  row: StepRow;
  stack: { symbols: { depth: number; name: string; rules: number[] }[]; hasMore: boolean };
  options: [rule: number, obstacle: string | null][];
  optionCount: number;
  token: Span;
  nextToken: number;
  newest: [x: number, level: number] | null;
  actions: number;
  userStacks: { name: string; size: number; top: string[] }[];
  output: { omitted: number; earlier: string; newest: string };
}
interface TreeNode {
  label: string;
  rule: number | null;
  x: number;
  level: number;
  parentX: number;
  left: number;
  order: number;
  appliedAt: number;
  step: number;
  span: Span;
}

type Interval = { start: number; end: number };

/** The answer to each call. */
interface Answers {
  start: Start;
  read: DiskFile;
  save: string;
  history: Work[];
  remember: null;
  highlight: Mark[];
  check: Checked;
  sets: [empty: boolean, first: number[], follow: number[]][];
  predict: number[][];
  table: number[][][];
  diagram: Part[][][];
  emit: Source[];
  parse: Run;
  steps: StepRow[];
  moment: Moment;
  actions: [step: number, text: string][];
  tree: TreeNode[];
  locate: number;
}
