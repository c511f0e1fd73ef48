import type { Cli } from '@cm2/cli-kit/cli';
import type { AnyCommand } from '@cm2/cli-kit/command';
import { waitOption, withController } from '@cm2/cli-kit/controller';
import { previewWrite, verifyOption, writeOptions } from '@cm2/cli-kit/flash-write';
import { dryRunOption, portOption } from '@cm2/cli-kit/options';
import { planWrite } from '@cm2/core/flash/plan';
import { describeReport } from '@cm2/core/flash/write';
import { programSegment, pushProgram } from '../device/push';
import { compileOrFail, compilingCommand, PROGRAM_HELP } from './source';

export default (cli: Cli): AnyCommand =>
  compilingCommand('push', 'compile a program and write it to the controller, without running it', [
    'bpgc push examples/count.bcp -p sim',
    'bpgc push examples/count.bcp --dry-run',
  ])
    .argument('<source>', PROGRAM_HELP)
    .addOption(portOption())
    .addOption(verifyOption())
    .addOption(waitOption())
    .addOption(dryRunOption())
    .action(async (source, flags) => {
      const compiled = await compileOrFail(cli, source);
      if (!compiled) return;
      const { program, diagnostics } = compiled;
      const plan = planWrite([programSegment(program)]);
      if (flags.dryRun) {
        previewWrite(cli, plan, { ok: true, diagnostics });
        return;
      }
      const report = await withController(cli, (controller) =>
        pushProgram(controller, program, writeOptions(cli, controller, plan)),
      );
      cli.done({ ok: true, ...report, diagnostics }, describeReport(report));
    });
