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
  /** The start symbol that the example is for, if there are several. */
  start: string | null;
}
interface Rule {
  number: number | null;
  regulation: string;
  text: string;
  span: Span | null;
}
interface Outline {
  class: string;
  /** Also "lr" if only conflicts keep the grammar from that method. */
  method: string;
  starts: string[];
  /** The index of the one that inputs are parsed from, and of its LR state. */
  start: number;
  hasFields: boolean;
  stacks: string[];
  funcs: string[];
  translates: boolean;
  ignored: string[];
  lexemes: [name: string, pattern: string][];
  terminals: string[];
  nonterminals: string[];
  written: string[];
  rules: Rule[];
  automata: [kind: AutomatonKind, obstacle: string | null][];
}
interface Checked {
  id: number;
  problems: Problem[];
  errors: number;
  warnings: number;
  outline: Outline | null;
  /** The class of a `.pda` file that has no errors. */
  machine: string | null;
}
interface Analysed extends Outline {
  id: number;
}
interface Part {
  kind: string;
  /** A group has none, unless it is the use of a macro. */
  text: string;
  group: number | null;
  field?: string;
  optional: boolean;
  repeated: boolean;
}

interface Automaton {
  states: number;
  productions: number;
  /** The goto columns, which follow those of the terminals. */
  lefts: string[];
  /** How many cells have several actions, and the first such cell of each state. */
  conflicts: number;
  conflicted: Place[];
  /** The most actions in one cell. */
  fullest: number;
}
interface Production {
  number: number;
  text: string;
  rule: number | null;
}
type LrAction =
  { kind: "shift" | "goto"; state: number } | { kind: "reduce"; production: Production } | { kind: "accept" };
interface Item {
  text: string;
  isKernel: boolean;
  lookaheads: number[];
  rule: number | null;
}
interface LrState {
  items: number;
  transitions: [symbol: string, state: number][];
  conflicts: [terminal: number, actions: LrAction[]][];
}
/** The top of the stack, from the top down. There is one more state than symbols. */
interface LrRow {
  symbols: string[];
  states: number[];
  popped: number;
}
interface Goto {
  from: number;
  left: string;
  to: number;
}
interface LrMoment {
  /** From the top down. */
  states: number[];
  items: [item: Item, isUsed: boolean][];
  itemCount: number;
  goto: Goto | null;
}

interface Rejection {
  message: string;
  place: string;
  index: number;
  notes: string[];
}
interface Edit {
  span: Span;
  text: string;
}
interface InputError {
  message: string;
  place: string;
  span: Span;
  notes: string[];
  /** What its repair did. */
  help: string | null;
  /** The repair, if the text area can make it. */
  edit: Edit | null;
  /** In the repaired tree: the first leaf that the repair has made, or else the token at fault. */
  node: [x: number, level: number] | null;
}
type TreeSize = [width: number, levels: number];
interface Recovery {
  errors: InputError[];
  /** That of the repaired tree. Null if it is too large to show. */
  treeSize: TreeSize | null;
}
interface Run {
  id: number;
  steps: number;
  treeSize: TreeSize;
  isCut: boolean;
  error: Rejection | null;
  ambiguity: Rejection | null;
  /** Null unless the input is rejected and can be repaired. */
  recovery: Recovery | null;
}
interface StepRow {
  stack: string;
  context: string;
  lookahead: string;
  kind: string;
  operand: string;
  lr: LrRow | null;
}
interface Moment {
  step: number;
  rule: number | null;
  row: StepRow;
  lr: LrMoment | null;
  stack: { symbols: { depth: number; name: string; rules: number[] }[]; hasMore: boolean };
  options: [rule: number, obstacle: string | null][];
  optionCount: number;
  token: Span;
  nextToken: number;
  newest: [x: number, level: number, node: number] | null;
  actions: number;
  userStacks: { name: string; size: number; top: string[] }[];
  output: { omitted: number; earlier: string; newest: string };
}
/** What the grammar writes for a node: `X@field` and `@node(Name)`. */
interface Named {
  field: string | null;
  nodeName: string | null;
}
/** Whether a repair has put a token in, or dropped it. The text of a missing one is the name of its terminal. */
type Repair = "missing" | "skipped" | null;
interface TreeNode extends Named {
  repair: Repair;
  /** For ignored text, the name of its lexeme, which may be empty. */
  ignored: string | null;
  label: string;
  rule: number | null;
  x: number;
  level: number;
  /** Null for a root, and until the parent is there. */
  parentX: number | null;
  left: number;
  /** 0 in a repaired tree, if the parse did not apply the rule before its first error. */
  order: number;
  appliedAt: number;
  step: number;
  span: Span;
}

type SketchNode = [x: number, level: number, parentX: number | null, isToken: boolean];
/** A node of the tree, with the chain of only children below it. */
interface OutlineRow extends Named {
  repair: Repair;
  ignored: string | null;
  row: number;
  depth: number;
  parentNode: number;
  /** Of a long chain, `leftOut` nonterminals after the first are missing. */
  names: string[];
  leftOut: number;
  rule: number | null;
  isToken: boolean;
  text: string;
  /** Null if it holds no rows. */
  isFolded: boolean | null;
  /** Whether the parse has yet to reach it. */
  isAhead: boolean;
  appliedAt: number;
  span: Span;
}
interface ShownParse {
  grammar: Analysed;
  run: Run;
  moment: Moment;
  isStepping: boolean;
}
/** A parse, and which of its trees is shown. */
interface ShownTree extends ShownParse {
  isRepaired: boolean;
  size: TreeSize;
}

interface ReadingNode extends Named {
  label: string;
  rule: number | null;
  children: number[];
  isNext: boolean;
}
interface Reading {
  text: string;
  choice: string;
  nodes: ReadingNode[];
}
/** What a grammar with conflicts makes of an input. */
interface Readings {
  kind: "ambiguous" | "sameTree" | "lookahead" | "one" | "rejected" | "tooLarge";
  readings?: Reading[];
  /** The terminal before which two readings part. */
  next?: string;
  /** Where it is rejected. */
  index?: number;
}

/** "written" is the automaton of a `.pda` file. */
type AutomatonKind = "scanner" | "lr" | "finite" | "top-down" | "bottom-up" | "reduced" | "written";
interface Drawable {
  id: number;
  method?: string;
  automata: Outline["automata"];
}
interface DrawnState {
  index: number;
  lines: string[];
  isFinal: boolean;
  /** Whether it has edges to states that are left out. */
  hasMore: boolean;
}
interface DrawnEdge {
  /** Null for the arrow to a start. */
  from: number | null;
  to: number;
  lines: string[];
  /** Of a long label only a part is sent, in which a line stands this much higher. */
  skipped: number;
}
interface Drawing {
  states: DrawnState[];
  starts: [state: number, text: string][];
  edges: DrawnEdge[];
  /** Of the whole automaton. */
  size: [states: number, edges: number];
}
interface Marks {
  /** The current one is last. */
  states: number[];
  edges: [from: number, to: number][];
  /** If one edge was taken: by which of its lines. */
  line: number | null;
}
interface Trace {
  isTopRight: boolean;
  id: number;
  steps: number;
  error: Rejection | null;
}
interface Configuration {
  by: string | null;
  state: string;
  input: string;
  stack: string;
  output: string;
  userStacks: string[];
  marks: Marks;
  token: Span;
  nextToken: number;
}

/** What the stepping buttons drive. With no step chosen, it shows its outcome. */
interface Steppable {
  position(): { count: number; chosen: number | null; shown: number; token: Span | null };
  goTo(step: number | null): void;
  passToken(): void;
}

/** The room for a state, a label or a passing edge, around the point `x`, `y`. */
interface Box {
  column: number;
  width: number;
  above: number;
  below: number;
  /** What it is linked to in the columns beside it. */
  left: Box[];
  right: Box[];
  x: number;
  y: number;
  /** Half the width of its column. */
  reach: number;
}
interface StateBox {
  state: DrawnState;
  box: Box;
  width: number;
  height: number;
  radius: number;
}
interface Layout {
  width: number;
  height: number;
  states: StateBox[];
  /** `x` and `y` are the middle of the label's top. */
  edges: { edge: DrawnEdge; path: string; x: number; y: number }[];
}

interface DividerPlan {
  grid: string;
  name: string;
  label: string;
  edge: "left" | "right" | "top" | "bottom";
  track: number;
  rest: number;
  area: string;
}

type Interval = { start: number; end: number };
type Place = [row: number, column: number];
type Widths = { name: number; cell: number };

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
  automaton: Automaton;
  kernels: string[][];
  state: LrState;
  items: Item[];
  productions: Production[];
  lrTable: LrAction[][][];
  diagram: Part[][][];
  emit: Source[];
  parse: Run;
  steps: StepRow[];
  moment: Moment;
  actions: [step: number, text: string][];
  tree: TreeNode[];
  sketch: SketchNode[];
  outline: OutlineRow[];
  outlineLength: number;
  reveal: { place: number; hiding: number[] } | null;
  readings: Readings;
  locate: number;
  drawing: Drawing;
  dot: string;
  marks: Marks;
  trace: Trace;
  configurations: Configuration[];
}
