import { Command } from 'commander';
import { caseJsonSchema } from '../case/schema.js';

export function schemaCommand(): Command {
  return new Command('schema')
    .description('print the JSON Schema of case files, for completion in an editor')
    .action(() => console.log(JSON.stringify(caseJsonSchema(), null, 2)));
}
