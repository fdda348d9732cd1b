import { Command, InvalidArgumentError, Option } from 'commander';
import { PERIODS } from '../shared/bars/of-values.ts';
import { FORMATS } from '../shared/bars/result.ts';
import { DECIMAL_MARKS } from '../shared/bars/sheet.ts';
import { DATE_ORDERS } from '../shared/bars/stamps.ts';
import { LIMITS } from '../shared/indicators/index.ts';
import { VALUE_FIELDS } from '../shared/method/observation.ts';
import { UsageError } from '../shared/support/errors.ts';
import { addMethodOptions } from './flags/method.ts';
import { collect } from './flags/parsers.ts';
import { addReadOptions } from './flags/read.ts';
import { runIndicators } from './indicators/run.ts';

const HELP = `
A variable list has one definition on each line. docs/indicator-families.md has all the families.
  TREND: LINEAR PER ATR 20 250
  RANK:  RSI 14 MINUS INDEX ! 0.5

Examples:
  ppsf indicators list.var --markets histories/ --index SPX > table.csv
  ppsf index sales.csv --format json | ppsf indicators list.var --markets - --value adjusted --period week
  ppsf indicators list.var --halves sales.csv --value adjusted --period week
  ppsf indicators script.txt`;

const numberUnder =
  (bound: number, expected: string) =>
  (text: string): number => {
    if (!(Number(text) > 0 && Number(text) < bound)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return Number(text);
  };

/** Gives --halves the options with which `ppsf index` reads and fits sales. Without --halves they are refused. */
function addSalesOptions(command: Command): void {
  const added = addMethodOptions(addReadOptions(new Command())).options.filter(
    ({ long }) => !command.options.some((own) => own.long === long),
  );
  for (const option of added) command.addOption(option.helpGroup('With --halves, as for ppsf index:'));
  command.hook('preAction', () => {
    const given = added.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
    if (given && !command.getOptionValue('halves'))
      throw new UsageError(`${given.long ?? given.flags} is for the sales of --halves, which was not given`);
  });
}

export function register(program: Command): void {
  const command = program
    .command('indicators')
    .description("compute market indicators, in TSSB's variable language, on price bars or on the index")
    .argument('<list>', 'a variable list, or a TSSB script')
    .option(
      '--markets <path>',
      'a folder or file of bars, or the CSV or JSON of ppsf index; - is standard input; may be repeated',
      collect,
    )
    .addOption(
      new Option(
        '--halves <file...>',
        'files of sales: compute the list on two halves of the homes, and print how well they agree',
      ).conflicts('markets'),
    )
    .option('--index <symbol>', 'a market to serve as INDEX; the second is INDEX2, and so on', collect)
    .addOption(
      new Option('--format <format>', 'csv unless given; tssb keeps complete rows only').choices(Object.keys(FORMATS)),
    )
    .addOption(new Option('--value <field>', "an MSA's close; index unless given").choices(VALUE_FIELDS))
    .addOption(new Option('--period <period>', "the span of an MSA's bar; day unless given").choices(PERIODS))
    .option(
      '--clean <fraction>',
      'CLEAN RAW DATA: remove values that read a close under this fraction of the last, or over its inverse',
      numberUnder(1, 'a number over 0 and under 1, such as 0.6'),
    )
    .option('--remove-zero-volume', 'drop bars that have no volume')
    .option('--filter <file>', 'the filter series for RESIDUAL: a table of Date, [Time,] Market and a value')
    .option('--filter-column <name>', 'its column of values, if it has several')
    .addOption(
      new Option('--date-order <order>', 'how to read a date such as 01/02/2024 or 010203').choices(DATE_ORDERS),
    )
    .addOption(new Option('--decimal <mark>', 'how to read a number such as 1,234').choices(DECIMAL_MARKS))
    .option(
      '--max-steps <count>',
      `the most work to take on; ${LIMITS.steps.toExponential()} unless given`,
      numberUnder(Infinity, 'a number over 0, such as 1e12'),
    )
    .addHelpText('after', HELP)
    .action(runIndicators);
  addSalesOptions(command);
}
