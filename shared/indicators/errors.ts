/** Something wrong, or worth a warning, at one place in a variable list. Lines and columns count from 1. */
export interface Problem {
  line: number;
  column: number;
  message: string;
  /** The family that the line names or, if it names none, the one spelt most like it. */
  nearestFamily?: string;
}

export const describeProblem = ({ line, column, message }: Problem): string =>
  `line ${line}, column ${column}: ${message}`;

/** Input that cannot be used as it is, or that is past a limit. The message names the cause. */
export class IndicatorError extends Error {
  override name = 'IndicatorError';
}

/** A variable list with errors, or one that does not suit the markets given. */
export class VariableListError extends IndicatorError {
  override name = 'VariableListError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}
