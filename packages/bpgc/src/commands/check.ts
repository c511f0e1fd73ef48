import type { Cli } from '@cm2/cli-kit/cli';
import { type AnyCommand, command } from '@cm2/cli-kit/command';
import { inputName } from '@cm2/cli-kit/files';
import { encodingOption, jsonOption } from '@cm2/cli-kit/options';
import { describeSize } from '../layout/listing';
import {
  compileInput,
  diagnosticsOption,
  motionsOption,
  PROGRAM_HELP,
  robotOption,
  showDiagnostics,
  strictOption,
} from './source';

export default (cli: Cli): AnyCommand =>
  command('check', 'run the rule check, and write nothing', [
    'bpgc check examples/count.bcp',
    'bpgc check walk.bcp --robot robot.yaml --motions walk.mtn --diagnostics gcc',
  ])
    .argument('<source...>', PROGRAM_HELP)
    .addOption(robotOption())
    .addOption(motionsOption())
    .addOption(strictOption())
    .addOption(diagnosticsOption())
    .addOption(encodingOption())
    .addOption(jsonOption())
    .action(async (sources, flags) => {
      const programs = [];
      const all = [];
      for (const source of sources) {
        const { program, diagnostics } = await compileInput(cli, source, flags);
        const file = inputName(source);
        programs.push({ file, ok: program !== undefined, bytes: program?.bytes.length, variables: program?.slotsUsed });
        all.push(...diagnostics);
        if (flags.json) continue;
        showDiagnostics(cli, diagnostics, flags);
        if (program && flags.diagnostics !== 'gcc') cli.note(`${file} is good: ${describeSize(program)}.`);
      }
      const ok = programs.every((program) => program.ok);
      cli.result({ ok, programs, diagnostics: all }, '');
      if (!ok) cli.fail('input');
    });
