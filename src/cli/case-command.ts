import { Command, InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number, such as 4.');
  return Number(text);
}

export const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const threadCount = (): Option =>
  new Option('--threads <count>', 'threads to use (default: to suit machine and mesh)').argParser(
    wholeNumber,
  );

/** A command that takes a case file, with the options that all such commands share. */
export function caseCommand(name: string, description: string, threads = threadCount()): Command {
  return new Command(name)
    .description(description)
    .argument('<case>', 'a YAML case file')
    .addOption(threads)
    .option('--set <key=value>', 'change a value of the case, as in time.step=0.01', append);
}
